"""Paints a disc in one channel, brightness. `COLOURS` turns that into ground, orange and cream."""

import math
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageChops, ImageDraw

from spinner.timeline.timeline import Stroke

ORANGE, CREAM = 187, 255
_SURFACE, _GROOVE = 34, 51
_SHADES = {0: (13, 11, 10), ORANGE: (255, 133, 27), CREAM: (255, 243, 224)}
#: The red, green and blue of each brightness.
COLOURS = np.stack(
    [np.interp(range(256), list(_SHADES), part) for part in zip(*_SHADES.values(), strict=True)], 1
)

# Lengths are in parts of the distance from the hub to the picture's edge.
_RIM, _RIM_WIDTH, _FACE = 0.86, 0.06, 0.76
#: A wheel is drawn this many times too large and reduced, which smooths its edges.
_ENLARGEMENT = 3
_BRIGHTEST_TRAIL = 150
_LONGEST_TRAIL = 0.55


def wheel(size: int, face: Sequence[Stroke]) -> Image.Image:
    """Return a wheel at home, with its face or else with spokes."""
    image = Image.new("L", (size * _ENLARGEMENT, size * _ENLARGEMENT))
    pen, half = ImageDraw.Draw(image), image.width / 2

    def point(x: float, y: float) -> tuple[float, float]:
        return half * (1 + x), half * (1 + y)

    def circle(radius: float, x: float = 0, y: float = 0) -> tuple[float, ...]:
        return *point(x - radius, y - radius), *point(x + radius, y + radius)

    def thickness(width: float) -> int:
        return max(round(width * half), 2)

    pen.ellipse(circle(_RIM), _SURFACE, ORANGE, thickness(_RIM_WIDTH))
    for x1, y1, x2, y2 in face:
        ends = [point(x1 * _FACE, y1 * _FACE), point(x2 * _FACE, y2 * _FACE)]
        pen.line(ends, ORANGE, thickness(0.018))
        pen.ellipse(circle(0.008, x2 * _FACE, y2 * _FACE), ORANGE)  # It rounds the corner.
    if not face:
        for radius in 0.38, 0.52, 0.66:
            pen.ellipse(circle(radius), outline=_GROOVE, width=thickness(0.01))
        for spoke in range(6):
            angle, reach = spoke * math.pi / 3, _RIM - _RIM_WIDTH + 0.01
            ends = [point(0, 0), point(reach * math.sin(angle), -reach * math.cos(angle))]
            pen.line(ends, ORANGE if spoke else CREAM, thickness(0.028 if spoke else 0.046))
        pen.ellipse(circle(0.095, y=-0.65), CREAM)
        pen.ellipse(circle(0.135), ORANGE)
        pen.ellipse(circle(0.04), 0)
    return image.reduce(_ENLARGEMENT)


class Glow:
    """The light around a wheel, and the trail behind its mark that shows its speed and its way."""

    def __init__(self, size: int) -> None:
        x = (np.arange(size) + 0.5) / size * 2 - 1
        y = x[:, None]
        radius = np.hypot(x, y)
        halo = 44 * np.clip((1 - radius) / (1 - _RIM), 0, 1) ** 2 * (radius > _RIM - _RIM_WIDTH / 2)
        self._halo = Image.fromarray(halo.round().astype(np.uint8))
        # How far each point lies behind the mark, in 256ths of a turn. Off the wheel is farthest.
        behind = np.arctan2(-x, -y) / (2 * np.pi) % 1 * 255
        behind[(radius > _RIM - _RIM_WIDTH / 2) | (radius < 0.05)] = 255
        self._clockwise = Image.fromarray(behind.astype(np.uint8))
        self._anticlockwise = self._clockwise.transpose(Image.Transpose.FLIP_LEFT_RIGHT)

    def added_to(self, wheel: Image.Image, speed: float) -> Image.Image:
        energy = math.sqrt(1 - 1.5 / (abs(speed) + 1.5))
        strength = np.clip(1 - np.arange(256) / (255 * _LONGEST_TRAIL * energy + 1e-9), 0, 1)
        rise = (_BRIGHTEST_TRAIL - _SURFACE) * min(4 * energy, 1)
        levels = (_SURFACE + rise * strength) * (strength > 0)
        behind = self._clockwise if speed > 0 else self._anticlockwise
        trail = behind.point(levels.round().astype(np.uint8).tolist())
        return ImageChops.lighter(ImageChops.lighter(wheel, self._halo), trail)
