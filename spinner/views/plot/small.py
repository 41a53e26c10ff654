"""The small plot under a cell, with the cell's own span of time shaded.

Most cells draw one, so it has to be quick. Making a figure and finding its margins would take two
thirds of the time, so one figure with fixed margins is used again and again.
"""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from spinner.timeline.timeline import Timeline
from spinner.views.options import Window
from spinner.views.plot.axes import add_legend, add_notes, draw_time_axis, style_panel, usual_end
from spinner.views.plot.discs import DiscPlot
from spinner.views.plot.style import image, own_style

_PANELS = ("position", "speed")
_DPI = 96
_SHADE: dict[str, Any] = {"facecolor": "#fff8e6", "edgecolor": "#ecd49a"}
#: What is shown before and after the span, as a part of it. The span gets over half of the width.
_ROOM_AROUND = 0.9


class _Sheet:
    def __init__(self) -> None:
        self.figure = Figure((8, 2.95), _DPI)
        FigureCanvasAgg(self.figure)
        self._column = self.figure.subplots(len(_PANELS), sharex=True)
        for axes in self._column:
            style_panel(axes)
            axes.yaxis.set_label_coords(-0.085, 0.5)
            axes.ticklabel_format(axis="y", scilimits=(-3, 4))  # Longer labels would not fit.
            axes.yaxis.offsetText.set_fontsize(7)
            axes.set_title("", y=1)  # A fixed place, or each drawing would search for one.
        self._column[-1].xaxis.set_label_coords(0.5, -0.25)

    def draw(self, timeline: Timeline, window: Window, start: int, end: int) -> None:
        discs = DiscPlot(timeline, window)
        for axes, panel in zip(self._column, _PANELS, strict=True):
            for old in [*axes.lines, *axes.patches]:
                old.remove()
            axes.relim()
            discs.draw(axes, panel)
            axes.axvspan(start, end, zorder=0, **_SHADE)
        draw_time_axis(self._column[-1], window)
        self._show_legend([*discs.legend(), Patch(label="this cell", **_SHADE)])
        add_notes(self.figure, discs.notes)
        self.figure.subplots_adjust(0.097, 0.2 if discs.notes else 0.145, 0.985, 0.9, hspace=0.16)

    def _show_legend(self, handles: list[Artist]) -> None:
        shown = [text.get_text() for legend in self.figure.legends for text in legend.texts]
        if shown != [handle.get_label() for handle in handles]:
            self.figure.legends.clear()
            add_legend(self.figure, handles, "upper center", columns=len(handles))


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
    png = image(sheet.figure, dpi=_DPI)
    _spare.append(sheet)
    return png
