"""An expression that is evaluated beside a run, with that run's discs and globals."""

from collections.abc import Sequence
from typing import Any

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError, error
from spinner.base.disk.reads import Reads
from spinner.base.source import Span
from spinner.engine.evaluation import evaluator, is_harmless
from spinner.engine.machine import RUN_FAILURES, Machine
from spinner.engine.namespace import new_namespace
from spinner.engine.shelf import DiskShelf
from spinner.language import tree
from spinner.language.check.program import Checked
from spinner.language.generate.program import generate
from spinner.language.parse.parser import parse
from spinner.language.symbols import Effects
from spinner.runtime.values import Fault
from spinner.timeline.commands import Branch
from spinner.tracing.observer import SeenEnough


class Formula:
    """It has a namespace of its own, so that it can use a function before the run defines it."""

    def __init__(self, text: Span, machine: Machine, reads: Reads) -> None:
        """The machine must be in a transaction in which all the scene's names are known.

        The recordings that the expression measures go into `reads`.
        """
        self._text = text
        self._machine = machine
        self._shelf = DiskShelf(machine.sample_folders, reads)
        self._failure: Exception | None = None
        environment = machine.environment
        with limits.room_to_nest():
            expression, effects = _checked(text, machine)
            self._globals = [*environment.variables.values()]
            self._namespace = new_namespace(machine.simulator)
            called = [environment.definitions[slot] for slot in effects.calls]
            for piece in generate(Checked([], Effects(), called), environment):
                self._namespace |= piece.constants
                next(piece.main(self._namespace)(0), None)
            self._evaluate = evaluator(text.source, expression, environment, self._namespace, {})

    def take_globals(self) -> None:
        """Take on the values that the run's globals have now."""
        live, values = self._machine.environment.variables, self._machine.namespace
        for variable in self._globals:
            found = live.get(variable.name)
            if found and found.type == variable.type and found.slot in values:
                self._namespace[variable.slot] = values[found.slot]
            else:
                self._namespace.pop(variable.slot, None)

    def values_at(self, times: Sequence[int]) -> list[tuple[int, object]]:
        """Return times and values, with None where it has none. No branch may act in between."""
        simulator = self._machine.simulator
        now, branch, shelf = simulator.now, simulator.branch, simulator.shelf
        main = branch
        while main.parent:
            main = main.parent
        simulator.branch = Branch(main)  # A stand-in, which has its tempo.
        simulator.shelf = self._shelf
        try:
            with limits.room_to_nest():
                steady = self._value_at(None)  # Without a clock, it fails if it needs one.
                if steady is not None or isinstance(self._failure, NameError):
                    return [(times[0], steady), (times[-1], steady)]
                return [(time, self._value_at(time)) for time in times]
        finally:
            simulator.now, simulator.branch, simulator.shelf = now, branch, shelf

    def raise_if_hopeless(self, has_had_value: bool) -> None:
        """After the run, say why it never had a value, or why it has ended the run."""
        failure, start = self._failure, "this has no value to plot"
        if isinstance(failure, Fault) and (failure.code == "E506" or not has_had_value):
            raise error(failure.code, f"{start}: {failure.message}", self._text, failure.hint)
        if isinstance(failure, ZeroDivisionError) and not has_had_value:
            raise error("E504", f"{start}: it divides by zero", self._text)
        if isinstance(failure, TypeError) and not has_had_value:
            raise error("E203", f"{start}: it calculates with null", self._text)

    def _value_at(self, time: Any) -> object:
        simulator = self._machine.simulator
        simulator.now, live_elements, self._failure = time, simulator.live_elements, None
        try:
            return self._evaluate(simulator.limits.steps)
        except (*RUN_FAILURES, NameError) as failure:  # A variable may not be declared yet.
            self._failure = failure.with_traceback(None)
            if isinstance(failure, Fault) and failure.code == "E506":  # Each try would take long.
                raise SeenEnough from None
            return None
        finally:
            simulator.live_elements = live_elements


def _checked(text: Span, machine: Machine) -> tuple[tree.Expression, Effects]:
    match statements := parse(text, is_cell=True):
        case [tree.Evaluate(expression=expression)] if not _imports(expression):
            checked = _with_own_hints(machine, text, statements)
        case _:
            raise _refusal("it is no expression", text)
    if not expression.type.is_value:
        raise _refusal(f"it is {expression.type.description}", text)
    if not is_harmless(expression, machine.environment):
        raise _refusal("it changes something, waits or prints", text)
    return expression, checked.effects


def _with_own_hints(machine: Machine, text: Span, statements: list[tree.Statement]) -> Checked:
    try:
        return machine.check(text.source, statements)
    except SpinnerError as failure:
        first = failure.diagnostics[0]
        if first.code != "E201" or first.hint.startswith("Did you mean"):
            raise
        hint = "An expression sees only global variables. Plot a local one by its name alone."
        raise SpinnerError(first._replace(hint=hint)) from None


def _imports(expression: tree.Expression) -> bool:
    return isinstance(expression, tree.Call) and expression.name.name == "import"


def _refusal(reason: str, text: Span) -> SpinnerError:
    hint = 'A plot needs a number or a condition, as in `%plot "getPosition(1) - getPosition(2)"`.'
    return error("E308", f"this cannot be plotted, because {reason}", text, hint)
