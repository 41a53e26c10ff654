"""The panels with a curve per disc."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from spinner.timeline.timeline import Timeline
from spinner.views.colours import DISTINCT_COLOURS, disc_colour
from spinner.views.options import Window
from spinner.views.plot import curves
from spinner.views.plot.curves import Curve

_MOST_DISCS = 200
_LABELS = {
    "position": "position (rev)",
    "speed": "speed (rev/s)",
    "angle": "angle (degrees)",
    "gain": "gain (0 to 1)",
}


class DiscPlot:
    """What would happen after the scene's end is dashed."""

    def __init__(self, timeline: Timeline, window: Window) -> None:
        self._timeline = timeline
        self._window = window
        self._discs: Sequence[int] = window.discs[:_MOST_DISCS]
        self._is_busy = any(len(timeline.tracks[disc].motions) > 300 for disc in self._discs)
        turn = min(max(timeline.end, window.start), window.end)
        spans = [(window.start, turn, "-"), (turn, window.end, "--")]
        self._spans = [span for span in spans if span[0] < span[1]]
        self._motion: dict[tuple[int, int], dict[str, Curve]] = {}

    @property
    def notes(self) -> list[str]:
        count = len(self._window.discs)
        if count > _MOST_DISCS:
            return [f"the first {_MOST_DISCS} of {count:,} discs"]
        if count > DISTINCT_COLOURS:
            return [f"{count} discs, so colours repeat: choose some with --discs"]
        return []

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
        if self._window.start <= self._timeline.end < self._window.end:
            axes.axvline(self._timeline.end, color="#888888", lw=0.8, ls=":")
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
        return curves.THIN if self._is_busy else curves.line_width(rank, len(self._discs))

    def legend(self, has_master: bool = False) -> list[Artist]:
        named = self._discs if len(self._discs) <= DISTINCT_COLOURS else []
        handles: list[Artist] = [
            Line2D([], [], color=disc_colour(n), lw=2, label=f"disc {n}") for n in named
        ]
        if has_master:
            handles.append(Line2D([], [], color="black", ls=":", label="master"))
        if self._spans[-1][2] == "--":
            handles.append(Line2D([], [], color="#555555", ls="--", label="not yet waited for"))
        return handles
