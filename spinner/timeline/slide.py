"""A disc's motion as the installation performs it: with slide.

Slide makes the part of the motion that seeks cause follow with `y += (x - y) / slide`, 44,100 times
a second. That part is piecewise linear, so the gap `x - y` is piecewise exponential.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spinner.timeline.motion import Seek
from spinner.timeline.sampling import Floats
from spinner.timeline.timeline import Timeline

_STEPS_PER_MILLISECOND = 44.1
#: After this many lags, slide has forgotten what went before, to a double's precision.
_MEMORY = 40


class Piece(NamedTuple):
    """With `e` the time since `start`: `base + slope e + bend e² + fading exp(-e / lag)`."""

    start: float
    base: float
    slope: float
    bend: float
    fading: float
    lag: float


class SlidMotion:
    """One disc's performed motion."""

    def __init__(
        self, timeline: Timeline, disc: int, since: float = 0, until: float = math.inf
    ) -> None:
        """It holds from `since` to `until`. The shorter that is, the sooner it is made."""
        self.pieces = list(_pieces(timeline, disc, since, until))
        self._columns: Floats = np.array(self.pieces, dtype=np.float64).T
        starts = self._columns[0]
        # A seek of no duration moves the disc, but passes no sound under the needle.
        arrivals, _ = self._evaluate(np.arange(len(starts) - 1), starts[1:])
        departures, _ = self._evaluate(np.arange(1, len(starts)), starts[1:])
        with np.errstate(all="ignore"):
            self._jumped = np.concatenate([[0.0], np.cumsum(departures - arrivals)])

    def at(self, times: Floats) -> tuple[Floats, Floats]:
        """Return the positions and speeds at these times."""
        return self._evaluate(self._indices(times), times)

    def travel(self, times: Floats) -> Floats:
        """Return the positions as they would be without jumps."""
        indices = self._indices(times)
        return self._evaluate(indices, times)[0] - self._jumped[indices]

    def rests(self, start: float, end: float) -> bool:
        """Say whether the disc stands still, but for jumps, from `start` to `end`."""
        first, last = self._indices(np.array([start, end]))
        return not self._columns[2:5, first : last + 1].any()

    def _indices(self, times: Floats) -> np.typing.NDArray[np.intp]:
        return np.maximum(np.searchsorted(self._columns[0], times, side="right") - 1, 0)

    def _evaluate(
        self, indices: np.typing.NDArray[np.intp], times: Floats
    ) -> tuple[Floats, Floats]:
        start, base, slope, bend, fading, lag = self._columns[:, indices]
        elapsed = np.maximum(times - start, 0)
        with np.errstate(all="ignore"):
            left = fading * np.exp(-elapsed / lag)
            positions = base + (slope + bend * elapsed) * elapsed + left
            return positions, (slope + 2 * bend * elapsed - left / lag) * 1000


def _pieces(timeline: Timeline, disc: int, since: float, until: float) -> Iterator[Piece]:
    track = timeline.tracks[disc]
    ups, downs = (
        {change.time: _lag(float(change.value)) for change in timeline.changes(disc, verb)}
        for verb in ("slideup", "slidedown")
    )
    longest_lag = max([0.0, *ups.values(), *downs.values()])
    motions = track.between(max(since - _MEMORY * longest_lag, 0), until)
    starts = [motion.start for motion in motions]
    following = zip(motions, [*starts[1:], math.inf], strict=True)
    finishes = [
        m.start + m.duration for m, next_start in following if m.start + m.duration < next_start
    ]
    first = starts[0]
    times = sorted(time for time in {*starts, *finishes, *ups, *downs} if first <= time <= until)
    up, down = (_lag_at(first, lags) for lags in (ups, downs))
    gap = 0.0
    previous = track.motion_at(first - 1) if first else None
    for start, end in zip(times, [*times[1:], math.inf], strict=True):
        up, down = ups.get(start, up), downs.get(start, down)  # type: ignore[call-overload]
        motion = track.motion_at(start)
        position = motion.position(start)
        if motion is not previous:
            gap += position - (previous.position(start) if previous else 0.0)
            previous = motion
        is_under_way = start < motion.start + motion.duration
        if isinstance(motion, Seek):
            slope = (motion.target - motion.origin) / motion.duration if is_under_way else 0.0
            plain, line_slope = Piece(start, position, slope, 0.0, 0.0, 1.0), slope
        else:
            change = motion.target - motion.initial_speed
            bend = change / motion.duration / 2000 if is_under_way else 0.0
            plain, line_slope = (
                Piece(start, position, motion.speed(start) / 1000, bend, 0.0, 1.0),
                0.0,
            )
        pieces, gap = _slid(plain, end, line_slope, gap, up, down)
        yield from pieces


def _lag_at(time: float, lags: dict[int, float]) -> float:
    return next((lag for since, lag in reversed(lags.items()) if since <= time), 0.0)


def _lag(slide: float) -> float:
    """Return the milliseconds in which a gap shrinks to 1/e."""
    return -1 / math.log1p(-1 / min(slide, 1e12)) / _STEPS_PER_MILLISECOND if slide > 1 else 0.0


def _slid(
    plain: Piece, end: float, slope: float, gap: float, up: float, down: float
) -> tuple[list[Piece], float]:
    """Apply slide up to `end`, while seeks move at `slope`. Return the pieces and the gap then."""
    lag = up if (gap or slope) > 0 else down
    if not lag and gap:
        return _slid(plain, end, slope, 0.0, up, down)
    if not lag:
        return [plain], 0.0
    steady = slope * lag
    piece = plain._replace(base=plain.base - steady, fading=steady - gap, lag=lag)
    if gap * steady < 0:  # The gap is closing, and will open on the other side.
        closed = lag * math.log1p(-gap / steady)
        if plain.start + closed < end:
            rest = plain._replace(start=plain.start + closed, base=plain.base + slope * closed)
            later, gap = _slid(rest, end, slope, 0.0, up, down)
            return [piece, *later], gap
    return [piece], steady + (gap - steady) * math.exp((plain.start - end) / lag)
