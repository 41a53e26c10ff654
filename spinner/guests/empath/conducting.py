"""`--every`: a creature that lives in the scene's time, and calls the scene's functions."""

from collections.abc import Iterator

from spinner.base.source import Span
from spinner.engine.calls import Argument, Caller, CheckedCall
from spinner.engine.machine import Machine
from spinner.guests.empath import tree
from spinner.guests.empath.check.context import SceneFunction
from spinner.guests.empath.values import BOOLEAN, FLOAT, STRING, VOID, Value
from spinner.runtime.requests import Routine

_RESULTS = {"double": FLOAT, "boolean": BOOLEAN, "text": STRING, "void": VOID}


class Conductor:
    def __init__(self, machine: Machine, every: int, header: Span) -> None:
        self._caller = Caller(machine)
        self._every = every
        self._header = header
        self._calls: dict[tree.Call, CheckedCall] = {}

    def check(self, call: tree.Call) -> SceneFunction:
        arguments = [
            Argument(each.span, each.value, is_constant=True)
            if isinstance(each, tree.Constant)
            else Argument(each.span, each.type.zero, is_constant=False)
            for each in call.arguments
        ]
        place = call.span._replace(start=call.name.span.start)
        checked = self._calls[call] = self._caller.check(call.name.text, place, arguments)
        return SceneFunction(_RESULTS[checked.result], checked.has_effects)

    def call(self, call: tree.Call, values: list[Value], is_used: bool) -> Value | None:
        if is_used:
            return self._caller.value_of(self._calls[call], values)
        self._caller.call(self._calls[call], values)
        return None

    def conduct(self, life: Iterator[None]) -> None:
        """Run a life, and let time pass wherever it yields."""

        def routine() -> Routine:
            for _ in life:
                yield self._caller.wait(self._header, self._every)

        self._caller.run(routine())
