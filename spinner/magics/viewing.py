"""What the magics that show or export the scene share."""

from spinner.scene.run import Run
from spinner.timeline.timeline import Timeline
from spinner.views.options import OPTIONS, RenderContext

WINDOW_OPTIONS = {name: OPTIONS[name] for name in ("--discs", "--from", "--to")}


def finished_timeline(run: Run) -> Timeline:
    """Return the timeline for a view that takes the scene to end at this line."""
    timeline = run.timeline()
    for warning in run.machine().simulator.closing_warnings():
        run.output.warn(warning)
    return timeline


def render_context(run: Run) -> RenderContext:
    output = run.output
    return RenderContext(
        run.cell.source.folder, output.print, output.set_progress, output.warn, is_notebook=True
    )
