"""The motion as CSV: a row per moment, with each disc's position and speed as commanded."""

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from spinner.timeline.sampling import Indices, Motions
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Selection
from spinner.views.sizes import expect_size

_VALUES_PER_BLOCK = 200_000
#: With thousands of discs, fewer rows at a time would be all overhead.
_FEWEST_ROWS = 200
_TRIAL_ROWS = 24


def write(
    file: BinaryIO, ending: str, timeline: Timeline, selection: Selection, context: RenderContext
) -> None:
    discs, start, end = selection.window(timeline)
    names = [f"disc{disc}_{name}" for disc in discs for name in ("position", "speed")]
    file.write(",".join(["time_ms", *names]).encode() + b"\n")
    tracks = [Motions(timeline.tracks[disc].between(start, end)) for disc in discs]
    rows = range(start, end + selection.step, selection.step)
    expect_size(file, len(rows) * _row_bytes(tracks, start, end, selection.step), context)
    rows_per_block = max(_VALUES_PER_BLOCK // (len(names) + 1), _FEWEST_ROWS)
    for first in range(0, len(rows), rows_per_block):
        context.progress(first / len(rows))
        file.writelines(_rows(tracks, np.minimum(rows[first : first + rows_per_block], end)))


def _row_bytes(tracks: list[Motions], start: int, end: int, step: int) -> float:
    """Return the size of a typical row, from a few that are spread over the table."""
    times = start + np.linspace(0, (end - start) // step, _TRIAL_ROWS).astype(np.intp) * step
    return sum(map(len, _rows(tracks, times))) / _TRIAL_ROWS


def _rows(tracks: list[Motions], times: Indices) -> Iterator[bytes]:
    moments = times.astype(np.float64)
    columns = np.array([track.at(moments) for track in tracks]).reshape(-1, len(times))
    columns += 0.0  # It turns -0.0 into 0.0.
    for time, row in zip(times.tolist(), columns.T, strict=True):
        yield ",".join(map(repr, [time, *row.tolist()])).encode() + b"\n"
