"""Lays out a plot: one panel per quantity, over a shared time axis."""

from collections.abc import Sequence
from typing import Any, BinaryIO

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from spinner.base.units import format_time
from spinner.timeline.timeline import Timeline
from spinner.views.colours import DISTINCT_COLOURS, disc_colour
from spinner.views.options import RenderContext, Selection, Window
from spinner.views.plot import curves
from spinner.views.plot.branches import BranchPlot
from spinner.views.plot.curves import Curve
from spinner.views.plot.style import image, own_style

_MOST_DISCS = 200
_LABELS = {
    "position": "position (rev)",
    "speed": "speed (rev/s)",
    "angle": "angle (degrees)",
    "gain": "gain (0 to 1)",
}
_MARK: dict[str, Any] = {"facecolor": "#fff8e6", "edgecolor": "#ecd49a"}
_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600)


@own_style()
def draw(timeline: Timeline, selection: Selection, marked: tuple[int, int] | None = None) -> Figure:
    """Draw a scene. With `marked`, the plot is compact and that span of time is shaded."""
    window = selection.window(timeline, _usual_end(timeline))
    notes = []
    if len(window.discs) > _MOST_DISCS:
        notes.append(f"the first {_MOST_DISCS} of {len(window.discs):,} discs")
    elif len(window.discs) > DISTINCT_COLOURS:
        notes.append(f"{len(window.discs)} discs, so colours repeat: choose some with --discs")
    window = window._replace(discs=window.discs[:_MOST_DISCS])
    panels = selection.panels
    branches = BranchPlot(timeline, window.start, window.end) if "branches" in panels else None
    usual_height = 1.15 if marked else 1.9 if len(panels) > 1 else 2.6
    heights = [branches.height if branches and p == "branches" else usual_height for p in panels]
    figure = Figure((8, sum(heights) + 0.65), layout="constrained", facecolor="white")
    FigureCanvasAgg(figure)
    column = figure.subplots(len(panels), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    discs = _DiscPlot(timeline, window)
    for axes, panel in zip(column, panels, strict=True):
        _style(axes)
        notes += (
            branches.draw(axes) if branches and panel == "branches" else discs.draw(axes, panel)
        )
        if marked:
            axes.axvspan(*marked, zorder=0, **_MARK)
        if window.start <= timeline.end < window.end:
            axes.axvline(timeline.end, color="#888888", lw=0.8, ls=":")
    _time_axis(column[-1], window)
    if panels != ("branches",) and (handles := discs.legend(bool(marked), "gain" in panels)):
        figure.legend(
            handles=handles,
            loc="outside upper center",
            ncols=min(len(handles), 8),
            frameon=False,
            fontsize=8,
            columnspacing=1.2,
            handlelength=1.8,
            handletextpad=0.5,
        )
    if notes:
        figure.supxlabel("; ".join(dict.fromkeys(notes)), fontsize=8, color="#555555")
    return figure


def write(
    file: BinaryIO, ending: str, timeline: Timeline, selection: Selection, context: RenderContext
) -> None:
    file.write(image(draw(timeline, selection), ending[1:], dpi=160))


def _usual_end(timeline: Timeline) -> int:
    """Look a little past the end while a disc still moves, to show what it would do."""
    end = timeline.end
    finish = min(timeline.settled, end + max(60_000, 3 * end))
    spins_on = any(track.speed(timeline.settled) for track in timeline.tracks.values())
    return (max(finish, end + max(end // 12, 500)) if spins_on else finish) or 1000


def _style(axes: Axes) -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color("#999999")
    axes.tick_params(labelsize=8, color="#999999")
    axes.grid(color="#e6e6e6", lw=0.7)
    axes.set_axisbelow(True)


def _time_axis(axes: Axes, window: Window) -> None:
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


class _DiscPlot:
    """The panels with a curve per disc. What would happen after the scene's end is dashed."""

    def __init__(self, timeline: Timeline, window: Window) -> None:
        self._timeline = timeline
        self._window = window
        self._discs: Sequence[int] = window.discs
        self._is_busy = any(len(timeline.tracks[disc].motions) > 300 for disc in window.discs)
        turn = min(max(timeline.end, window.start), window.end)
        spans = [(window.start, turn, "-"), (turn, window.end, "--")]
        self._spans = [span for span in spans if span[0] < span[1]]
        self._motion: dict[tuple[int, int], dict[str, Curve]] = {}

    def draw(self, axes: Axes, panel: str) -> list[str]:
        """Return notes on what is left out."""
        notes = []
        for rank, disc in enumerate(self._discs):
            colour, width = disc_colour(disc), self._width(rank)
            for start, end, style in self._spans:
                if curve := self._curve(panel, disc, start, end):
                    axes.plot(*curves.thinned(curve), style, color=colour, lw=width)
                else:
                    axes.fill_between([start, end], 0, 360, color=colour, alpha=0.12, lw=0)
                    notes.append("too many turns to draw the angle: zoom in with --from and --to")
        if panel == "gain":
            master = curves.gain_curve(self._timeline, "master", *self._window[1:])
            axes.plot(*curves.thinned(master), ":", color="black", lw=1.2)
            axes.update_datalim([(self._window.start, 0), (self._window.start, 1)])
        if panel == "angle":
            axes.set_ylim(-10, 370)
            axes.set_yticks(range(0, 361, 90))
        else:
            axes.locator_params(axis="y", nbins=5)
        axes.set_ylabel(_LABELS[panel], fontsize=9)
        return notes if self._discs else ["the scene has no discs yet"]

    def _curve(self, panel: str, disc: int, start: int, end: int) -> Curve | None:
        if panel == "gain":
            return curves.gain_curve(self._timeline, disc, start, end)
        if (disc, start) not in self._motion:
            self._motion[disc, start] = curves.motion_curves(self._timeline, disc, start, end)
        motion = self._motion[disc, start]
        return curves.angle_curve(motion["position"]) if panel == "angle" else motion[panel]

    def _width(self, rank: int) -> float:
        """Each line is thinner than the one under it, so that equal motions hide nothing."""
        count = len(self._discs)
        if count > DISTINCT_COLOURS or self._is_busy:
            return 0.8
        return 1.2 + (count - 1 - rank) * min(0.9, 1.6 / count) + 0.6 * (count == 1)

    def legend(self, is_marked: bool, has_master: bool) -> list[Artist]:
        named = self._discs if len(self._discs) <= DISTINCT_COLOURS else []
        handles: list[Artist] = [
            Line2D([], [], color=disc_colour(n), lw=2, label=f"disc {n}") for n in named
        ]
        if has_master:
            handles.append(Line2D([], [], color="black", ls=":", label="master"))
        if self._spans[-1][2] == "--":
            label = f"after {format_time(self._timeline.end)}: not yet waited for"
            handles.append(Line2D([], [], color="#555555", ls="--", label=label))
        if is_marked:
            handles.append(Patch(label="this cell", **_MARK))
        return handles
