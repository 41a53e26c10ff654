"""Plots as cell outputs. matplotlib is imported on first use, safely from interrupts."""

from spinner.base.background_import import finish_import
from spinner.base.display.output import Bundle, picture
from spinner.timeline.timeline import Timeline
from spinner.views.options import Selection

SMALL_PLOT = "spinner.views.plot.small"


def plot(timeline: Timeline, selection: Selection) -> Bundle:
    finish_import("spinner.views.plot.figure")
    from spinner.views.plot.figure import draw
    from spinner.views.plot.style import screen_image

    png = screen_image(draw(timeline, selection))
    shown = selection.window(timeline, max(timeline.end, selection.start + 1))
    return picture(png, f"A plot of {' and '.join(selection.panels)}: {shown.description}")


def plot_of_span(timeline: Timeline, start: int, end: int) -> Bundle:
    finish_import(SMALL_PLOT)
    from spinner.views.plot.small import small_plot, window_around

    window = window_around(timeline, start, end)
    png = small_plot(timeline, window, start, end)
    return picture(png, f"A plot of position and speed: {window._replace(end=end).description}")
