"""One disc's sound: where its needle is, in which loop, and how loud."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from spinner.timeline.commands import READFILE
from spinner.timeline.needle import Needle
from spinner.timeline.sampling import Floats, Setting, Sound
from spinner.timeline.timeline import Timeline
from spinner.views.sound import TICK, TICK_MILLISECONDS
from spinner.views.sound.groove import RAMP, Groove, Tables
from spinner.views.sound.samples import Sample, Samples
from spinner.views.sound.synthesis import DEFAULT_ROOTS

#: Levels change over twice this many ticks (about 12 ms), which avoids clicks.
MARGIN = 8
_SMOOTHING = np.hanning(2 * MARGIN + 1) / MARGIN
#: Below this rate of playback the sound fades, as a record does when it comes to rest.
QUIET_RATE = 0.02
#: Below this one the needle counts as resting.
RESTING_RATE = 0.0001
#: A loop that has gone round once may be this far past its end, since times are rounded.
LAP_SLACK_SECONDS = 0.001
#: Shorter loops are grains, which must blend into each other.
SHORTEST_LAP_SECONDS = 0.025
LOUDEST_GAIN = 1000
_FARTHEST_SECONDS = 1e12


class SampleLoop(NamedTuple):
    """A file name, or the number of a default voice, and the milliseconds to play of it."""

    sample: str | int
    start: float
    length: float


def smoothed(levels: Floats) -> Floats:
    """Return levels without steps. The result is shorter by a margin on each side."""
    return np.convolve(np.clip(levels, -LOUDEST_GAIN, LOUDEST_GAIN), _SMOOTHING, "valid")


def per_sample(levels: Floats) -> Sound:
    """Return a row of levels for each tick, from the levels at the ticks' edges."""
    edges = levels.astype(np.float32)
    return (edges[:-1, None] + np.diff(edges)[:, None] * RAMP).astype(np.float32, copy=False)


class Voice:
    def __init__(self, timeline: Timeline, disc: int, samples: Samples, tables: Tables) -> None:
        self._samples = samples
        self._tables = tables
        #: Holding on to what is playing keeps it at hand when it is too large for the cache.
        self._playing: dict[str | int, Sample] = {}
        self._needle = Needle(timeline, disc)
        self._gain = Setting(timeline.changes(disc, "gain"), unset=1.0)
        self._loop_starts, self._loops = loops_of(timeline, disc)

    def loops_between(self, start: float, end: float) -> list[SampleLoop]:
        starts = self._loop_starts
        return self._loops[bisect_right(starts, start) - 1 : bisect_left(starts, end)]

    def render(self, times: Floats) -> Sound | None:
        """Return a row of samples per tick, or None for silence. `times` includes the margins."""
        if self._needle.turning.rests(times[0], times[-1]):
            return None
        reach = np.arange(1, 2 * MARGIN + 1) * TICK_MILLISECONDS
        around = self._played(np.concatenate([times[0] - reach[::-1], times, times[-1] + reach]))
        needle = around[2 * MARGIN : -2 * MARGIN]
        levels = self._gain.at(times) * _levels_of_motion(around)
        if not levels.any():
            return None
        sound = np.zeros((len(times) - 2 * MARGIN - 1, TICK), np.float32)
        starts = self._loop_starts
        for index in range(bisect_right(starts, times[0]) - 1, bisect_left(starts, times[-1])):
            end = starts[index + 1] if index + 1 < len(starts) else np.inf
            first, last = np.searchsorted(times, (starts[index], end))
            # A loop fades in and out over its neighbours, so it reaches a little into their time.
            low, high = max(first - 2 * MARGIN - 1, 0), min(last + 2 * MARGIN + 1, len(times))
            own = np.zeros(high - low)
            own[first - low : last - low] = levels[first:last]
            if own.any():
                origin = self._played(np.array([max(starts[index], 0.0)]))
                groove = self._groove(self._loops[index])
                if end < np.inf and _is_one_lap(groove, self._played(np.array([end])) - origin):
                    # It is off a margin early, so that its fade does not reach a second lap.
                    own[around[low + 3 * MARGIN : high + 3 * MARGIN] - origin > groove.seconds] = 0
                played = groove.read(needle[low + MARGIN : high - MARGIN] - origin)
                sound[low : high - 2 * MARGIN - 1] += played * per_sample(smoothed(own))
        return sound

    def _groove(self, loop: SampleLoop) -> Groove:
        if loop.sample not in self._playing:
            self._playing = {loop.sample: self._samples.get(loop.sample)}
        sample = self._playing[loop.sample]
        return Groove(loop.sample, sample, loop.start, loop.length, self._tables)

    def _played(self, times: Floats) -> Floats:
        """Return the seconds of sound that have passed under the needle."""
        seconds = self._needle.at(times)
        return np.clip(np.nan_to_num(seconds), -_FARTHEST_SECONDS, _FARTHEST_SECONDS)


def _is_one_lap(groove: Groove, played: Floats) -> bool:
    """Say whether a loop that gives way after so many seconds has not begun a second lap."""
    lap = groove.seconds
    return lap >= SHORTEST_LAP_SECONDS and bool(played[0] <= lap + LAP_SLACK_SECONDS)


def _levels_of_motion(needle: Floats) -> Floats:
    """Return how loud its motion lets a needle be. That is shorter by two margins on each side.

    A sound that stops for good is off a margin early, so that it has faded by then. Otherwise the
    value under the resting needle would be heard as a thump. The briefest sounds stay whole.
    """
    # Each rate is that of the tick before, so that a loop which ends at rest stays silent.
    rates = np.abs(np.diff(needle, prepend=needle[0])) * (1000 / TICK_MILLISECONDS)
    moves = rates > RESTING_RATE
    has_moved = moves[MARGIN : -3 * MARGIN]
    will_move = sliding_window_view(moves[3 * MARGIN :], MARGIN + 1).any(axis=1)
    levels = np.minimum(rates[2 * MARGIN : -2 * MARGIN] / QUIET_RATE, 1)
    return np.where(has_moved & ~will_move, 0, levels)


def loops_of(timeline: Timeline, disc: int) -> tuple[list[float], list[SampleLoop]]:
    """Return each loop that a disc plays, and from when."""
    fields = {READFILE: "sample", "sampstart": "start", "len": "length"}
    loop = SampleLoop((disc - 1) % len(DEFAULT_ROOTS), 0.0, 0.0)
    by_time = {-np.inf: loop}
    for change in timeline.changes(disc, *fields):
        changed = loop._replace(**{fields[change.verb]: change.value})  # type: ignore[arg-type]
        if changed != loop:
            loop = changed
            # What is set at time 0 holds from before the start, so that it does not fade in.
            by_time[change.time if change.time else -np.inf] = loop
    return list(by_time), list(by_time.values())
