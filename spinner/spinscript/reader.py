"""Reads SPINscript, ours or hand-written, into a timeline. No line is ever skipped."""

import math
import re
from collections.abc import Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError, did_you_mean, error
from spinner.base.source import Source, Span
from spinner.spinscript.writer import UNSAFE
from spinner.timeline.commands import (
    COMMENT,
    DISC_VERBS,
    LINE,
    READFILE,
    SPEED,
    Branch,
    Command,
    Target,
)
from spinner.timeline.motion import Track
from spinner.timeline.timeline import Timeline

_FEWEST_DISCS = 6
_WAIT, _END = "--wait--", "--end--"
_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_ENTRY = re.compile(rf"(?>{_NUMBER})[^\S\n]*,[^\S\n]*(?P<text>[^;\n]*);")
_FORM = "A line looks like `1, 2-line 4.0 1000;`."
_SYSTEM_VERBS = {"master": ("gain",), "reverb": ("send", "return"), "sub": ("send", "return")}
#: What a word processor makes of hyphens and quotes.
_PLAIN = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2212", "-") | dict.fromkeys("“”", '"') | {"—": "--"}
)


class _Entry(NamedTuple):
    target: Target
    verb: str
    numbers: tuple[float, ...]
    text: str
    place: Span

    @property
    def could_be_stop(self) -> bool:
        is_instant = isinstance(self.target, int) and self.numbers[1:] == (0,)
        return is_instant and (self.verb == LINE or (self.verb == SPEED and not self.numbers[0]))


def read_script(source: Source) -> Timeline:
    """Return the script's timeline, with times rounded to the millisecond. Errors are E602."""
    entries = list(_entries(source))
    named = [entry.target for entry in entries if isinstance(entry.target, int)]
    builder = _TimelineBuilder(max([_FEWEST_DISCS, *named]))
    for entry, may_be_stop in zip(entries, _stops(entries), strict=True):
        if not (may_be_stop and builder.would_stop_with(entry)):
            builder.play(entry)
    return builder.finish()


def _entries(source: Source) -> Iterator[_Entry]:
    has_ended = False
    for match in re.finditer(r"[^\s\u200b\ufeff][^;\n]*;?", source.text):
        place = Span(source, *match.span())
        parts = _ENTRY.fullmatch(match[0])
        if not parts:
            is_open = _ENTRY.fullmatch(f"{match[0]};")
            raise _bad(
                "this line does not end with `;`" if is_open else "this is not SPINscript", place
            )
        entry = _entry(parts["text"].strip(), place)
        if has_ended and entry.verb not in (COMMENT, _END):
            raise _bad("this command stands after the `--end--` line", place, "Move or remove one.")
        has_ended |= entry.verb == _END
        if entry.verb != _END and not re.fullmatch(rf"----- Time: {_NUMBER}", parts["text"]):
            yield entry


def _entry(text: str, place: Span) -> _Entry:
    head, *words = text.translate(_PLAIN).split() or [""]
    if head.lower() == _END:
        return _Entry("", _END, (), "", place)
    if head.lower().startswith(_WAIT):
        return _Entry("", _WAIT, _numbers(_WAIT, [*head[8:].split(), *words], place), "", place)
    if head.startswith("--"):
        return _Entry("", COMMENT, (), re.sub(r"^----- |^[-–—]+\s*", "", text), place)
    name, _, verb = head.lower().partition("-")
    target = _target(name, place)
    verbs = _SYSTEM_VERBS.get(name, DISC_VERBS)
    if verb not in verbs:
        hint = did_you_mean(verb, verbs) or f"`{name}` takes {', '.join(verbs)}."
        raise _bad(f"there is no command `{head}`", place, hint)
    if verb != READFILE:
        return _Entry(target, verb, _numbers(verb, words, place), "", place)
    file_name = re.sub(r'^["“](.*)["”]$', r"\1", text.split(None, 1)[1]) if words else ""
    if not file_name.strip() or UNSAFE.search(file_name):
        raise _bad("this is not a file name that the installation can read", place)
    return _Entry(target, verb, (), file_name, place)


def _target(name: str, place: Span) -> Target:
    if name == "all" or name in _SYSTEM_VERBS:
        return name
    if not re.fullmatch("[0-9]{1,9}", name):
        raise _bad("a command starts with a disc number, all, master, reverb or sub", place)
    if not 1 <= int(name) <= limits.DISCS:
        raise _bad(f"there is no disc {name}", place, f"Discs go from 1 to {limits.DISCS:,}.")
    return int(name)


def _numbers(verb: str, words: list[str], place: Span) -> tuple[float, ...]:
    for word in words:
        if not re.fullmatch(_NUMBER, word) or math.isinf(float(word)):
            raise _bad(f"`{word[:30]}` is not a number", place)
    numbers = tuple(map(float, words))
    if verb in (LINE, SPEED) and len(numbers) == 1:
        numbers += (0.0,)
    if verb == LINE and (not numbers or len(numbers) % 2):
        raise _bad("`line` needs a position and a time for each leg", place)
    if verb != LINE and len(numbers) != (2 if verb == SPEED else 1):
        raise _bad(
            f"`{verb}` needs {'a speed and a time' if verb == SPEED else 'one number'}", place
        )
    times = numbers if verb == _WAIT else numbers[1::2]
    if not all(0 <= time <= limits.HIGHEST_SETTING for time in times):
        raise _bad("a time is negative, or far too long", place, "Times are in milliseconds.")
    return numbers


def _bad(message: str, place: Span, hint: str = _FORM) -> SpinnerError:
    return error("E602", message, place, hint)


def _stops(entries: list[_Entry]) -> list[bool]:
    """Say of each entry whether it stands where the writer puts the stop line for a command."""
    marks = [False] * len(entries)
    for index, command in enumerate(entries):
        if command.verb not in (LINE, SPEED):
            continue
        highest = limits.DISCS
        for earlier in range(index - 1, -1, -1):
            stop = entries[earlier]
            if not stop.could_be_stop or stop.verb == command.verb:
                break
            if command.target not in ("all", stop.target) or int(stop.target) > highest:
                break
            marks[earlier] = True
            highest = int(stop.target) - 1
    return marks


class _TimelineBuilder:
    """Plays entries in order, and between them the later legs of earlier `line` commands."""

    def __init__(self, disc_count: int) -> None:
        self._tracks = {disc: Track() for disc in range(1, disc_count + 1)}
        self._commands: list[Command] = []
        self._branch = Branch()
        #: Kept exact, so that rounding does not add up.
        self._now = 0.0
        #: The legs to come: start, a running number, the command, and the leg's index in it.
        self._legs: list[tuple[float, int, _Entry, int]] = []
        #: The command that each disc follows.
        self._following: dict[int, _Entry] = {}

    def would_stop_with(self, entry: _Entry) -> bool:
        now = _rounded(self._now)
        motion = self._tracks[int(entry.target)].motions[-1]
        if entry.verb == SPEED:
            return not motion.is_mid_seek(now)
        is_there = math.isclose(motion.position(now), entry.numbers[0], abs_tol=1e-9)
        return motion.is_mid_seek(now) and is_there

    def play(self, entry: _Entry) -> None:
        if entry.verb == _WAIT:
            self._now += entry.numbers[0]
            self._play_legs(until=_rounded(self._now))
            return
        if entry.verb in (LINE, SPEED):
            self._following |= dict.fromkeys(self._discs(entry.target), entry)
        if entry.verb == LINE:
            self._play_leg(self._now, entry, 0)
            self._play_legs(until=_rounded(self._now))
        else:
            self._add(_rounded(self._now), entry.target, entry, *(entry.numbers or [entry.text]))

    def finish(self) -> Timeline:
        """Return the timeline. Legs that remain make it longer, so that none is lost."""
        last_command = len(self._commands)
        self._play_legs(until=math.inf)
        ends = (leg.time + int(leg.duration) for leg in self._commands[last_command:])
        return Timeline(self._commands, len(self._tracks), max([_rounded(self._now), *ends]))

    def _discs(self, target: Target) -> list[int]:
        return [target] if isinstance(target, int) else list(self._tracks)

    def _play_legs(self, until: float) -> None:
        while self._legs and _rounded(self._legs[0][0]) <= until:
            start, _, entry, index = heappop(self._legs)
            self._play_leg(start, entry, index)

    def _play_leg(self, start: float, entry: _Entry, index: int) -> None:
        chosen = self._discs(entry.target)
        discs = [disc for disc in chosen if self._following[disc] is entry]
        position, duration = entry.numbers[index : index + 2]
        time, end = _rounded(start), start + duration
        targets: list[Target] = [entry.target] if discs == chosen else [*discs]
        for target in targets:
            self._add(time, target, entry, position, float(_rounded(end) - time))
        if discs and index + 2 < len(entry.numbers):
            heappush(self._legs, (end, len(self._commands), entry, index + 2))

    def _add(
        self, time: int, target: Target, entry: _Entry, value: float | str, duration: float = 0.0
    ) -> None:
        verb, place = entry.verb, entry.place
        command = Command(time, target, verb, value, duration, place, self._branch)
        self._commands.append(command)
        if verb in (LINE, SPEED):
            for disc in self._discs(target):
                self._tracks[disc].add(command)


def _rounded(time: float) -> int:
    return math.floor(time + 0.5)
