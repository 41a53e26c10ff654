"""`%interact`."""

from spinner.base.background_import import finish_import
from spinner.magics.table import ANY_NUMBER, magic
from spinner.magics.viewing import WINDOW_OPTIONS
from spinner.scene.magic import MagicLine, Role
from spinner.scene.run import Run


@magic(
    "%interact NAME[=LOW:HIGH[:STEP]] …",
    "Gives sliders and checkboxes for the initial values of globals, as a preview.",
    "%interact RATE=100:1000:50 mirrored",
    Role.LOOKS,
    fewest=1,
    most=ANY_NUMBER,
    options=WINDOW_OPTIONS,
)
def interact(line: MagicLine, run: Run) -> None:
    finish_import("spinner.magics.sliders")  # It needs ipywidgets, which is slow to import.
    from spinner.magics.sliders import Preview

    preview = Preview(line, run)
    run.output.when_replaced(preview.close)
    run.output.display(preview.bundle)
    run.has_shown_scene = True
