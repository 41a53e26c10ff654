"""An expression that is evaluated beside a run, with that run's discs and globals."""

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError, error
from spinner.base.source import Span
from spinner.engine.evaluation import evaluator, is_harmless
from spinner.engine.machine import RUN_FAILURES, Machine
from spinner.engine.namespace import new_namespace
from spinner.language import tree
from spinner.language.check.program import Checked
from spinner.language.generate.program import generate
from spinner.language.parse.parser import parse
from spinner.language.symbols import Effects
from spinner.timeline.commands import Branch


class Formula:
    """It has a namespace of its own, so that it can use a function before the run defines it."""

    def __init__(self, text: Span, machine: Machine) -> None:
        """The machine must be in a transaction in which all the scene's names are known."""
        self._machine = machine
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

    def value_at(self, time: int) -> object:
        """Return None where it has no value, such as before a variable is declared."""
        simulator = self._machine.simulator
        now, live_elements, simulator.now = simulator.now, simulator.live_elements, time
        branch = main = simulator.branch
        while main.parent:
            main = main.parent
        simulator.branch = Branch(main)  # A stand-in, which has its tempo.
        try:
            with limits.room_to_nest():
                return self._evaluate()
        except (*RUN_FAILURES, NameError):
            return None
        finally:
            simulator.now, simulator.live_elements, simulator.branch = now, live_elements, branch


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
