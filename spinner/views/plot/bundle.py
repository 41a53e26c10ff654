"""Plots as cell outputs. matplotlib is imported on first use, safely from interrupts."""

from spinner.base.background_import import finish_import
from spinner.base.output import Bundle, picture
from spinner.timeline.timeline import Timeline
from spinner.views.options import Selection

PLOTTING = "spinner.views.plot.figure"


def plot(timeline: Timeline, selection: Selection, marked: tuple[int, int] | None = None) -> Bundle:
    finish_import(PLOTTING)
    from spinner.views.plot.figure import draw
    from spinner.views.plot.style import image

    png = image(draw(timeline, selection, marked), dpi=96)
    shown = selection.window(timeline, max(timeline.end, selection.start + 1))
    return picture(png, f"A plot of {' and '.join(selection.panels)}: {shown.description}")
