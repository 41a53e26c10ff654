"""A drawing's strokes, as a picture and a disc need them."""

import math
from collections.abc import Iterable, Iterator, Sequence

from spinner.timeline.timeline import Stroke

#: The canvas is a square with (0, 0) at its top left.
SIZE = 600
CENTRE = SIZE / 2

#: From (x1, y1) to (x2, y2) on the canvas.
Line = tuple[float, float, float, float]

# A stroke is cut a little outside the canvas, where its round end cannot be seen.
_LOW, _HIGH = -2.0, SIZE + 2.0


def as_face(lines: Sequence[Line]) -> tuple[Stroke, ...]:
    """Put the centre of the canvas on the hub, and the farthest point at a distance of 1."""
    # Halved, since the distance of a point may be too large for a float.
    halves = [[(number - CENTRE) / 2 for number in line] for line in lines]
    distances = (max(math.hypot(x1, y1), math.hypot(x2, y2)) for x1, y1, x2, y2 in halves)
    reach = max(distances, default=0) or 1
    return tuple((x1 / reach, y1 / reach, x2 / reach, y2 / reach) for x1, y1, x2, y2 in halves)


def visible(lines: Iterable[Line]) -> Iterator[Line]:
    """Yield what lies on the canvas, leaving out a stroke that only repeats an earlier one."""
    for line in dict.fromkeys(lines):
        if min(line) >= _LOW and max(line) <= _HIGH:
            yield line
        elif (narrowed := _cut_sides(line)) and (cut := _cut_sides(_mirrored(narrowed))):
            yield _mirrored(cut)


def _mirrored(line: Line) -> Line:
    x1, y1, x2, y2 = line
    return y1, x1, y2, x2


def _cut_sides(line: Line) -> Line | None:
    """Cut off what lies to the left and to the right of the canvas."""
    x1, _, x2, _ = line
    if max(x1, x2) < _LOW or min(x1, x2) > _HIGH:
        return None
    start, end = (min(max(x, _LOW), _HIGH) for x in (x1, x2))
    return line if x1 == x2 else (start, _height_at(start, line), end, _height_at(end, line))


def _height_at(x: float, line: Line) -> float:
    x1, y1, x2, y2 = line
    if abs(x - x2) < abs(x - x1):  # From the nearer end it is exact, however far the other is.
        x1, y1, x2, y2 = x2, y2, x1, y1
    part = (x - x1) / (x2 - x1)
    return y1 - part * y1 + part * y2
