"""Plots as cell outputs. matplotlib is imported on first use, safely from interrupts."""

from spinner.base.background_import import finish_import
from spinner.base.output import Bundle, picture
from spinner.timeline.timeline import Timeline
from spinner.views.options import Selection

PLOTTING = "spinner.views.plot.figure"
#: What is shown before and after a span, as a part of it. The rest is for the margins.
_ROOM_AROUND = 0.9


def plot(timeline: Timeline, selection: Selection, marked: tuple[int, int] | None = None) -> Bundle:
    finish_import(PLOTTING)
    from spinner.views.plot.figure import draw
    from spinner.views.plot.style import image

    png = image(draw(timeline, selection, marked), dpi=96)
    described = selection._replace(end=None) if marked else selection
    shown = described.window(timeline, max(timeline.end, selection.start + 1))
    return picture(png, f"A plot of {' and '.join(selection.panels)}: {shown.description}")


def plot_of_span(timeline: Timeline, start: int, end: int) -> Bundle:
    """Return the small plot, of which this span gets at least half of the width."""
    finish_import(PLOTTING)
    from spinner.views.plot.figure import usual_end

    ahead = usual_end(timeline) - end
    if start == end:  # What the cell has set in motion is all that there is to see.
        return plot(timeline, Selection(start=max(0, start - ahead // 2), end=end + max(ahead, 1)), (start, end))
    room = int(_ROOM_AROUND * (end - start))
    after = min(ahead, room - min(start, room // 2))
    before = min(start, room - after)
    return plot(timeline, Selection(start=start - before, end=end + after), (start, end))
