"""`%interact`: sliders that replay the scene with other initial values, and leave it unchanged."""

import math
from contextlib import suppress
from typing import Any

import ipywidgets

from spinner.base.diagnostics import SpinnerError, did_you_mean, error
from spinner.base.output import Bundle
from spinner.base.widgets import bundle_of, close_all
from spinner.language.symbols import Variable
from spinner.language.types import BOOLEAN
from spinner.runtime.values import show
from spinner.scene.cell import Cell
from spinner.scene.magic import MagicLine
from spinner.scene.overrides import Overrides, Value
from spinner.scene.replay import Replayer
from spinner.scene.run import Run
from spinner.views.options import select
from spinner.views.plot.bundle import plot

_FARTHEST = 1e15


class Preview:
    def __init__(self, line: MagicLine, run: Run) -> None:
        self._machine = run.look()
        self._replayer = Replayer(self._machine)
        self._place, self._attempt = run.place, run.output.attempt
        self._selection = select([], line.options)
        known = self._machine.environment.variables
        ranges = {name: text for name, _, text in (word.partition("=") for word in line.words)}
        variables = {name: _find(name, known) for name in ranges}
        cells = [*run.place.earlier(), run.cell]
        initial = Overrides(dict.fromkeys(ranges))
        self._replayer.preview(cells, initial)
        self._controls = {
            name: _control(name, variables[name], text, initial.found.get(name))
            for name, text in ranges.items()
        }
        self._output = ipywidgets.Output()
        self._box = ipywidgets.VBox([*self._controls.values(), self._output])
        first_plot = self._draw(cells)
        for control in self._controls.values():
            control.observe(self._on_change, "value")
        #: With the first plot, for a reader without a kernel.
        self.bundle: Bundle = bundle_of(self._box) | first_plot

    def close(self) -> None:
        close_all(self._box)

    def _on_change(self, change: object) -> None:
        def redraw() -> None:
            self._draw(self._place.cells_in_view())

        if failure := self._attempt(redraw):
            self._output.outputs = (_text(failure, "stderr"),)
        self._machine.abandon()

    def _draw(self, cells: list[Cell]) -> Bundle:
        """Show the scene as the controls have it. Return the plot, if there is one."""
        values = {name: _value(control) for name, control in self._controls.items()}
        overrides = Overrides(values)
        try:
            self._replayer.preview(cells, overrides)
            if missing := values.keys() - overrides.statements.keys():
                hint = "Run this cell again."
                raise error("E201", f"the scene has lost its variable `{min(missing)}`", hint=hint)
            picture = plot(self._machine.timeline(), self._selection)
        except SpinnerError as failure:
            self._output.outputs = (_text(str(failure), "stderr"),)
            return {"text/plain": str(failure)}
        lines = [
            f"{overrides.statements[name]} := {show(value)};" for name, value in values.items()
        ]
        self._output.outputs = (
            {"output_type": "display_data", "data": picture, "metadata": {}},
            _text("\n".join(["This is a preview. To keep it, paste over the old values:", *lines])),
        )
        return picture


def _text(text: str, stream: str = "stdout") -> dict[str, str]:
    return {"output_type": "stream", "name": stream, "text": text + "\n"}


def _value(control: Any) -> Value:
    # A slider's steps add up to numbers such as 0.30000000000000004.
    return control.value if isinstance(control.value, bool) else float(f"{control.value:.12g}")


def _find(name: str, variables: dict[str, Variable]) -> Variable:
    if name not in variables:
        hint = did_you_mean(name, variables) or "Write `%interact RATE=100:1000` for a global RATE."
        raise error("E201", f"there is no global variable `{name}`", hint=hint)
    if variables[name].type.dimensions:
        raise error("E308", f"`{name}` is an array, but a slider gives one number")
    return variables[name]


def _control(name: str, variable: Variable, range_text: str, initial: object) -> Any:
    if variable.type == BOOLEAN:
        if range_text:
            raise error("E308", f"`{name}` is a boolean, so it gets a checkbox and has no range")
        return ipywidgets.Checkbox(initial is True, description=name, indent=False)
    value = initial if isinstance(initial, float) and abs(initial) < _FARTHEST else 0.0
    low, high, *given = _parse_range(name, range_text) if range_text else _range_around(value)
    step = given[0] if given else 10.0 ** math.floor(math.log10((high - low) / 20))
    if not given and high - low >= 5 and all(x.is_integer() for x in (low, high, value)):
        step = max(step, 1.0)
    decimals = next((n for n in range(12) if all(round(x, n) == x for x in (low, step, value))), 3)
    return ipywidgets.FloatSlider(
        min(max(value, low), high),
        min=low,
        max=high,
        step=step,
        description=name,
        readout_format=f".{decimals}f",
        style={"description_width": "initial"},
        layout={"width": "min(36em, 98%)"},
    )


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
