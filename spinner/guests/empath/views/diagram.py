"""Draws a state diagram: nested boxes, arrows with their conditions, and the path filled in."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyBboxPatch, Polygon
from matplotlib.patheffects import withStroke

from spinner.guests.empath.creature import Path
from spinner.guests.empath.views import layout
from spinner.guests.empath.views.layout import Arrow, Box, DiagramLayout, Point
from spinner.guests.empath.views.looks import (
    FAINT_INK,
    INK,
    colours_of,
    new_figure,
    tint,
    title_of,
    width_of,
    write,
)
from spinner.views.plot.style import own_style

_ACTIVE = "#ffd54a"


@own_style()
def draw(placed: DiagramLayout, path: Path) -> Figure:
    whole = placed.boxes[0]
    width, height = round(whole.right + whole.left), round(whole.bottom + whole.top)
    figure = new_figure(width, height)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()
    colours = colours_of(path[0])
    for box in placed.boxes:
        _draw_box(axes, box, path, colours[box.state] if box.state else FAINT_INK)
    # Arrows to one target merge. Where others cross, one passes visibly over the other.
    for layer, (state, colour) in enumerate(colours.items()):
        if arrows := [arrow for arrow in placed.arrows if arrow.target is state]:
            _draw_arrows(axes, arrows, colour, 2 + layer / len(colours))
    return figure


def _draw_box(axes: Axes, box: Box, path: Path, colour: str) -> None:
    state, middle = box.state, box.top + layout.HEADING_HEIGHT / 2
    style: dict[str, Any] = {"facecolor": "white", "linewidth": 1.1}
    if not state:
        style["linestyle"] = (0, (3, 2))
    elif state is path[-1] or state in path[1:]:
        style = {"facecolor": tint(_ACTIVE, 0.9 if state is path[-1] else 0.22), "linewidth": 2.2}
    size = box.right - box.left, box.bottom - box.top
    corners = "round,pad=0,rounding_size=7"
    axes.add_patch(FancyBboxPatch((box.left, box.top), *size, corners, edgecolor=colour, **style))
    x = box.left + layout.PADDING
    if not state:
        write(axes, x, middle, layout.ANY_STATE, layout.SMALL_SIZE, color=FAINT_INK, style="italic")
        return
    write(axes, x, middle, title_of(state), layout.TITLE_SIZE, weight="bold")
    x += width_of(title_of(state), layout.TITLE_SIZE, is_bold=True) + layout.PADDING
    write(axes, x, middle, layout.subtitle_of(state), layout.SMALL_SIZE, color=FAINT_INK)
    if box.is_initial:
        dot = box.left - 17, middle
        axes.add_patch(Circle(dot, 3.5, color=INK))
        axes.plot([dot[0], box.left - 4], [middle, middle], color=INK, linewidth=1.1)
        _draw_head(axes, dot, (box.left, middle), INK)


def _draw_arrows(axes: Axes, arrows: list[Arrow], colour: str, layer: float) -> None:
    gap = (float("nan"), float("nan"))
    xs, ys = zip(*(point for arrow in arrows for point in (*arrow.points, gap)), strict=True)
    rim = [withStroke(linewidth=3.2, foreground="white", capstyle="butt")]
    style: dict[str, Any] = {"solid_capstyle": "butt", "zorder": layer, "path_effects": rim}
    axes.plot(xs, ys, color=colour, linewidth=1.3, **style)
    for arrow in arrows:
        axes.add_patch(Circle(arrow.points[0], 2.4, color=colour, zorder=4))
        _draw_head(axes, arrow.points[-2], arrow.points[-1], colour)
        left, top, lines = arrow.caption
        for number, line in enumerate(lines):
            write(axes, left, top + (number + 0.5) * layout.LINE_HEIGHT, line, layout.SMALL_SIZE)


def _draw_head(axes: Axes, start: Point, end: Point, colour: str) -> None:
    tip = complex(*end)
    back = (complex(*start) - tip) / abs(complex(*start) - tip)
    corners = [tip, tip + back * (8 + 4j), tip + back * (8 - 4j)]
    axes.add_patch(Polygon([(z.real, z.imag) for z in corners], color=colour, lw=0.5, zorder=4))
