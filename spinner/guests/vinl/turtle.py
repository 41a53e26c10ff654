"""The turtle, and what it has drawn."""

import math
from collections.abc import Callable
from itertools import chain
from typing import NamedTuple

from spinner.base.diagnostics import error
from spinner.guests.vinl.drawing import CENTRE, Line

MOST_STROKES = 500_000


class Pose(NamedTuple):
    x: float = CENTRE
    y: float = CENTRE
    #: In degrees: 0 is right and 90 is up.
    heading: float = 90.0
    is_pen_down: bool = True


class Sheet(NamedTuple):
    """What a run leaves on the canvas."""

    pose: Pose = Pose()
    #: The strokes of each run, so that a cell shares those of the cells before it.
    layers: tuple[tuple[Line, ...], ...] = ()

    def lines(self) -> list[Line]:
        return list(chain.from_iterable(self.layers))


class Turtle:
    """Its errors have no place: the statement that gave the order adds that."""

    def __init__(self, sheet: Sheet, trace: Callable[[str], None] | None = None) -> None:
        self._x, self._y, self._heading, self._is_pen_down = sheet.pose
        self._layers = sheet.layers
        self._lines: list[Line] = []
        self._strokes_left = MOST_STROKES
        self._trace = trace

    def sheet(self) -> Sheet:
        pose = Pose(self._x, self._y, self._heading, self._is_pen_down)
        return Sheet(pose, (*self._layers, tuple(self._lines)) if self._lines else self._layers)

    def status(self) -> str:
        place = f"x={self._x:z.6f} y={self._y:z.6f}"
        return f"turtle coordinates: {place} angle(in degree)={self._heading:z.6f}"

    def forward(self, distance: float) -> None:
        angle = self._heading * math.pi / 180
        if not math.isfinite(angle):
            raise error("E503", "the turtle's heading is too large to follow")
        x, y = self._x + math.cos(angle) * distance, self._y - math.sin(angle) * distance
        if not (math.isfinite(x) and math.isfinite(y)):
            raise error("E503", "this takes the turtle too far away for a decimal")
        if self._is_pen_down:
            self._draw((self._x, self._y, x, y))
        self._x, self._y = x, y

    def backward(self, distance: float) -> None:
        self.forward(-distance)

    def left(self, degrees: float) -> None:
        self._heading += degrees
        if not math.isfinite(self._heading):
            raise error("E503", "this makes the turtle's heading too large for a decimal")

    def right(self, degrees: float) -> None:
        self.left(-degrees)

    def pen_up(self) -> None:
        self._is_pen_down = False

    def pen_down(self) -> None:
        self._is_pen_down = True

    def home(self) -> None:
        self._x, self._y, self._heading, self._is_pen_down = Pose()

    def clear(self) -> None:
        self._layers, self._lines = (), []
        self.home()
        if self._trace:
            self._trace("clear")

    def _draw(self, line: Line) -> None:
        if not self._strokes_left:
            message = f"this passes the limit of {MOST_STROKES:,} strokes"
            raise error("E506", message, hint="Does a loop never end?")
        self._strokes_left -= 1
        self._lines.append(line)
        if self._trace:
            self._trace("line {:z.2f} {:z.2f} {:z.2f} {:z.2f}".format(*line))
