"""The small plot under a cell, with the cell's own span of time shaded.

Most cells draw one, so it has to be quick. One figure with fixed margins is used again and again,
and the words around its panels, which are slow to draw and seldom change, are kept as pixels.
"""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from spinner.timeline.timeline import Timeline
from spinner.views.options import Window, usual_end
from spinner.views.plot.axes import add_legend, add_notes, draw_time_axis, style_panel
from spinner.views.plot.discs import DiscPlot
from spinner.views.plot.style import SCREEN_DPI, as_drawn, own_style

_PANELS = ("position", "speed")
_SHADE: dict[str, Any] = {"facecolor": "#fff8e6", "edgecolor": "#ecd49a"}
#: What is shown before and after the span, as a part of it. The span gets over half of the width.
_ROOM_AROUND = 0.9
#: The cells of one notebook need a few. Each takes nearly a megabyte.
_MOST_BACKGROUNDS = 6


class _Sheet:
    def __init__(self) -> None:
        self.figure = Figure((8, 2.95), SCREEN_DPI)
        self._canvas: Any = FigureCanvasAgg(self.figure)
        self._column = self.figure.subplots(len(_PANELS), sharex=True)
        #: By the words that they show.
        self._backgrounds: dict[tuple[object, ...], object] = {}
        for axes in self._column:
            style_panel(axes)
            axes.ticklabel_format(axis="y", scilimits=(-3, 4))  # Longer labels would not fit.
            axes.yaxis.offsetText.set_fontsize(7)
            # Fixed places, or each drawing would search for them.
            axes.xaxis.set_label_coords(0.5, -0.25)
            axes.yaxis.set_label_coords(-0.085, 0.5)
            axes.set_title("", y=1)
            axes.set_animated(True)  # So that it is no part of the background.

    def draw(self, timeline: Timeline, window: Window, start: int, end: int) -> None:
        discs = DiscPlot(timeline, window)
        for axes, panel in zip(self._column, _PANELS, strict=True):
            for old in [*axes.lines, *axes.patches]:
                old.remove()
            axes.relim()
            discs.draw(axes, panel)
            axes.axvspan(start, end, zorder=0, **_SHADE)
        draw_time_axis(self._column[-1], window)
        self.figure.subplots_adjust(0.097, 0.2 if discs.notes else 0.145, 0.985, 0.9, hspace=0.16)
        self._draw_background([*discs.legend(), Patch(label="this cell", **_SHADE)], discs.notes)
        for axes in self._column:
            self.figure.draw_artist(axes)

    def _draw_background(self, handles: list[Artist], notes: list[str]) -> None:
        """Clear the canvas to the legend, the notes and the names of the axes."""
        names = [self._column[-1].xaxis.label, *(axes.yaxis.label for axes in self._column)]
        labels = [handle.get_label() for handle in handles]
        words = *labels, *notes, *(name.get_text() for name in names)
        if words in self._backgrounds:
            self._canvas.restore_region(self._backgrounds[words])
            return
        self.figure.legends.clear()
        add_legend(self.figure, handles, "upper center", columns=len(handles))
        add_notes(self.figure, notes)
        self._canvas.draw()
        for name in names:
            name.set_visible(True)
            self.figure.draw_artist(name)
            name.set_visible(False)  # Or its panel would draw it again.
        if len(self._backgrounds) == _MOST_BACKGROUNDS:
            self._backgrounds.clear()
        self._backgrounds[words] = self._canvas.copy_from_bbox(self.figure.bbox)


#: Taken out while it is drawn on, so that an interrupt leaves no half-drawn one behind.
_spare: list[_Sheet] = []


def window_around(timeline: Timeline, start: int, end: int) -> Window:
    ahead = usual_end(timeline) - end
    if start == end:  # What the cell has set in motion is all that there is to see.
        return Window(timeline.discs, max(0, start - ahead // 2), end + max(ahead, 1))
    room = int(_ROOM_AROUND * (end - start))
    after = min(ahead, room - min(start, room // 2))
    return Window(timeline.discs, start - min(start, room - after), end + after)


@own_style()
def small_plot(timeline: Timeline, window: Window, start: int, end: int) -> bytes:
    sheet = _spare.pop() if _spare else _Sheet()
    sheet.draw(timeline, window, start, end)
    png = as_drawn(sheet.figure)
    _spare.append(sheet)
    return png
