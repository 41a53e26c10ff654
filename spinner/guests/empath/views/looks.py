"""What the diagram and the plot have in common. Both are laid out in pixels."""

from functools import lru_cache
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from spinner.base.source import shorten
from spinner.guests.empath import tree
from spinner.views.colours import disc_colour

DPI = 100
INK = "#1f2328"
FAINT_INK = "#656d76"

_PIXELS_PER_POINT = DPI / 72
_LONGEST_TITLE = 36


def new_figure(width: float, height: float) -> Figure:
    figure = Figure((width / DPI, height / DPI), dpi=DPI, facecolor="white")
    FigureCanvasAgg(figure)
    return figure


def write(axes: Axes, x: float, y: float, text: str, size: float = 9, **style: Any) -> None:
    """Write the user's text as it is, also when it holds a `$`."""
    style.setdefault("color", INK)
    axes.text(x, y, text, size=size, va="center_baseline", parse_math=False, **style)


@lru_cache(maxsize=1024)
def width_of(text: str, size: float = 9, is_bold: bool = False) -> float:
    """Return the width in pixels of a short text."""
    font = FontProperties(family="DejaVu Sans", size=size, weight="bold" if is_bold else "normal")
    points = text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
    return float(points) * _PIXELS_PER_POINT * 1.03  # Hinting widens small letters a little.


def title_of(state: tree.State) -> str:
    return shorten(state.title, _LONGEST_TITLE) or shorten(state.name, _LONGEST_TITLE)


def colours_of(entity: tree.State) -> dict[tree.State, str]:
    """Give each state a colour. Those of one body are next to each other in the palette."""
    states = [inner for state in entity.walk() for inner in state.inner]
    colours = {state: disc_colour(number) for number, state in enumerate(states, 1)}
    return colours | {entity: FAINT_INK}


def tint(colour: str, strength: float) -> tuple[float, float, float]:
    red, green, blue = (1 - (1 - part) * strength for part in to_rgb(colour))
    return red, green, blue
