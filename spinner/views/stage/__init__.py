"""The discs as the installation shows them: animated in a browser, or as pictures."""

from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Selection, Window

_MOST_DISCS = 100


def stage_window(timeline: Timeline, selection: Selection, context: RenderContext) -> Window:
    """Return what the stage shows. Before any time has passed, that is what the discs would do."""
    window = selection.window(timeline, timeline.end or min(timeline.settled, 60_000) or 1000)
    if not window.discs:
        context.note("The scene has no discs yet. Begin with createDiscs(6);")
    if len(window.discs) > _MOST_DISCS:
        context.note(f"These are the first {_MOST_DISCS} discs. Choose others with --discs.")
    return window._replace(discs=window.discs[:_MOST_DISCS])
