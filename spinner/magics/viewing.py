"""What the magics that show or export the scene share."""

from spinner.scene.place import Place
from spinner.timeline.timeline import Timeline
from spinner.views.export import sample_names
from spinner.views.options import OPTIONS, RenderContext
from spinner.views.sound.finding import versions_of_samples

WINDOW_OPTIONS = {name: OPTIONS[name] for name in ("--discs", "--from", "--to")}


def finished_timeline(place: Place) -> Timeline:
    """Return the timeline for a view that takes the scene to end at this line."""
    timeline = place.timeline()
    for warning in place.machine().simulator.closing_warnings():
        place.output.warn(warning)
    return timeline


def render_context(place: Place, played: Timeline | None = None) -> RenderContext:
    """For a view with sound, give its timeline, so that its samples are recorded as read."""
    output, folder = place.output, place.cell.source.folder
    if played and (names := tuple(sample_names(played))):
        place.reads.note(versions_of_samples, folder, names)
    return RenderContext(folder, output.print, output.set_progress, output.warn, is_notebook=True)
