"""What a paused stage asks for: the values beside its lit statements, and where to step to."""

import re
from collections import ChainMap, defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from spinner.base.parsing.lexemes import WORD
from spinner.base.source import Span, shorten
from spinner.engine.machine import Machine
from spinner.language.symbols import Variable
from spinner.runtime.values import show_briefly
from spinner.timeline.commands import MOST_CALLS, Branch
from spinner.tracing.moment import LiveBranch, live_branches
from spinner.tracing.observer import Observer, SeenEnough

_BRANCHES_PER_PLACE = 12
_MOST_VALUES = 12

#: Variables by name, with their values in words.
_Seen = dict[str, str]


class Label(NamedTuple):
    place: Span
    text: str
    #: A line for each branch, with its name.
    details: str


class Labeller(Observer):
    """Labels the places after one millisecond, and finds the nearest in which some code runs."""

    def __init__(self, machine: Machine, time: int) -> None:
        super().__init__(machine)
        self.labels: list[Label] = []
        self.previous: int | None = None
        self.next: int | None = None
        self._time = time

    def before_time_passes(self, until: int) -> None:
        now = self.simulator.now
        if self.scheduler.last_event == now:
            self._note_event()
        if self.next is not None:
            raise SeenEnough
        if now <= self._time < until:
            self.labels = _labels(live_branches(self), self.machine)

    def end(self, failure: Exception | None) -> None:
        self._note_event()

    def _note_event(self) -> None:
        now = self.simulator.now
        if now < self._time:
            self.previous = now
        elif now > self._time:
            self.next = now


def _labels(branches: list[LiveBranch], machine: Machine) -> list[Label]:
    by_place: dict[Span, dict[Branch, _Seen]] = defaultdict(dict)
    known: dict[Branch | None, ChainMap[Variable, object]] = {None: ChainMap()}
    for branch, _, levels in branches:  # Each comes after the one that started it.
        values = known[branch.parent]
        for depth, (place, own, visible) in enumerate(levels):
            values = values.new_child(own)
            if depth < MOST_CALLS or depth == len(levels) - 1:
                seen = {each.name: values[each] for each in visible if each in values}
                by_place[place][branch] = _in_words(seen)
        known[branch] = values
    return [
        _label(place, seen, machine) for place, seen in by_place.items() if place.source.cell_id
    ]


def _label(place: Span, by_branch: Mapping[Branch, _Seen], machine: Machine) -> Label:
    """The globals are those that the cell names, and they stand once for all the branches."""
    shown = list(by_branch.items())[:_BRANCHES_PER_PLACE]
    variables, hidden = machine.environment.variables, shown[0][1]
    words = re.findall(WORD, f"{place.line_text} {place.source.text}")
    slots = {
        word: variables[word].slot for word in words if word in variables and word not in hidden
    }
    values = machine.namespace
    shared = _line(
        _in_words({name: values[slot] for name, slot in slots.items() if slot in values})
    )
    more = [f"and {len(by_branch) - len(shown):,} more"] if len(by_branch) > len(shown) else []
    own = _joined(" | ", [*(_line(seen) for _, seen in shown), *(more if hidden else [])])
    lines = [_joined(": ", [branch.name, _line(seen)]) for branch, seen in shown]
    details = _joined("\n", [*lines, *more, shared and f"global: {shared}"])
    return Label(place, _joined(" · ", [own, shared]), details)


def _in_words(values: Mapping[str, object]) -> _Seen:
    def brief(value: object) -> str:
        rounded = float(f"{value:.6g}") if isinstance(value, float) and value % 1 else value
        return shorten(show_briefly(rounded), 40)

    return {name: brief(value) for name, value in values.items()}


def _line(seen: _Seen) -> str:
    parts = [f"{name} = {value}" for name, value in seen.items()]
    return ", ".join(parts[:_MOST_VALUES] + ["…"] * (len(parts) > _MOST_VALUES))


def _joined(separator: str, parts: Iterable[str]) -> str:
    return separator.join(filter(None, parts))
