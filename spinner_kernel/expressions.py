"""The `user_expressions` of an execute request: values that a front end asks for on the side."""

from spinner.base.diagnostics import error
from spinner.base.display.output import Output
from spinner.base.source import Source
from spinner.engine.machine import Checkpoint, Machine
from spinner.magics import MAGICS
from spinner.scene.parts import split
from spinner.scene.step import step


class _Value(Output):
    text: str | None = None

    def show_value(self, text: str) -> None:
        self.text = text


def evaluate(expression: str, machine: Machine, before: Checkpoint) -> str:
    """Return the value as text. Whatever the expression does to the scene is forgotten."""
    source, value = Source("expression", expression), _Value()
    step(machine, source, split(source, MAGICS), before, value).end()
    if value.text is None:
        raise error("E101", f"`{source.first_words}` gives no value")
    return value.text
