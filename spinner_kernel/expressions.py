"""The `user_expressions` of an execute request: values that a front end asks for on the side."""

from collections.abc import Callable

from spinner.base.diagnostics import error
from spinner.base.output import Output
from spinner.base.source import Source
from spinner.engine.machine import Checkpoint, Machine
from spinner.magics import MAGICS
from spinner.scene.cell import Cell
from spinner.scene.run import Run
from spinner.scene.surroundings import Surroundings


class _Value(Output):
    text: str | None = None

    def show_value(self, text: str) -> None:
        self.text = text


def evaluate(expression: str, machine: Machine, state: Callable[[], Checkpoint]) -> str:
    """Return the value as text. Whatever the expression does to the scene is forgotten."""
    cell, value = Cell(Source("expression", expression), MAGICS), _Value()
    Run(machine, cell, Surroundings(state()), value).run(cell.parse())
    if value.text is None:
        raise error("E101", f"`{cell.first_line}` gives no value")
    return value.text
