"""Follows variables and expressions through a run, for a plot."""

from collections.abc import Iterator, Mapping
from itertools import islice
from math import ceil, isfinite, nan
from typing import Any

from spinner.engine.machine import Machine
from spinner.language.generate.python_code import Probe
from spinner.language.types import TEXT
from spinner.timeline.commands import Branch
from spinner.timeline.curves import MOST_SERIES, Curves
from spinner.tracing.branches import levels_of, live_tasks
from spinner.tracing.formula import Formula
from spinner.tracing.observer import Observer, SeenEnough

_COLUMNS = 900
#: This bounds the memory. A plot of up to 45 s still has every millisecond.
_LOOKS_PER_COLUMN = 50

#: By name and branch, the last value that a local variable got in one millisecond.
_Passing = dict[tuple[str, Branch], object]


class CurveRecorder(Observer):
    """`wanted` has the formula for an expression, and None for a variable's name."""

    def __init__(
        self, machine: Machine, wanted: Mapping[str, Formula | None], start: int, end: int
    ) -> None:
        super().__init__(machine)
        self.curves = {text: Curves() for text in wanted}
        self._wanted = wanted
        self._start, self._end = start, end
        self._column_width = max(1, ceil((end - start) / _COLUMNS))
        self._column, self._looks = -1, 0
        #: The names of which some variable holds text.
        self.text_names: set[str] = set()
        #: The names of which some code has a local variable.
        self._local_names: set[str] = set()
        self._passing: _Passing = {}

    def follows(self, probe: Probe) -> bool:
        variable = probe.variable
        if variable.type.base == TEXT.base:
            self.text_names.add(variable.name)
        if variable.is_global or variable.name not in self._wanted:
            return False
        self._local_names.add(variable.name)
        return not probe.is_inherited  # That one has its curve in the branch that owns it.

    def declared(self, probe: Probe, value: Any) -> Any:
        key = probe.variable.name, self.simulator.branch
        has_room = key in self._passing or len(self._passing) <= MOST_SERIES
        if self.is_listening and has_room and not self._is_global_array(key[0], value):
            self._passing[key] = value
        return value

    def assigned(self, probe: Probe, value: Any, old: Any) -> Any:
        return self.declared(probe, value)

    def before_time_passes(self, until: int) -> None:
        self._look(self.simulator.now, until)
        if until > self._end:
            raise SeenEnough

    def end(self, failure: Exception | None) -> None:
        self._look(self.simulator.now, self._end + 1, failure)

    def _look(self, now: int, until: int, failure: Exception | None = None) -> None:
        """Note the values that hold from now on."""
        passing, self._passing = self._passing, {}
        first, last = max(now, self._start), min(until, self._end)
        if until <= self._start or first > last or not self._has_room(first, until):
            return
        for text, formula in self._wanted.items():
            curves = self.curves[text]
            if formula:
                formula.take_globals()
                step = ceil(self._column_width / _LOOKS_PER_COLUMN)
                times = [*range(first, last, step), last]
                found = formula.values_at(times)
                curves.is_thinned |= step > 1 and len(found) > 2
                for time, value in found:
                    curves.add(time, {"": _drawable(value)})
                continue
            held = dict(islice(self._values_of(text, failure), MOST_SERIES + 1))
            if first == now:  # A variable that is gone before time passes is drawn as a dot.
                curves.add(first, dict(islice(_passing_values(text, passing), MOST_SERIES)) | held)
            curves.add(first, held)
            curves.add(last, held)

    def _has_room(self, first: int, until: int) -> bool:
        column = first // self._column_width
        self._looks = self._looks + 1 if column == self._column else 1
        self._column = column
        if self._looks <= _LOOKS_PER_COLUMN or until // self._column_width > column:
            return True
        for curves in self.curves.values():
            curves.is_thinned = True
        return False

    def _values_of(self, name: str, failure: Exception | None) -> Iterator[tuple[str, float]]:
        yield from _labelled(name, "", self._global(name))
        for task in live_tasks(self, failure) if name in self._local_names else ():
            own = [each for level in levels_of(task, self, failure) for each in level.own.items()]
            values = [value for variable, value in own if variable.name == name]
            if values and not self._is_global_array(name, values[-1]):
                yield from _labelled(name, task.branch.name, values[-1])

    def _global(self, name: str) -> object:
        variable = self.machine.environment.variables.get(name)
        return self.machine.namespace.get(variable.slot) if variable else None

    def _is_global_array(self, name: str, value: object) -> bool:
        """A parameter often has the name of the array that it is handed."""
        return isinstance(value, list) and value is self._global(name)


def _passing_values(name: str, passing: _Passing) -> Iterator[tuple[str, float]]:
    for (its_name, branch), value in passing.items():
        if its_name == name:
            yield from _labelled(name, branch.name, value)


def _labelled(name: str, owner: str, value: object) -> Iterator[tuple[str, float]]:
    """Yield a label and a number for a value, or for each element of an array."""
    if not isinstance(value, list):
        label = name if name.endswith("]") else ""
        yield " in ".join(filter(None, [label, owner])), _drawable(value)
        return
    for index, item in enumerate(value, 1):
        yield from _labelled(f"{name}[{index}]", owner, item)


def _drawable(value: object) -> float:
    return value if isinstance(value, float | bool) and isfinite(value) else nan
