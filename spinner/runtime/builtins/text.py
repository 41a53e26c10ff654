"""Built-ins that write text: comments in the script, `print` and `assert`."""

import math

from spinner.base.source import Span
from spinner.runtime.builtins.table import Effect, builtin
from spinner.runtime.simulator import Simulator
from spinner.runtime.values import Fault, printed
from spinner.spinscript.writer import spell
from spinner.timeline.commands import COMMENT


def write_comment(simulator: Simulator, place: Span, *parts: object) -> None:
    simulator.record(place, "", COMMENT, "".join(map(_as_in_script, parts)))


def write_values(simulator: Simulator, place: Span, *pairs: tuple[str, object]) -> None:
    text = " ".join(f"{source}={_as_in_script(value)}" for source, value in pairs)
    simulator.record(place, "", COMMENT, text)


def _as_in_script(value: object) -> str:
    return spell(value) if isinstance(value, float) and math.isfinite(value) else printed(value)


for _signature, _example in {
    "comment(text text)": 'comment("the finale");',
    "commentTextNum(text text, double number)": 'commentTextNum("verse ", 2);',
    "commentNumText(double number, text text)": 'commentNumText(6, " discs");',
    "commentNumTextNum(double a, text text, double b)": 'commentNumTextNum(2, " of ", 6);',
}.items():
    _help = "Writes a comment into the script: the arguments, with nothing between them."
    builtin(f"void {_signature}", _help, _example, Effect.CHANGES)(write_comment)

for _signature, _example in {
    "commentVar(quoted a)": "commentVar(getTime());",
    "commentVar2(quoted a, quoted b)": "commentVar2(getTime(), getSpeed(1));",
    "commentVar3(quoted a, quoted b, quoted c)": "commentVar3(getTime(), getSpeed(1), 1 + 1);",
}.items():
    _help = "Writes a comment into the script: each argument as it is typed, `=`, and its value."
    builtin(f"void {_signature}", _help, _example, Effect.CHANGES)(write_values)


@builtin(
    "void print(anything values…)",
    "Shows its arguments on one line, with spaces between. Nothing goes into the script.",
    'print("disc 1 is at", getPosition(1));',
    Effect.OBSERVABLE,
    library=True,
)
def print_values(simulator: Simulator, place: Span, *values: object) -> None:
    simulator.output.print(" ".join(map(printed, values)))


@builtin(
    "void assert(asserted condition, text message?)",
    "Stops with an error when the condition is false. The error shows the message, if there is "
    "one, and the values in the condition.",
    'assert(getSpeed(1) = 0, "disc 1 should be at rest");',
    library=True,
)
def assert_true(simulator: Simulator, condition: bool, message: str = "") -> None:
    if not condition:
        raise Fault("E507", f"assertion failed: {message or 'this is not true'}", argument=0)
