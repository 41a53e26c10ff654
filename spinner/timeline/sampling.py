"""A disc's motion and settings at many times at once, with NumPy."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from spinner.timeline.commands import Command
from spinner.timeline.motion import Motion, Seek

Floats = NDArray[np.float64]
Sound = NDArray[np.float32]
Indices = NDArray[np.intp]


class Motions:
    """Consecutive motions as columns. The formulas are those of `motion.py`, to the last bit."""

    def __init__(self, motions: Sequence[Motion]) -> None:
        rows = [
            (m.start, m.origin, m.initial_speed, m.target, m.duration, type(m) is Seek)
            for m in motions
        ]
        self._columns: Floats = np.array(rows, dtype=np.float64).T
        self.starts: Floats = self._columns[0]
        self.durations: Floats = self._columns[4]

    def at(self, times: Floats) -> tuple[Floats, Floats]:
        """Return the positions and speeds at these times."""
        indices = np.searchsorted(self.starts, times, side="right") - 1
        return self._evaluate(
            indices, times, times - self.starts[indices] < self.durations[indices]
        )

    def outline(self, start: float, end: float, points: int) -> tuple[Floats, Floats, Floats]:
        """Return times, positions and speeds on an even grid, and on both sides of every corner."""
        begins = np.clip(self.starts, start, end)
        ends = np.append(begins[1:], end)
        finishes = self.starts + self.durations
        turns = np.clip(finishes, begins, ends)
        each = np.arange(len(begins))
        moving, after = each[finishes > begins], each[(finishes < ends) | (finishes <= begins)]
        grid = np.linspace(start, end, points)
        on_grid = np.searchsorted(self.starts, grid, side="right") - 1
        indices = np.concatenate([moving, moving, after, after, on_grid])
        times = np.concatenate([begins[moving], turns[moving], turns[after], ends[after], grid])
        phases = np.repeat([True, False], [2 * len(moving), 2 * len(after)])
        under_way = np.concatenate([phases, grid < finishes[on_grid]])
        order = np.lexsort((times, ~under_way, indices))
        return times[order], *self._evaluate(indices[order], times[order], under_way[order])

    def _evaluate(
        self, indices: Indices, times: Floats, under_way: NDArray[np.bool_]
    ) -> tuple[Floats, Floats]:
        start, origin, initial, target, duration, is_seek = self._columns[:, indices]
        elapsed = times - start
        with np.errstate(all="ignore"):  # The cases that divide by zero are not chosen.
            ramp_speed = initial + (target - initial) * elapsed / duration
            cases = [(is_seek == 1) & under_way, is_seek == 1, under_way]
            positions = np.select(
                cases,
                [
                    origin + (target - origin) * elapsed / duration,
                    target,
                    origin + (initial + ramp_speed) * elapsed / 2000,
                ],
                origin
                + (initial + target) * duration / 2000
                + target * (elapsed - duration) / 1000,
            )
            speeds = np.select(
                cases, [(target - origin) * 1000 / duration, 0.0, ramp_speed], target
            )
        return positions, speeds


class Setting:
    """A numeric setting over time, with the value that it has while unset."""

    def __init__(self, changes: Sequence[Command], unset: float) -> None:
        self.starts: Floats = np.array([-np.inf, *(change.time for change in changes)])
        self.values: Floats = np.array([unset, *(float(change.value) for change in changes)])

    def at(self, times: Floats) -> Floats:
        return self.values[np.searchsorted(self.starts, times, side="right") - 1]
