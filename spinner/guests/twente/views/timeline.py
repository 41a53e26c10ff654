"""The picture of what each core did, cycle by cycle."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, StrMethodFormatter
from numpy.typing import NDArray

from spinner.base.diagnostics import count_of
from spinner.base.display.output import Bundle, picture
from spinner.guests.twente.sprockell.history import ActivityLog, Lane
from spinner.guests.twente.sprockell.listing import CoreActivity
from spinner.views.plot.style import SCREEN_DPI, image, own_style

_MOST_LANES = 32
#: In a longer run, single waits are too thin to see, and would only make a pattern of noise.
_MOST_CYCLES_IN_DETAIL = 3200
_BROAD_COLUMNS = 60
_LANE_HEIGHT = 0.62
_LOCK_HEIGHT = 0.12
_LOCK_COLOUR = "#222222"
#: Each label's colour, and the activities that it stands for.
_STYLES = {
    "running": ("#1b7f5c", [CoreActivity.RUNNING]),
    "waiting for memory": ("#a9cbe4", [CoreActivity.WAITING_FOR_MEMORY]),
    "waiting for the lock": ("#f0a030", [CoreActivity.WAITING_FOR_LOCK]),
    "idle": (
        "#e8e8e8",
        [CoreActivity.WAITING_FOR_THREADS, CoreActivity.WAITING_FOR_JOB, CoreActivity.ENDED],
    ),
}


def show_timeline(history: ActivityLog) -> Bundle:
    return picture(image(draw_timeline(history), dpi=SCREEN_DPI), _describe(history))


@own_style()
def draw_timeline(history: ActivityLog) -> Figure:
    cores = len(history.activities)
    shown = min(cores, _MOST_LANES)
    figure = Figure(figsize=(9, 1 + 0.36 * shown), layout="constrained")
    axes = figure.add_subplot()
    for core in range(shown):
        _draw_activities(axes, history.activities[core], core, history.cycles)
        _draw_lock(axes, history.locks[core], core, history.cycles)
    axes.set_xlim(0, history.cycles)
    axes.set_ylim(shown - 0.4, -0.5)
    axes.set_yticks(range(shown), [f"core {core}" for core in range(shown)])
    axes.set_xlabel("cycle" if shown == cores else f"cycle (the first {shown} of {cores} cores)")
    axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "right", "left"]].set_visible(False)
    keys: list[Artist] = [
        Patch(color=colour, label=label) for label, (colour, _) in _STYLES.items()
    ]
    if any(lane.totals()[1] for lane in history.locks):
        keys += axes.plot([], [], color=_LOCK_COLOUR, linewidth=3, label="has the lock")
    figure.legend(handles=keys, loc="outside upper center", ncols=len(keys), frameon=False)
    return figure


def _shares(lane: Lane, cycles: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return the columns' edges, and for each edge the states' shares of the column after it."""
    together = 1 if cycles <= _MOST_CYCLES_IN_DETAIL else len(lane.columns) // _BROAD_COLUMNS
    firsts = np.arange(0, len(lane.columns), together)
    counts = np.add.reduceat(np.array(lane.columns, dtype=float), firsts)
    counts = np.vstack([counts, counts[-1]])
    edges = np.append(firsts * float(lane.width), cycles)
    return edges, counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)


def _draw_activities(axes: Axes, lane: Lane, core: int, cycles: int) -> None:
    """Where one column holds several cycles, its height is divided among their activities."""
    edges, shares = _shares(lane, cycles)
    bottom = np.full(len(edges), core + _LANE_HEIGHT / 2)
    for colour, activities in _STYLES.values():
        top = bottom - _LANE_HEIGHT * shares[:, activities].sum(axis=1)
        axes.fill_between(edges, bottom, top, step="post", color=colour, linewidth=0)
        bottom = top


def _draw_lock(axes: Axes, lane: Lane, core: int, cycles: int) -> None:
    edges, shares = _shares(lane, cycles)
    top = core + _LANE_HEIGHT / 2 + 0.04
    bottom = top + _LOCK_HEIGHT * shares[:, 1]
    axes.fill_between(edges, top, bottom, step="post", color=_LOCK_COLOUR, linewidth=0)


def _describe(history: ActivityLog) -> str:
    lines = [f"A timeline of {count_of(history.cycles, 'cycle')}"]
    for core, lane in enumerate(history.activities[:_MOST_LANES]):
        totals = lane.totals()
        spent = {label: sum(totals[a] for a in kinds) for label, (_, kinds) in _STYLES.items()}
        parts = [f"{count:,} {label}" for label, count in spent.items() if count]
        lines.append(f"core {core}: {', '.join(parts)}")
    return "\n".join(lines)
