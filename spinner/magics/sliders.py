"""The slider or checkbox for one global."""

import math
from contextlib import suppress
from typing import Any

import ipywidgets

from spinner.base.diagnostics import did_you_mean, error
from spinner.language.symbols import Variable
from spinner.language.types import BOOLEAN, TEXT
from spinner.scene.overrides import Value

_FARTHEST = 1e15


def value_of(control: Any) -> Value:
    # A slider's steps add up to numbers such as 0.30000000000000004.
    return control.value if isinstance(control.value, bool) else float(f"{control.value:.12g}")


def find_variable(name: str, variables: dict[str, Variable]) -> Variable:
    if name not in variables:
        hint = did_you_mean(name, variables) or "Write `%interact RATE=100:1000` for a global RATE."
        raise error("E201", f"there is no global variable `{name}`", hint=hint)
    if variables[name].type.dimensions:
        raise error("E308", f"`{name}` is an array, but a slider gives one number")
    if variables[name].type == TEXT:
        raise error("E308", f"`{name}` is text, but a slider gives a number")
    return variables[name]


def new_control(name: str, variable: Variable) -> Any:
    if variable.type == BOOLEAN:
        return ipywidgets.Checkbox(description=name, indent=False)
    return ipywidgets.FloatSlider(
        description=name,
        style={"description_width": "initial"},
        layout={"width": "min(36em, 98%)"},
    )


def settings_for(name: str, variable: Variable, range_text: str, initial: object) -> dict[str, Any]:
    """Return a control's value, and a slider's range around it."""
    if variable.type == BOOLEAN:
        if range_text:
            raise error("E308", f"`{name}` is a boolean, so it gets a checkbox and has no range")
        return {"value": initial is True}
    value = initial if isinstance(initial, float) and abs(initial) < _FARTHEST else 0.0
    low, high, *given = _parse_range(name, range_text) if range_text else _range_around(value)
    value = min(max(value, low), high)
    step = given[0] if given else _step_for(low, high, value)
    # A browser would move the handle onto a step, and report that as the user's doing.
    if abs(math.remainder(value - low, step)) > step / 1e6:
        count = min(round((value - low) / step), math.floor((high - low) / step + 1e-6))
        value = float(f"{low + step * count:.12g}")
    decimals = next((n for n in range(12) if all(round(x, n) == x for x in (low, step, value))), 3)
    return {
        "min": low,
        "max": high,
        "step": step,
        "value": value,
        "readout_format": f".{decimals}f",
    }


def _step_for(low: float, high: float, value: float) -> float:
    """Return a round step. It should reach the value, or the browser would move the slider."""
    exponent = math.floor(math.log10((high - low) / 20))
    if high - low >= 5 and all(x.is_integer() for x in (low, high, value)):
        exponent = max(exponent, 0)
    steps = [10.0**each for each in range(exponent, exponent - 4, -1)]
    counts = {step: (value - low) / step for step in steps}
    return next((step for step, n in counts.items() if abs(n - round(n)) < 1e-6), steps[0])


def _range_around(value: float) -> list[float]:
    return sorted([0.0, 2 * value]) if abs(value) > 1 / _FARTHEST else [-1.0, 1.0]


def _parse_range(name: str, text: str) -> list[float]:
    with suppress(ValueError):
        low, high, *step = numbers = [float(part) for part in text.split(":")]
        sizes = high - low, *step
        if (
            len(step) <= 1
            and abs(low) < _FARTHEST
            and all(1 / _FARTHEST < x < _FARTHEST for x in sizes)
        ):
            return numbers
    hint = f"Write `{name}=LOW:HIGH` or `{name}=LOW:HIGH:STEP`, with LOW below HIGH."
    raise error("E503", f"`{text}` is not a range", hint=hint)
