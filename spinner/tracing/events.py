"""Collects what happens in a run: its assignments, commands and waits."""

from collections import deque
from collections.abc import Callable, Collection
from functools import partial
from typing import Any, NamedTuple

from spinner.base.source import Span
from spinner.engine.machine import Machine
from spinner.language.generate.expressions import BUILTIN_PREFIX
from spinner.language.generate.python_code import Probe
from spinner.runtime.builtins import BUILTINS, Builtin, Effect, Kind
from spinner.runtime.requests import Routine, Watch
from spinner.runtime.scheduler import Scheduler
from spinner.runtime.values import ALL, Array, show_briefly
from spinner.timeline.commands import Branch
from spinner.tracing import wording
from spinner.tracing.arrays import Followed, Reporting, followed
from spinner.tracing.observer import Observer, SeenEnough

FIRST_ROWS = 70
#: The last ones matter most where a run fails.
LAST_ROWS = 30

#: Its time, its branch, a function of `wording`, and that function's arguments. Millions may pass,
#: so only those that are kept are put into words.
_Noted = tuple[Any, ...]


class Event(NamedTuple):
    time: int
    branch: Branch
    place: Span
    what: str
    note: str


class Wanted(NamedTuple):
    """With names or discs, only what concerns one of them counts."""

    names: Collection[str]
    discs: Collection[int]
    start: int
    end: int | None
    skip: int


class EventRecorder(Observer):
    """Keeps the first and the last events, and counts those between."""

    def __init__(self, machine: Machine, wanted: Wanted) -> None:
        super().__init__(machine)
        self.count = 0
        #: The branch in which the run failed, if it got that far.
        self.failed_in: Branch | None = None
        self._wanted = wanted
        self._wants_all = not (wanted.names or wanted.discs)
        self._first: list[_Noted] = []
        self._last: deque[_Noted] = deque(maxlen=LAST_ROWS)
        self._note: Callable[[_Noted], None] = self._note_among_first

    def first_events(self) -> list[Event]:
        return list(map(_in_words, self._first))

    def last_events(self) -> list[Event]:
        return list(map(_in_words, self._last))

    def entries(self) -> dict[str, object]:
        entries, namespace = super().entries(), self.machine.namespace
        for name, builtin in BUILTINS.items():
            if self._shows(builtin):
                slot = BUILTIN_PREFIX + name
                entries[slot] = partial(self._call, builtin, namespace[slot])
        if self._wants_all:
            entries["wait_while"] = partial(self._wait_while, namespace["wait_while"])
        for name, variable in self.machine.environment.variables.items():
            if name in self._wanted.names and variable.type.dimensions:
                entries[variable.slot] = followed(namespace[variable.slot])
        return entries

    def begin(self, scheduler: Scheduler) -> None:
        super().begin(scheduler)
        self.before_time_passes(self.simulator.now)

    def before_time_passes(self, until: int) -> None:
        if self._wanted.end is not None and until > self._wanted.end:
            raise SeenEnough
        self.is_listening = until >= self._wanted.start

    def dropped(self, winner: Branch) -> None:
        branch = self.simulator.branch
        if self._wants_all:
            self._add(wording.dropping, branch.waiting_at or branch.place, winner)

    def end(self, failure: Exception | None) -> None:
        # The simulator's branch may be one that only tried a condition for the look-ahead.
        task = self.scheduler.current
        self.failed_in = task.branch if failure and task else None

    def _add(self, *words: object) -> None:
        if self.is_listening:
            self.count += 1
            self._note((self.simulator.now, self.simulator.branch, *words))

    def _note_among_first(self, noted: _Noted) -> None:
        if self.count > self._wanted.skip:
            self._first.append(noted)
        if len(self._first) == FIRST_ROWS:
            self._note = self._last.append

    # Variables

    def follows(self, probe: Probe) -> bool:
        variable, names = probe.variable, self._wanted.names
        if variable.name in names:
            return True
        may_be_followed = bool(names and variable.is_parameter and variable.type.dimensions)
        return (self._wants_all or may_be_followed) and not probe.is_handed

    def declared(self, probe: Probe, value: Any) -> Any:
        is_array = isinstance(value, list)
        self._add(wording.declaration, probe, show_briefly(value) if is_array else value)
        return followed(value) if is_array and not (probe.is_handed or self._wants_all) else value

    def assigned(self, probe: Probe, value: Any, old: Any) -> Any:
        if self.is_listening:  # `_add`, in line: most events are of this kind.
            self.count += 1
            simulator = self.simulator
            self._note((simulator.now, simulator.branch, wording.assignment, probe, (), value, old))
        return value

    def written_to(self, probe: Probe, array: Array) -> Any:
        if self._wants_all or type(array) is Followed or probe.variable.name in self._wanted.names:
            return Reporting(array, partial(self._add, wording.assignment, probe))
        return array

    # Commands and waits

    def _shows(self, builtin: Builtin) -> bool:
        is_command = builtin.effect is Effect.CHANGES and builtin.result == "void"
        is_wanted = self._wants_all or bool(self._wanted.discs)
        return is_wanted and (is_command or builtin.effect is Effect.WAITS)

    def _call(self, builtin: Builtin, carry_out: Any, place: Span, *arguments: object) -> Any:
        commands_before = len(self.simulator.commands)
        request = carry_out(place, *arguments)
        if not (self._wants_all or self._concerns_discs(builtin, arguments, commands_before)):
            return request
        kept = [show_briefly(each) if isinstance(each, list) else each for each in arguments]
        if request is None or isinstance(request, int):
            self._add(wording.call, place, builtin, kept, request)
            return request
        wait = wording.Wait(request if isinstance(request, Watch) else None)
        self._add(wording.call, place, builtin, kept, wait)
        return self._timed(request, wait)

    def _concerns_discs(self, builtin: Builtin, arguments: tuple[object, ...], before: int) -> bool:
        """Go by the commands that a call has given. One that waits has only named its disc yet."""
        targets: list[object] = [each.target for each in self.simulator.commands[before:]]
        if builtin.parameters and builtin.parameters[0].kind is Kind.DISC:
            disc = arguments[0]
            targets.append(disc // 1 if isinstance(disc, float) else disc)
        return any(each in (ALL, "all") or each in self._wanted.discs for each in targets)

    def _wait_while(self, carry_out: Any, place: Span, is_over: object) -> Routine:
        watch = carry_out(place, is_over)
        wait = wording.Wait(watch)
        self._add(wording.waiting_loop, place, wait)
        return self._timed(watch, wait)

    def _timed(self, request: Watch | Routine, wait: wording.Wait) -> Routine:
        start = self.simulator.now
        try:
            answer = yield request
        except GeneratorExit:
            wait.length, wait.is_dropped = self.simulator.now - start, True
            raise
        wait.length = self.simulator.now - start
        return answer


def _in_words(noted: _Noted) -> Event:
    time, branch, words, *arguments = noted
    return Event(time, branch, *words(*arguments))
