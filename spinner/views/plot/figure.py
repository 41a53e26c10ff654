"""Lays out a plot: one panel per quantity, over a shared time axis."""

from typing import BinaryIO

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from spinner.timeline.timeline import Timeline
from spinner.views.description import gains_in_words, with_motion
from spinner.views.options import RenderContext, Selection
from spinner.views.plot.axes import add_legend, add_notes, draw_time_axis, style_panel, usual_end
from spinner.views.plot.branches import BranchPlot
from spinner.views.plot.discs import DiscPlot
from spinner.views.plot.style import image, own_style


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
    notes = discs.notes
    for axes, panel in zip(column, panels, strict=True):
        style_panel(axes)
        if branches and panel == "branches":
            notes += branches.draw(axes)
        else:
            notes += discs.draw(axes, panel)
    draw_time_axis(column[-1], window)
    if panels != ("branches",) and (handles := discs.legend("gain" in panels)):
        add_legend(figure, handles, "outside upper center", columns=8)
    if notes:
        add_notes(figure, notes)
    return figure


def describe(timeline: Timeline, selection: Selection) -> str:
    """Say what the scene does. Before any time has passed, say what the discs would do."""
    is_past_end = selection.start >= timeline.end
    window = selection.window(timeline, usual_end(timeline) if is_past_end else timeline.end)
    motion = with_motion(f"A plot of {' and '.join(selection.panels)}", timeline, window)
    gains = gains_in_words(timeline, window) if "gain" in selection.panels else []
    return " ".join([motion, *gains])


def write(
    file: BinaryIO, ending: str, timeline: Timeline, selection: Selection, context: RenderContext
) -> None:
    figure = draw(timeline, selection)
    file.write(image(figure, ending[1:], dpi=160, title=describe(timeline, selection)))
