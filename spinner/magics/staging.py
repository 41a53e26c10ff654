"""`%play`."""

from spinner.base.background_import import finish_import
from spinner.magics.table import magic
from spinner.magics.viewing import WINDOW_OPTIONS, finished_timeline, render_context
from spinner.scene.magic import MagicLine, Role
from spinner.scene.run import Run
from spinner.views.options import OPTIONS, select


@magic(
    "%play",
    "Shows the scene on the stage, with sound.",
    "%play --to 2s",
    Role.LOOKS,
    options=WINDOW_OPTIONS | {"--mute": OPTIONS["--mute"]},
)
def play(line: MagicLine, run: Run) -> None:
    selection, timeline = select([], line.options), finished_timeline(run)
    finish_import("spinner.views.stage.page")
    from spinner.views.stage.page import build

    # The stage shows its own notes.
    stage = build(timeline, selection, render_context(run)._replace(note=lambda text: None))
    run.output.display({"text/html": stage.html, "text/plain": stage.text})
    run.has_shown_scene = True
