"""The plot of when each branch ran and waited."""

from collections import defaultdict

from matplotlib.axes import Axes
from matplotlib.patches import Patch

from spinner.base.source import shorten
from spinner.base.units import format_time
from spinner.timeline.commands import MOST_ACTIVITY, Branch
from spinner.timeline.timeline import Timeline

_MOST_ROWS = 30
_COLUMNS = 900
_DROPPED = "#D55E00"
_STYLES = {
    "wait": ("#a9cbe4", "wait"),
    "waitUntil": ("#f3c873", "waitUntil"),
    "branches": ("#e4e4e4", "waits for its branches"),
}


class Row:
    """A block of the source. All the times that it ran as a branch share the row."""

    def __init__(self, label: str) -> None:
        self.label = label
        self.children: dict[object, Row] = {}
        #: Start and end, by state.
        self.bars: dict[str, list[tuple[int, int]]] = defaultdict(list)
        self.turns: list[int] = []
        #: When `any` has dropped it.
        self.drops: list[int] = []
        #: Since when it waits for a condition that never comes true.
        self.blocked_since: int | None = None


class BranchPlot:
    def __init__(self, timeline: Timeline, start: int, end: int) -> None:
        self._start, self._end = start, end
        self._main = Row("main")
        self._row_by_branch: dict[Branch, Row] = {}
        self._is_cut = len(timeline.activity) >= MOST_ACTIVITY
        self._collect(timeline)
        self._rows = self._rows_in_view()

    @property
    def height(self) -> float:
        """In inches."""
        return 0.75 + 0.24 * min(len(self._rows), _MOST_ROWS)

    def _row(self, branch: Branch) -> Row:
        lineage = []
        while branch not in self._row_by_branch and branch.parent:
            lineage.append(branch)
            branch = branch.parent
        row = self._row_by_branch.get(branch, self._main)
        for child in reversed(lineage):
            key = child.place, child.label
            if key not in row.children:
                row.children[key] = Row(_label(child))
            row = self._row_by_branch[child] = row.children[key]
        return row

    def _collect(self, timeline: Timeline) -> None:
        current: dict[Branch, tuple[int, str]] = {}
        for time, branch, state, _ in timeline.activity:
            row = self._row(branch)
            (row.drops if state == "dropped" else row.turns).append(time)
            if branch in current:
                since, old_state = current.pop(branch)
                row.bars[old_state].append((since, time))
            if state not in ("end", "dropped"):
                current[branch] = time, state
        if not self._is_cut:  # A run that fails leaves waits unfinished.
            end = max(self._end, timeline.end) if timeline.is_deadlocked else timeline.end
            for branch, (since, waiting) in current.items():
                self._row(branch).bars[waiting].append((since, end))
                if timeline.is_deadlocked and waiting == "waitUntil":
                    self._row(branch).blocked_since = since
        for command in timeline.commands:
            self._row(command.branch).turns.append(command.time)

    def _rows_in_view(self) -> list[Row]:
        rows, unvisited = [], [self._main]
        while unvisited:
            row = unvisited.pop()
            times = row.turns + row.drops + [end for bars in row.bars.values() for _, end in bars]
            if row is self._main or (min(times) <= self._end and max(times) >= self._start):
                rows.append(row)
                unvisited += reversed(row.children.values())
        return rows

    def blocked_in_words(self) -> list[str]:
        """Return a sentence for each of the first rows whose wait never ends."""
        return [
            f"{'The program' if row is self._main else f'The branch at {row.label}'} "
            f"is blocked from {format_time(row.blocked_since)} on."
            for row in self._rows[:_MOST_ROWS]
            if row.blocked_since is not None
        ]

    def draw(self, axes: Axes) -> list[str]:
        """Draw with time in milliseconds. Return notes on what is left out."""
        rows = self._rows[:_MOST_ROWS]
        pixel = (self._end - self._start) / _COLUMNS
        for level, row in enumerate(rows):
            for state, bars in row.bars.items():
                axes.broken_barh(
                    _merged(bars, pixel), (level - 0.3, 0.6), color=_STYLES[state][0], lw=0
                )
            axes.vlines(
                _distinct(row.turns, pixel), level - 0.3, level + 0.3, color="#333333", lw=0.9
            )
            if row.drops:
                drops = _distinct(row.drops, pixel)
                axes.plot(drops, [level] * len(drops), "x", color=_DROPPED, ms=6)
            if row.blocked_since is not None and row.blocked_since < self._end:
                axes.text(self._end, level, "blocked ", ha="right", va="center", fontsize=8)
        axes.set_yticks(range(len(rows)), [row.label for row in rows])
        for label in axes.get_yticklabels():
            label.set_parse_math(False)
        axes.set_ylim(len(rows) - 0.4, -0.6)
        axes.grid(False, axis="y")
        handles = [Patch(color=colour, label=label) for colour, label in _STYLES.values()]
        runs = axes.plot([], [], "|", color="#333333", label="runs")
        if any(row.drops for row in rows):
            runs += axes.plot([], [], "x", color=_DROPPED, label="dropped")
        axes.legend(
            handles=[*runs, *handles],
            ncols=5,
            loc="lower right",
            bbox_to_anchor=(1, 1),
            frameon=False,
            fontsize=8,
            borderpad=0,
            borderaxespad=0.2,
        )
        notes = [f"waits are recorded up to the first {MOST_ACTIVITY:,}"] if self._is_cut else []
        if len(self._rows) > len(rows):
            notes.append(f"the first {len(rows)} of {len(self._rows):,} branches")
        return notes


def _label(branch: Branch) -> str:
    assert branch.place
    label = f" ({shorten(branch.label, 20)})" if branch.label else ""
    # A notebook cell's own line numbers start again at 1, so its name comes first.
    return f"{branch.place.source.short_name} line {branch.place.line}{label}"


def _distinct(times: list[int], pixel: float) -> list[int]:
    """Keep one time for each pixel."""
    return list({time // pixel: time for time in reversed(times)}.values())


def _merged(bars: list[tuple[int, int]], pixel: float) -> list[tuple[float, float]]:
    """Return start and width, with bars that are less than a pixel apart joined."""
    merged: list[list[int]] = []
    for start, end in sorted(bars):
        if merged and start - merged[-1][1] < pixel:
            merged[-1][1] = max(end, merged[-1][1])
        else:
            merged.append([start, end])
    return [(start, end - start) for start, end in merged]
