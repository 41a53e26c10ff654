"""The motion as CSV: a row per moment, with each disc's position and speed as commanded."""

from typing import BinaryIO

import numpy as np

from spinner.timeline.sampling import Indices, Motions
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Selection
from spinner.views.sizes import expect_size

_VALUES_PER_BLOCK = 200_000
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
    rows_per_block = _VALUES_PER_BLOCK // (len(names) + 1)
    for first in range(0, len(rows), rows_per_block):
        context.progress(first / len(rows))
        times = np.minimum(rows[first : first + rows_per_block], end)
        file.write(_rows(tracks, times))


def _row_bytes(tracks: list[Motions], start: int, end: int, step: int) -> float:
    """Return the size of a typical row, from a few that are spread over the table."""
    times = start + np.linspace(0, (end - start) // step, _TRIAL_ROWS).astype(np.intp) * step
    return len(_rows(tracks, times)) / _TRIAL_ROWS


def _rows(tracks: list[Motions], times: Indices) -> bytes:
    moments = times.astype(np.float64)
    columns = [(each + 0.0).tolist() for track in tracks for each in track.at(moments)]
    lines = (",".join(map(repr, row)) for row in zip(times.tolist(), *columns, strict=True))
    return "\n".join(lines).encode() + b"\n"
