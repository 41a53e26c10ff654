"""The motion as CSV: a row per moment, with each disc's position and speed as commanded."""

from typing import BinaryIO

import numpy as np

from spinner.timeline.sampling import Motions
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Selection

_VALUES_PER_BLOCK = 200_000


def write(
    file: BinaryIO, ending: str, timeline: Timeline, selection: Selection, context: RenderContext
) -> None:
    discs, start, end = selection.window(timeline)
    names = [f"disc{disc}_{name}" for disc in discs for name in ("position", "speed")]
    file.write(",".join(["time_ms", *names]).encode() + b"\n")
    tracks = [Motions(timeline.tracks[disc].between(start, end)) for disc in discs]
    rows = range(start, end + selection.step, selection.step)
    rows_per_block = _VALUES_PER_BLOCK // (len(names) + 1)
    for first in range(0, len(rows), rows_per_block):
        context.progress(first / len(rows))
        times = np.minimum(rows[first : first + rows_per_block], end)
        columns = [(each + 0.0).tolist() for track in tracks for each in track.at(times * 1.0)]
        lines = (",".join(map(repr, row)) for row in zip(times.tolist(), *columns, strict=True))
        file.write("\n".join(lines).encode() + b"\n")
