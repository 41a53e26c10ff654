"""Lays out a plot: one panel per quantity, over a shared time axis."""

from typing import BinaryIO

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from spinner.timeline.timeline import Timeline
from spinner.views.description import gains_in_words, values_in_words, with_motion
from spinner.views.options import RenderContext, Selection, usual_end
from spinner.views.plot.axes import add_legend, add_notes, draw_time_axis, style_panel
from spinner.views.plot.branches import BranchPlot
from spinner.views.plot.discs import DiscPlot
from spinner.views.plot.style import image, own_style
from spinner.views.plot.values import draw_values


@own_style()
def draw(timeline: Timeline, selection: Selection) -> Figure:
    window = selection.window(timeline, usual_end(timeline))
    panels = selection.panels
    branches = BranchPlot(timeline, window.start, window.end) if "branches" in panels else None
    usual_height = 1.9 if len(panels) > 1 else 2.6
    heights = [branches.height if branches and p == "branches" else usual_height for p in panels]
    figure = Figure((8, sum(heights) + 0.65), layout="constrained")
    FigureCanvasAgg(figure)
    column = figure.subplots(len(panels), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    discs = DiscPlot(timeline, window)
    shows_discs = any(panel != "branches" and panel not in timeline.curves for panel in panels)
    notes = discs.notes if shows_discs else []
    for axes, panel in zip(column, panels, strict=True):
        style_panel(axes)
        if branches and panel == "branches":
            notes += branches.draw(axes)
        elif panel in timeline.curves:
            notes += draw_values(axes, panel, timeline.curves[panel], window, timeline.end)
        else:
            notes += discs.draw(axes, panel)
    draw_time_axis(column[-1], window)
    if shows_discs and (handles := discs.legend("gain" in panels)):
        add_legend(figure, handles, "outside upper center", columns=8)
    if notes:
        add_notes(figure, notes)
    return figure


def describe(timeline: Timeline, selection: Selection) -> str:
    """Say what the scene does. Before any time has passed, say what the discs would do."""
    is_past_end = selection.start >= timeline.end
    window = selection.window(timeline, usual_end(timeline) if is_past_end else timeline.end)
    *others, last = selection.panels
    title = f"A plot of {', '.join(others)} and {last}" if others else f"A plot of {last}"
    if timeline.curves.keys() >= set(selection.panels):
        opening = f"{title}: {window.span}."
    else:
        opening = with_motion(title, timeline, window)
    gains = gains_in_words(timeline, window) if "gain" in selection.panels else []
    values = [each for item in timeline.curves.items() for each in values_in_words(*item)]
    blocked = []
    if timeline.is_deadlocked and "branches" in selection.panels:
        blocked = BranchPlot(timeline, window.start, window.end).blocked_in_words()
    return " ".join([opening, *gains, *values, *blocked])


def write(
    file: BinaryIO, ending: str, timeline: Timeline, selection: Selection, context: RenderContext
) -> None:
    figure = draw(timeline, selection)
    file.write(image(figure, ending[1:], dpi=160, title=describe(timeline, selection)))
