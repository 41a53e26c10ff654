"""A creature that the user steps from a panel. A step that fails changes nothing."""

import shlex
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

from spinner.base.arguments import split_words, unquoted
from spinner.base.diagnostics import error
from spinner.base.source import shorten
from spinner.guests.empath import tree
from spinner.guests.empath.creature import Creature
from spinner.guests.empath.events import Event
from spinner.guests.empath.history import LifeHistory

_LINES_KEPT = 200
_LINE_WIDTH = 500


class Pet:
    def __init__(self, program: tree.Program, most_steps: int) -> None:
        self.history = LifeHistory(program)
        #: The end of its trace.
        self.log: deque[str] = deque(maxlen=_LINES_KEPT)
        self._most_steps = most_steps
        self.creature = Creature(program, most_steps, self._write)
        with self.creature.running():
            self.creature.start()
        self.history.note(self.creature)

    def reborn(self) -> "Pet":
        return Pet(self.creature.program, self._most_steps)

    def tick(self) -> None:
        if not self.creature.is_finished:
            with self._whole_or_not_at_all():
                self.creature.tick()
                self.history.note(self.creature)

    def deliver(self, event: Event) -> None:
        """Run an event at once. It counts as the next one of the coming tick."""
        _refuse_what_cannot_be_replayed(event)
        if not self.creature.is_finished:
            with self._whole_or_not_at_all():
                self.creature.deliver(event)
                self.history.events.setdefault(self.creature.clock, []).append(event)

    @property
    def options(self) -> str:
        """The options that give the same life. An event needs its tick, even one yet to come."""
        clock, events = self.creature.clock, self.history.events
        words = [f"--ticks {clock + bool(events.get(clock))}"]
        for tick, listed in events.items():
            words += (f"--event {_quoted(f'{tick}:{event}')}" for event in listed)
        return " ".join(words)

    def _write(self, line: str) -> None:
        self.log.append(line if len(line) <= _LINE_WIDTH else line[:_LINE_WIDTH] + "…")

    @contextmanager
    def _whole_or_not_at_all(self) -> Iterator[None]:
        creature, history = self.creature, self.history
        before, log = creature.snapshot(), self.log.copy()
        event_count = len(history.events.get(before.clock, ()))
        creature.allow_more_output()
        try:
            with creature.running():
                yield
        except BaseException:
            creature.restore(before)
            self.log = log
            del history.events.get(before.clock, [])[event_count:]
            if history.moments[-1].tick == before.clock:
                history.moments.pop()
            raise


def _quoted(word: str) -> str:
    """Return a word so that a magic's line reads it back, or "" if no quotes will do."""
    quoted = f'"{word}"' if "'" in word else shlex.quote(word)
    return quoted if [unquoted(each) for each in split_words(quoted)] == [word] else ""


def _refuse_what_cannot_be_replayed(event: Event) -> None:
    for text in event.arguments:
        if set(text) & set(":\r\n"):
            message = f"an event's text holds no colon and no line break: `{shorten(text)}`"
            raise error("E503", message, hint="`--event` could not replay it.")
    if not _quoted(f"0:{event}"):
        message = "the quotes in this text cannot be written in an option"
        raise error("E503", message, hint="`--event` could not replay it.")
