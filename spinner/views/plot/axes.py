"""The look of a panel, and its time axis."""

from typing import Literal

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from spinner.views.options import Window

Position = Literal["upper center", "outside upper center"]

_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600)


def style_panel(axes: Axes) -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color("#999999")
    axes.tick_params(labelsize=8, color="#999999")
    axes.grid(color="#e6e6e6", lw=0.7)
    axes.set_axisbelow(True)


def draw_time_axis(axes: Axes, window: Window) -> None:
    margin = window.length / 200
    axes.set_xlim(window.start - margin, window.end + margin)
    step = next((s * 1000 for s in _CLOCK_STEPS if window.length <= 10_000 * s), None)
    if window.end <= 90_000 or window.length < 4000 or not step:
        axes.xaxis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5, 10], integer=True))
        unit = "s"
        axes.xaxis.set_major_formatter(FuncFormatter(lambda time, _: f"{time / 1000:.12g}"))
    else:
        axes.xaxis.set_major_locator(MultipleLocator(step))
        unit = "h:min:s" if window.end >= 3_600_000 else "min:s"
        axes.xaxis.set_major_formatter(FuncFormatter(lambda time, _: _clock(int(time), unit)))
    axes.set_xlabel(f"time ({unit})", fontsize=9)


def _clock(time: int, unit: str) -> str:
    minutes, seconds = divmod(time // 1000, 60)
    if unit == "min:s":
        return f"{minutes}:{seconds:02}"
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def add_legend(figure: Figure, handles: list[Artist], where: Position, columns: int) -> None:
    figure.legend(
        handles=handles,
        loc=where,
        ncols=min(len(handles), columns),
        frameon=False,
        fontsize=8,
        borderaxespad=0.1,
        columnspacing=1.2 if len(handles) <= 8 else 0.7,
        handlelength=1.8 if len(handles) <= 8 else 1,
        handletextpad=0.4,
    )


def add_notes(figure: Figure, notes: list[str]) -> None:
    figure.supxlabel("; ".join(dict.fromkeys(notes)), fontsize=8, color="#555555", parse_math=False)
