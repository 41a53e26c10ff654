"""Plots a life: its events, a lane of states for each depth, and a line for each number.

The stretch from T to T + 1 shows the creature after tick T, so a change stands at the number
that it has in the trace. All rows share one pair of axes, which draws several times faster.
"""

from collections import Counter
from itertools import groupby
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from spinner.base.source import shorten
from spinner.guests.empath import tree
from spinner.guests.empath.history import LifeHistory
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

_PLOT_WIDTH = 520
_RIGHT_MARGIN = 84
_EVENT_ROW, _STATE_ROW, _NUMBER_ROW, _LEGEND_ROW, _TIME_AXIS = 17, 27, 50, 17, 42
_FEWEST_TICKS = 5
_MOST_EVENT_ROWS = 8
_MOST_LANES = 8
_MOST_IN_LEGEND = 18
_SMALL = 8


@own_style()
def draw(history: LifeHistory) -> Figure:
    return _Plot(history).draw()


class _Plot:
    def __init__(self, history: LifeHistory) -> None:
        self._history = history
        self._moments = list(history.moments)
        self._start, self._clock = self._moments[0].tick, self._moments[-1].tick + 1
        self._end = max(self._clock, _FEWEST_TICKS) + 0.3
        self._colours = colours_of(history.program.entity)
        self._notes: list[str] = []
        if self._start >= 0:
            self._notes.append(f"the last {len(self._moments) - 1:,} ticks")
        self._events = self._event_ticks()
        self._lanes = self._stays()
        counts = Counter(variable.name.text for _, variable in history.numeric)
        self._names = [
            shorten(f"{owner}.{name}" if counts[name] > 1 else name, 28)
            for owner, name in ((owner, each.name.text) for owner, each in history.plotted)
        ]
        if len(history.numeric) > len(history.plotted):
            self._notes.append(f"{len(history.plotted)} of {len(history.numeric):,} attributes")

    def _event_ticks(self) -> dict[str, list[tuple[int, bool]]]:
        ticks: dict[str, list[tuple[int, bool]]] = {}
        for tick, event, has_run in self._history.deliveries():
            ticks.setdefault(shorten(event.name, 28), []).append((tick, has_run))
        if len(ticks) > _MOST_EVENT_ROWS:
            self._notes.append(f"{_MOST_EVENT_ROWS} of {len(ticks):,} events")
        return dict(list(ticks.items())[:_MOST_EVENT_ROWS])

    def _stays(self) -> list[dict[tree.State, list[tuple[int, int]]]]:
        """Return for each depth when each state was active: from which tick, and for how many."""
        deepest = max(len(moment.path) for moment in self._moments) - 1
        if deepest > _MOST_LANES:
            self._notes.append(f"{_MOST_LANES} of {deepest} depths")
        lanes = []
        for depth in range(1, min(deepest, _MOST_LANES) + 1):
            stays: dict[tree.State, list[tuple[int, int]]] = {}
            tick = self._start
            for active, run in groupby(moment.path[depth : depth + 1] for moment in self._moments):
                length = len(list(run))
                if active:
                    stays.setdefault(active[0], []).append((tick, length))
                tick += length
            lanes.append(stays)
        return lanes

    def _has_room(self, state: tree.State, ticks: int) -> bool:
        pixels = ticks * _PLOT_WIDTH / (self._end - self._start)
        return width_of(title_of(state), _SMALL) + 6 <= pixels

    def draw(self) -> Figure:
        unnamed = [
            state
            for lane in self._lanes
            for state, stays in lane.items()
            if not all(self._has_room(state, length) for _, length in stays)
        ][:_MOST_IN_LEGEND]
        widest = max((width_of(title_of(state), _SMALL) for state in unnamed), default=0)
        columns = max(1, int(_PLOT_WIDTH // (widest + 45)))
        left = 14 + max(map(width_of, ["inner state", *self._events, *self._names]))
        rows = len(self._events) * _EVENT_ROW + len(self._lanes) * _STATE_ROW
        rows += len(self._names) * _NUMBER_ROW + 4
        below = _TIME_AXIS + -(-len(unnamed) // columns) * _LEGEND_ROW + 6 * bool(unnamed)
        width, height = left + _PLOT_WIDTH + _RIGHT_MARGIN, rows + below + 6
        figure = new_figure(width, height)
        axes = figure.add_axes((left / width, below / height, _PLOT_WIDTH / width, rows / height))
        self._draw_time(axes)
        axes.set_ylim(rows, 0)
        self._draw_numbers(axes, self._draw_lanes(axes, self._draw_events(axes)))
        if unnamed:
            handles = [Patch(**self._bar_style(state)) for state in unnamed]
            legend = figure.legend(
                handles,
                ["" for _ in unnamed],  # matplotlib would drop a name that begins with `_`.
                loc=(left / width, 0),
                ncols=columns,
                frameon=False,
                fontsize=_SMALL,
                handlelength=1.2,
                columnspacing=1.2,
            )
            for text, state in zip(legend.get_texts(), unnamed, strict=True):
                text.set(text=title_of(state), parse_math=False)
        return figure

    def _draw_time(self, axes: Axes) -> None:
        axes.set(xlim=(self._start, self._end), yticks=[], autoscale_on=False)
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
        axes.xaxis.set_major_formatter(
            FuncFormatter(lambda x, _: "start" if x < 0 else f"{x:,.0f}")
        )
        notes = f" (shown: {', '.join(self._notes)})" if self._notes else ""
        axes.set_xlabel(f"tick{notes}", size=9, color=INK, labelpad=2)
        axes.tick_params(labelsize=_SMALL, colors=FAINT_INK)
        axes.spines[["left", "right", "top"]].set_visible(False)
        axes.spines["bottom"].set_color(FAINT_INK)
        axes.grid(axis="x", color="#e6e8eb", linewidth=0.7)
        axes.set_axisbelow(True)

    def _name_row(self, axes: Axes, y: float, name: str, colour: str = INK) -> None:
        place = axes.get_yaxis_transform()
        write(axes, -8 / _PLOT_WIDTH, y, name, ha="right", transform=place, color=colour)

    def _draw_events(self, axes: Axes) -> float:
        for row, (name, deliveries) in enumerate(self._events.items()):
            y = (row + 0.5) * _EVENT_ROW
            self._name_row(axes, y, name)
            axes.axhline(y, color="#e6e8eb", linewidth=0.7, zorder=1)
            for wanted, fill in (False, "white"), (True, INK):  # An ignored event is hollow.
                ticks = [tick for tick, has_run in deliveries if has_run is wanted]
                axes.plot(ticks, [y] * len(ticks), "v", color=INK, mfc=fill, ms=5, clip_on=False)
        return len(self._events) * _EVENT_ROW

    def _bar_style(self, state: tree.State) -> dict[str, Any]:
        return {"facecolor": tint(self._colours[state], 0.5), "linewidth": 0}

    def _draw_lanes(self, axes: Axes, top: float) -> float:
        for depth, lane in enumerate(self._lanes):
            middle = top + _STATE_ROW / 2
            self._name_row(axes, middle, "inner state" if depth else "state", FAINT_INK)
            for state, stays in lane.items():
                axes.broken_barh(stays, (top + 2, _STATE_ROW - 4), **self._bar_style(state))
                for first, length in stays:
                    if self._has_room(state, length):
                        x = first + length / 2
                        write(axes, x, middle, title_of(state), _SMALL, ha="center")
            top += _STATE_ROW
        return top

    def _draw_numbers(self, axes: Axes, top: float) -> None:
        ticks = range(self._start, self._clock + 1)
        margin: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "color": FAINT_INK}
        for row, (_, variable) in enumerate(self._history.plotted):
            values = [moment.values[row] for moment in self._moments]
            low, high = variable.type.bounds or (min(values), max(values))
            upper, lower = top + 10, top + _NUMBER_ROW - 6
            extent = high / 2 - low / 2  # Halves, since the whole may be too large for a float.
            shares = [(value / 2 - low / 2) / extent if extent else 0.5 for value in values]
            ys = [lower + share * (upper - lower) for share in [*shares, shares[-1]]]
            self._name_row(axes, (upper + lower) / 2, self._names[row])
            axes.axhspan(upper, lower, color="#57606a", alpha=0.07, linewidth=0)
            axes.plot(ticks, ys, drawstyle="steps-post", color=INK, linewidth=1.3)
            for y, value in [(upper + 2, high), (lower - 2, low)] if extent else [(ys[0], low)]:
                text = f"{value:.0f}" if variable.type.name == "int" else f"{value + 0.0:.5g}"
                write(axes, 1 + 5 / _PLOT_WIDTH, y, text, _SMALL, **margin)
            top += _NUMBER_ROW
