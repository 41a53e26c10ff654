"""Lets Python code call the scene's functions and built-ins, inside the open transaction."""

from collections.abc import Sequence
from math import isfinite
from typing import Any, NamedTuple, TypeVar

from spinner.base import limits
from spinner.base.diagnostics import Diagnostic, SpinnerError, error
from spinner.base.source import Span
from spinner.engine.failures import explain
from spinner.engine.machine import Machine
from spinner.language import tree
from spinner.language.check.program import Checked
from spinner.language.generate.expressions import BUILTIN_PREFIX
from spinner.language.symbols import Function
from spinner.language.types import BOOLEAN, TEXT
from spinner.runtime.builtins import BUILTINS, Builtin, Effect, Kind, Parameter
from spinner.runtime.builtins.table import given_text
from spinner.runtime.requests import Routine
from spinner.runtime.scheduler import Scheduler
from spinner.runtime.values import Fault, show

Placed = TypeVar("Placed", bound=tree.Node)
Plain = int | float | bool | str


class Argument(NamedTuple):
    span: Span
    #: Its value if it is a constant, and otherwise any value of its type.
    sample: Plain
    is_constant: bool


class CheckedCall(NamedTuple):
    """One place in another language's text that calls into the scene."""

    place: Span
    arguments: Sequence[Argument]
    callee: Function | Builtin
    checked: Checked

    @property
    def result(self) -> str:
        """One of "double", "boolean", "text" and "void"."""
        return str(self.callee.result)

    @property
    def has_effects(self) -> bool:
        effects = self.checked.effects
        return effects.changes_scene or Effect.OBSERVABLE in effects.flags


class Caller:
    """First `check` each call. Then `run` a routine, which may `call` and yield a `wait`."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._simulator = machine.simulator
        self._calls: list[CheckedCall] = []
        # No call can wait, so the scheduler never asks about a condition.
        self._scheduler = Scheduler(machine.simulator, machine.namespace, lambda name: False)

    def check(self, name: str, place: Span, arguments: Sequence[Argument]) -> CheckedCall:
        """Check a call as SPINNER would. `place` begins with the name."""
        head = place._replace(end=place.start + len(name))
        if name == "import":
            raise error("E601", "`import` cannot stand here", head, "Import in a cell above.")
        callee = self._machine.environment.functions.get(name) or BUILTINS.get(name)
        if callee and self._can_wait(callee):
            message = f"`{name}` can wait, but no time may pass in this call"
            raise error("E309", message, head, "Start the motion, and look at it again later.")
        parameters = callee.parameters if isinstance(callee, Builtin) else ()
        literals = [
            _placed(_literal(each, parameters[n] if n < len(parameters) else None), each.span)
            for n, each in enumerate(arguments)
        ]
        call = _placed(tree.Call(_placed(tree.Name(name), head), literals), place)
        checked = self._machine.check(place.source, [_placed(tree.Evaluate(call), place)])
        self._calls.append(CheckedCall(place, arguments, call.callee, checked))
        return self._calls[-1]

    def _can_wait(self, callee: Function | Builtin) -> bool:
        if isinstance(callee, Builtin):
            return Effect.WAITS in callee.effect
        return callee.slot in self._machine.environment.waiting

    def run(self, routine: Routine) -> None:
        """Run a routine as the cell's one branch, within the scene's limits."""
        for call in self._calls:
            if call.checked.effects.may_write:
                # A run of no statements lets the journal keep what the call may overwrite.
                self._machine.run(call.checked._replace(statements=[]))
        with limits.room_to_nest():
            self._scheduler.run(routine)

    def wait(self, place: Span, time: int) -> int:
        """Return what the routine must yield to let this time pass."""
        try:
            return self._simulator.wait(place, float(time))
        except Fault as fault:
            raise self._error(fault, place) from None

    def call(self, call: CheckedCall, values: Sequence[Plain]) -> object:
        if isinstance(call.callee, Function):
            return self._call_function(call, call.callee, values)
        try:
            return self._call_builtin(call, call.callee, values)
        except Fault as fault:
            index, count = fault.argument, len(call.arguments)
            # A variant such as `seekAll` has no disc to point at.
            is_vague = index is None or (index == 0 and call.callee.name.endswith("All"))
            is_known = index is not None and -count <= index < count and not is_vague
            place = call.arguments[index or 0].span if is_known else call.place
            raise self._error(fault, place) from None

    def value_of(self, call: CheckedCall, values: Sequence[Plain]) -> float | bool | str:
        """Make a call whose result must be a boolean, a text or a finite number."""
        result = self.call(call, values)
        if isinstance(result, bool | str) or (isinstance(result, float) and isfinite(result)):
            return result
        code = "E203" if result is None else "E503" if isinstance(result, float) else "E101"
        hint = "It has not been set." if result is None else ""
        message = f"`{call.callee.name}` gives {show(result)} here, which is no usable value"
        raise self._error(Fault(code, message, hint), call.place)

    def _call_function(self, call: CheckedCall, callee: Function, values: Sequence[Any]) -> object:
        pairs = zip(values, callee.parameter_types, strict=True)
        stored = [
            x if type == TEXT else x >= 1 if type == BOOLEAN else float(x) for x, type in pairs
        ]
        try:
            return self._machine.namespace[callee.slot](1, *stored)  # The first is the call depth.
        except (Fault, TypeError, ZeroDivisionError) as failure:
            explained = explain(failure, self._scheduler.current, self._machine, call.checked)
            if not isinstance(explained, SpinnerError):
                raise
            (inner,) = explained.diagnostics
            note = f"in `{callee.name}`, called at {call.place.where}"
            raise SpinnerError(inner._replace(notes=(*inner.notes, note))) from None

    def _call_builtin(self, call: CheckedCall, callee: Builtin, values: Sequence[Plain]) -> object:
        last = len(callee.parameters) - 1  # `print` has one parameter for any number of arguments.
        arguments = [
            _converted(value, callee.parameters[min(n, last)], call, n)
            for n, value in enumerate(values)
        ]
        place = [] if callee.effect is Effect.NONE else [call.place]
        return self._machine.namespace[BUILTIN_PREFIX + callee.name](*place, *arguments)

    def _error(self, fault: Fault, place: Span) -> SpinnerError:
        now = self._simulator.now
        return SpinnerError(
            Diagnostic(fault.code, fault.message, place, fault.hint, time=now, needs=fault.needs)
        )


def _placed(node: Placed, span: Span) -> Placed:
    node.start, node.end = span.start, span.end
    return node


def _literal(argument: Argument, parameter: Parameter | None) -> tree.Expression:
    sample = argument.sample
    if isinstance(sample, str):  # A text that is not known yet is checked when the call is made.
        choices = parameter.choices if parameter else []
        return tree.Text(sample if argument.is_constant else [*choices, ""][0])
    if isinstance(sample, bool):
        return tree.Constant(str(sample).lower())
    return tree.Number(float(sample))


def _converted(value: Plain, parameter: Parameter, call: CheckedCall, index: int) -> object:
    """Return an argument in the form in which compiled code would pass it."""
    if isinstance(value, str):
        try:
            return given_text(value, call.callee.name, parameter)
        except Fault as fault:
            fault.argument = index
            raise
    as_it_is = value if isinstance(value, bool) else float(value)
    if parameter.kind is Kind.QUOTED:
        return call.arguments[index].span.text, as_it_is
    if parameter.kind is Kind.ASSERTED:
        return value >= 1
    return as_it_is if parameter.kind is Kind.ANYTHING else float(value)
