"""The panel of a variable or an expression."""

from math import isnan

import numpy as np
from matplotlib.axes import Axes

from spinner.base.source import shorten
from spinner.timeline.curves import MOST_SERIES, Curves, Series
from spinner.views.colours import DISTINCT_COLOURS, disc_colour
from spinner.views.options import Window
from spinner.views.plot.curves import Curve, drawable, line_width, thinned


def draw_values(axes: Axes, text: str, curves: Curves, window: Window, scene_end: int) -> list[str]:
    """Return notes on what is left out."""
    count = len(curves.series)
    for rank, (label, points) in enumerate(curves.series.items()):
        colour = disc_colour(rank + 1) if label or count > 1 else "#333333"
        times, values = np.array(points, dtype=np.float64).T
        curve = Curve(times, drawable(values))
        width = line_width(rank, count)
        axes.plot(*thinned(curve), color=colour, lw=width, label=shorten(label, 30) or "global")
        dots = _dots(points)
        axes.plot(times[dots], curve.values[dots], "o", color=colour, ms=2 + 1.5 * width, mew=0)
    title = shorten(text, 70)
    axes.set_title(title, loc="left", fontsize=9, pad=4, parse_math=False)
    if any(curves.series) and count <= DISTINCT_COLOURS:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=8)
    if window.start <= scene_end < window.end:
        axes.axvline(scene_end, color="#888888", lw=0.8, ls=":")
    if count and all(isinstance(points[0][1], bool) for points in curves.series.values()):
        axes.set_yticks([0, 1], ["false", "true"])
        axes.set_ylim(-0.15, 1.15)
    else:
        axes.locator_params(axis="y", nbins=5)
    return _notes(shorten(text, 20), curves)


def _dots(points: Series) -> list[int]:
    """Return the indices of the values that last no time before a gap, which no line would show."""
    times = [None, *(None if isnan(value) else time for time, value in points), None]
    return [
        index
        for index in range(len(points))
        if times[index + 1] is not None
        and times[index + 2] is None
        and times[index] in (None, times[index + 1])
    ]


def _notes(name: str, curves: Curves) -> list[str]:
    count = len(curves.series)
    notes = {
        f"{name} has no value in this time": not count,
        f"only the first {MOST_SERIES} curves of {name}": curves.has_more_series,
        f"{name} has {count} curves, so colours repeat": DISTINCT_COLOURS < count < MOST_SERIES,
        "brief values may be missing: zoom in with --from and --to": curves.is_thinned,
    }
    return [note for note, applies in notes.items() if applies]
