"""`%play`."""

from spinner.base.background_import import finish_import
from spinner.base.display.output import CHECKED, Bundle, picture
from spinner.magics.choosing import CELL_OPTION, chosen_part, warn_of_bare_seconds
from spinner.magics.table import magic
from spinner.magics.viewing import WINDOW_OPTIONS, finished_timeline, render_context
from spinner.scene.magic import MagicLine, Role
from spinner.scene.place import Place
from spinner.timeline.timeline import Timeline
from spinner.views.description import with_motion
from spinner.views.options import OPTIONS, RenderContext, Selection
from spinner.views.stage import stage_window


@magic(
    "%play",
    "Shows the scene on the stage, with sound.",
    "%play --to 2s",
    Role.LOOKS,
    options=WINDOW_OPTIONS | CELL_OPTION | {"--mute": OPTIONS["--mute"]},
)
def play(line: MagicLine, place: Place) -> None:
    timeline = finished_timeline(place)
    selection = chosen_part(line, [], timeline)
    warn_of_bare_seconds(line, timeline.end, place.output)
    place.output.display(stage(timeline, selection, render_context(place, timeline)))
    place.has_shown_scene = True


def stage(timeline: Timeline, selection: Selection, context: RenderContext) -> Bundle:
    finish_import("spinner.views.stage.page")
    from spinner.views.stage.page import build

    built = build(timeline, selection, context._replace(note=lambda text: None))  # It shows them.
    text = "\n".join([built.description, *built.notes])
    # The notes depend on the recordings at hand.
    return {"text/html": built.html, "text/plain": text, CHECKED: {"text": built.description}}


def still_of_stage(timeline: Timeline, selection: Selection) -> Bundle:
    finish_import("spinner.views.stage.pictures")
    from spinner.views.stage.pictures import still

    window = stage_window(timeline, selection, RenderContext())
    return picture(still(timeline, window), with_motion("The stage", timeline, window))
