"""A drawing as PNG, GIF and SVG. A whole number is the middle of a pixel, for sharp lines."""

import io
import math
from collections.abc import Iterable, Sequence
from typing import Any

from PIL import Image, ImageChops, ImageDraw

from spinner.guests.vinl.drawing import SIZE, Line, visible
from spinner.guests.vinl.turtle import Pose

#: Pillow draws hard edges, so a picture is drawn this many times larger and then reduced.
_SCALE = 5
_MOST_FRAMES = 60
_FRAME_MILLISECONDS, _LAST_FRAME_MILLISECONDS = 60, 2_000
_TURTLE_COLOUR, _EDGE_COLOUR = "#009E73", "#CCCCCC"
#: The triangle's corners, each as a distance and an angle from the turtle's heading.
_TURTLE_CORNERS = ((11, 0), (8, 135), (8, -135))
_TURTLE_ROOM = 14
_PATH_COLOUR, _PATH_WIDTH = "#BFE0F5", 7


def png(lines: Sequence[Line]) -> bytes:
    return _encode(_Canvas().add(visible(lines)), "PNG")


def png_with_turtle(lines: Sequence[Line], pose: Pose, expected: Sequence[Line] = ()) -> bytes:
    """Return the drawing as a notebook shows it, with the turtle and the edge of the canvas."""
    picture = _Canvas().add(visible(lines)).convert("RGB")
    if expected:
        picture = ImageChops.multiply(picture, _pale_path(expected))
    ImageDraw.Draw(picture).rectangle((0, 0, SIZE - 1, SIZE - 1), outline=_EDGE_COLOUR)
    if all(-_TURTLE_ROOM < number < SIZE + _TURTLE_ROOM for number in (pose.x, pose.y)):
        corner = round(pose.x) - _TURTLE_ROOM, round(pose.y) - _TURTLE_ROOM
        picture.paste(_TURTLE_COLOUR, corner, _triangle(pose))
    return _encode(picture, "PNG")


def gif(lines: Sequence[Line]) -> bytes:
    shown = list(visible(lines))
    count = max(1, min(len(shown), _MOST_FRAMES))
    canvas = _Canvas()
    first, *others = (
        canvas.add(shown[len(shown) * frame // count : len(shown) * (frame + 1) // count])
        for frame in range(count)
    )
    pause = _FRAME_MILLISECONDS * min(_MOST_FRAMES // count, 5)  # A few strokes come more slowly.
    durations = [pause] * len(others) + [_LAST_FRAME_MILLISECONDS]
    return _encode(first, "GIF", save_all=True, append_images=others, duration=durations, loop=0)


def svg(lines: Sequence[Line]) -> bytes:
    steps, pen = [], ""
    for x1, y1, x2, y2 in visible(lines):
        start, end = f"{x1:z.2f} {y1:z.2f}", f"{x2:z.2f} {y2:z.2f}"
        steps.append(f"L{end}" if start == pen else f"M{start}L{end}")
        pen = end
    path = "\n".join(steps)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{SIZE}" height="{SIZE}"'
        f' viewBox="0 0 {SIZE} {SIZE}">\n<rect width="{SIZE}" height="{SIZE}" fill="white"/>\n'
        '<path transform="translate(0.5 0.5)" fill="none" stroke="black" stroke-width="1"'
        f' stroke-linecap="round" stroke-linejoin="round" d="{path}"/>\n</svg>\n'
    ).encode()


class _Canvas:
    def __init__(self) -> None:
        self._large = Image.new("L", (SIZE * _SCALE, SIZE * _SCALE), "white")

    def add(self, lines: Iterable[Line]) -> Image.Image:
        """Draw more strokes, and return the picture so far."""
        pen, radius = ImageDraw.Draw(self._large), _SCALE // 2
        ends = set()
        for line in lines:
            x1, y1, x2, y2 = (round(number * _SCALE) + radius for number in line)
            pen.polygon(_band(x1, y1, x2, y2), fill=0)
            ends |= {(x1, y1), (x2, y2)}
        for x, y in ends:
            pen.ellipse((x - radius, y - radius, x + radius, y + radius), fill=0)
        return self._large.reduce(_SCALE)


def _band(x1: int, y1: int, x2: int, y2: int) -> tuple[int, ...]:
    """Return the corners of a stroke. Pillow's own wide lines grow thin where they slant."""
    width, height = abs(x2 - x1), abs(y2 - y1)
    # Pillow fills one more pixel in each row, which thickens a flat stroke less than a steep one.
    surplus = height / width if 0 < height < width else 1
    across = round(_SCALE * math.hypot(width, height) / max(width, height, 1) - surplus)
    before, after = across // 2, across - across // 2
    if width > height:
        return x1, y1 - before, x2, y2 - before, x2, y2 + after, x1, y1 + after
    return x1 - before, y1, x2 - before, y2, x2 + after, y2, x1 + after, y1


def _pale_path(lines: Sequence[Line]) -> Image.Image:
    picture = Image.new("RGB", (SIZE, SIZE), "white")
    points = [lines[0][:2], *(line[2:] for line in lines)]
    ImageDraw.Draw(picture).line(points, _PATH_COLOUR, _PATH_WIDTH, joint="curve")
    return picture


def _triangle(pose: Pose) -> Image.Image:
    """Return a mask with the turtle in its middle."""
    side = (2 * _TURTLE_ROOM + 1) * _SCALE
    corners = []
    for distance, degrees in _TURTLE_CORNERS:
        angle, length = math.radians(pose.heading % 360 + degrees), distance * _SCALE
        corners.append((side / 2 + math.cos(angle) * length, side / 2 - math.sin(angle) * length))
    mask = Image.new("L", (side, side))
    filling = 255 if pose.is_pen_down else 0
    ImageDraw.Draw(mask).polygon(corners, fill=filling, outline=255, width=_SCALE * 3 // 2)
    return mask.reduce(_SCALE)


def _encode(picture: Image.Image, kind: str, **options: Any) -> bytes:
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()
