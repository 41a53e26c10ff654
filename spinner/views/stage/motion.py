"""A disc's motion and that of its needle: exact if they fit, or else sampled on an even grid."""

from typing import Any

import numpy as np

from spinner.timeline.needle import Needle
from spinner.timeline.sampling import Floats
from spinner.timeline.slide import Piece
from spinner.timeline.timeline import Timeline
from spinner.views.options import Window
from spinner.views.stage.tables import REACH, differences, fits, holding, shortened

_TRIAL_ROWS = 200
_GRID_POINT_BYTES = 10
#: A grid holds whole numbers of these parts of a revolution, or of a second of sound.
GRID_UNITS = 1_000_000
#: Neither the angle nor the sound of anything larger means much.
_FARTHEST = 1e9


class DiscMotion:
    """How one disc turns, and how many seconds of sound pass under its needle."""

    def __init__(self, timeline: Timeline, disc: int) -> None:
        self._needle = Needle(timeline, disc)
        self._turning, self._gear = self._needle.turning, self._needle.gear
        self._pieces = np.array(self._turning.pieces)

    def needle(self, times: Floats) -> Floats:
        return _tamed(self._needle.at(times))

    def corners(self) -> Floats:
        """Return the times at which the needle may turn round."""
        start, _, slope, bend, fading, lag = self._pieces.T
        ramps, slides = -slope / (2 * bend), lag * np.log(fading / (lag * slope))
        ends = np.append(start[1:], np.inf)
        turns = [(start + after)[(after > 0) & (start + after < ends)] for after in (ramps, slides)]
        return np.concatenate([start, self._gear.starts, *turns])

    def describe(self, window: Window, room: int, has_sound: bool) -> dict[str, Any]:
        return self._exact(window, room, has_sound) or self._on_a_grid(window, room, has_sound)

    def _exact(self, window: Window, room: int, has_sound: bool) -> dict[str, Any] | None:
        pieces, gears = holding(self._pieces[:, 0], window), holding(self._gear.starts, window)
        if not np.isfinite(self._pieces[pieces]).all():
            return None
        # A few rows tell when it is hopeless, which spares writing them all.
        stride = len(pieces) // _TRIAL_ROWS + 1
        trial = [_row(self._turning.pieces[each]) for each in pieces[::stride]]
        if not fits(trial, room * 5 // 4 // stride):
            return None
        exact: dict[str, Any] = {"pieces": [_row(self._turning.pieces[each]) for each in pieces]}
        if has_sound:
            times = np.maximum(self._gear.starts[gears], window.start - REACH)
            exact["needleAtFirstGear"] = float(self.needle(times[:1])[0])
            values = shortened(self._gear.values[gears])
            exact["gears"] = {"times": differences(times), "values": values}
        return exact if fits(exact, room) else None

    def _on_a_grid(self, window: Window, room: int, has_sound: bool) -> dict[str, Any]:
        step = window.length * _GRID_POINT_BYTES // room + 1
        while True:
            times = np.arange(window.start, window.end + step, step, dtype=np.float64)
            curves = {"positions": _tamed(self._turning.at(times)[0])}
            if has_sound:
                curves["needle"] = self.needle(times)
            grid = {name: differences(np.rint(each * GRID_UNITS)) for name, each in curves.items()}
            if fits(grid, room) or step >= window.length:
                return {"grid": {"step": step, "units": GRID_UNITS, **grid}}
            step += step // 3 + 1


def _tamed(numbers: Floats) -> Floats:
    return np.clip(np.nan_to_num(numbers), -_FARTHEST, _FARTHEST)


def _row(piece: Piece) -> list[float]:
    numbers = shortened(piece if piece.fading else piece[:4])
    while len(numbers) > 2 and not numbers[-1]:
        numbers.pop()
    return numbers
