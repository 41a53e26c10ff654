"""Plots as cell outputs. matplotlib is imported on first use, safely from interrupts."""

from spinner.base.background_import import finish_import
from spinner.base.display.output import Bundle, picture
from spinner.timeline.timeline import Timeline
from spinner.views.description import with_motion
from spinner.views.options import Selection

SMALL_PLOT = "spinner.views.plot.small"


def plot(timeline: Timeline, selection: Selection) -> Bundle:
    finish_import("spinner.views.plot.figure")
    from spinner.views.plot.figure import describe, draw
    from spinner.views.plot.style import screen_image

    return picture(screen_image(draw(timeline, selection)), describe(timeline, selection))


def plot_of_span(timeline: Timeline, start: int, end: int) -> Bundle:
    finish_import(SMALL_PLOT)
    from spinner.views.plot.small import small_plot, window_around

    window = window_around(timeline, start, end)
    png = small_plot(timeline, window, start, end)
    # A cell that takes no time is seen by what it sets in motion.
    own = window._replace(start=start, end=end if end > start else window.end)
    return picture(png, with_motion("A plot of position and speed", timeline, own))
