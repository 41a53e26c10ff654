"""`--expect`: checks a drawing against a path, however its strokes are ordered or divided."""

import re
from collections.abc import Sequence
from itertools import pairwise

from PIL import Image, ImageChops, ImageDraw, ImageFilter

from spinner.base.diagnostics import error
from spinner.guests.vinl.drawing import SIZE, Line, visible

#: In pixels. It lets a path be given in whole numbers.
_TOLERANCE = 2
_POINT = re.compile(r"([0-9]+(?:\.[0-9]+)?),([0-9]+(?:\.[0-9]+)?)")


def read_path(text: str) -> list[Line]:
    """Return the lines that join points such as `300,300 300,200`."""
    hint = f'Give two or more points on the canvas, from 0 to {SIZE}: `--expect "300,300 300,200"`.'
    points = []
    for word in text.split():
        match = _POINT.fullmatch(word)
        if not match or max(map(float, match.groups())) > SIZE:
            raise error("E503", f"`{word}` is not a point on the canvas", hint=hint)
        points.append((float(match[1]), float(match[2])))
    if len(points) < 2:
        raise error("E503", "a path needs at least two points", hint=hint)
    return [(*start, *end) for start, end in pairwise(points)]


def check_drawing(lines: Sequence[Line], path: Sequence[Line]) -> None:
    """Raise E507 unless the strokes on the canvas cover the path, and nothing else."""
    drawn, wanted = _ink(lines), _ink(path)
    hint = "The picture shows the expected path in pale blue."
    if stray := _point_away_from(drawn, wanted):
        raise error("E507", f"the drawing leaves the expected path, at {stray}", hint=hint)
    if gap := _point_away_from(wanted, drawn):
        raise error("E507", f"the drawing lacks a part of the expected path, at {gap}", hint=hint)


def _ink(lines: Sequence[Line]) -> Image.Image:
    mask = Image.new("L", (SIZE + 1, SIZE + 1))
    pen = ImageDraw.Draw(mask)
    for line in visible(lines):
        pen.line([round(number) for number in line], fill=255)
    return mask


def _point_away_from(ink: Image.Image, other: Image.Image) -> tuple[int, int] | None:
    """Return the topmost point of `ink` that is not near any of `other`."""
    near_other = other.filter(ImageFilter.MaxFilter(2 * _TOLERANCE + 1))
    index = ImageChops.subtract(ink, near_other).tobytes().find(255)
    return None if index < 0 else (index % ink.width, index // ink.width)
