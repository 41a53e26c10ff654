"""The points to draw for one disc: exact at corners, and never many more than there are pixels."""

from typing import NamedTuple

import numpy as np

from spinner.timeline.sampling import Floats, Motions, Setting
from spinner.timeline.timeline import Timeline
from spinner.views.colours import DISTINCT_COLOURS

THIN = 0.8

_GRID = 600
_COLUMNS = 900
#: With more turns than this in view, the angle is a solid band.
_MOST_TURNS = 600
#: matplotlib's own arithmetic overflows on larger values.
_LARGEST = 1e150


class Curve(NamedTuple):
    times: Floats
    values: Floats


def motion_curves(timeline: Timeline, disc: int, start: int, end: int) -> dict[str, Curve]:
    motions = Motions(timeline.tracks[disc].between(start, end))
    times, positions, speeds = motions.outline(start, end, _GRID)
    return {
        "position": Curve(times, drawable(positions)),
        "speed": Curve(times, drawable(speeds)),
    }


def gain_curve(timeline: Timeline, target: int | str, start: int, end: int) -> Curve:
    gain = Setting(timeline.changes(target, "gain"), unset=1.0)
    edges = np.concatenate(
        [[start], gain.starts[(gain.starts > start) & (gain.starts < end)], [end]]
    )
    return Curve(np.repeat(edges, 2)[1:-1], drawable(np.repeat(gain.at(edges[:-1]), 2)))


def angle_curve(position: Curve) -> Curve | None:
    """Return the angle, with a gap wherever it wraps. None if it wraps too often to be drawn."""
    times, positions = position
    turns = np.floor(positions)
    if not np.abs(np.diff(turns)).sum() <= _MOST_TURNS:
        return None
    places, new_times, new_angles = [], [], []
    for index in np.flatnonzero(np.diff(turns)):
        here, there = positions[index : index + 2]
        is_forward = there > here
        low, high = sorted(turns[index : index + 2])
        wholes = np.arange(low + 1, high + 1)[:: 1 if is_forward else -1]
        for whole in wholes:
            time = times[index] + (times[index + 1] - times[index]) * (whole - here) / (
                there - here
            )
            places += [index + 1] * 3
            new_times += [time] * 3
            new_angles += [360, np.nan, 0] if is_forward else [0, np.nan, 360]
    angles = (positions - turns) * 360
    at = np.array(places, dtype=np.intp)
    return Curve(np.insert(times, at, new_times), np.insert(angles, at, new_angles))


def thinned(curve: Curve) -> Curve:
    """Keep the first, lowest, highest and last point of each pixel column, so no peak is lost."""
    times, values = curve
    if len(times) <= 4 * _COLUMNS or times[0] == times[-1]:
        return curve
    columns = ((times - times[0]) / (times[-1] - times[0]) * _COLUMNS).astype(np.intp)
    firsts = np.flatnonzero(np.diff(columns, prepend=-1))
    lasts = np.append(firsts[1:], len(times)) - 1
    by_value = np.lexsort((values, columns))
    gaps = np.flatnonzero(np.isnan(values))
    around_gaps = np.clip(np.concatenate([gaps - 1, gaps, gaps + 1]), 0, len(times) - 1)
    kept = np.unique(
        np.concatenate([firsts, lasts, by_value[firsts], by_value[lasts], around_gaps])
    )
    return Curve(times[kept], values[kept])


def line_width(rank: int, count: int) -> float:
    """Each line is thinner than the one under it, so that equal curves hide nothing."""
    if count > DISTINCT_COLOURS:
        return THIN
    return 1.2 + (count - 1 - rank) * min(0.9, 1.6 / count) + 0.6 * (count == 1)


def drawable(values: Floats) -> Floats:
    return np.clip(values, -_LARGEST, _LARGEST)
