"""`%interact`."""

from spinner.base.arguments import Option
from spinner.base.background_import import finish_import
from spinner.magics.choosing import CELL_OPTION
from spinner.magics.table import ANY_NUMBER, magic
from spinner.magics.viewing import WINDOW_OPTIONS
from spinner.scene.magic import MagicLine, Role
from spinner.scene.place import Place
from spinner.views.options import OPTIONS, PANELS

_VIEW_OPTIONS = {
    "--play": Option("", "show the stage, which plays on while the sliders move"),
    "--plot": Option("NAME", "also draw this global, which would otherwise get a slider"),
    "--mute": OPTIONS["--mute"],
}


@magic(
    "%interact NAME[=LOW:HIGH[:STEP]] … [PLOT …]",
    "Gives sliders and checkboxes for the initial values of globals, with a plot or the stage as "
    "a preview.",
    "%interact RATE=100:1000:50 mirrored",
    Role.LOOKS,
    fewest=1,
    most=ANY_NUMBER,
    options=WINDOW_OPTIONS | CELL_OPTION | _VIEW_OPTIONS,
    offers=PANELS,
)
def interact(line: MagicLine, place: Place) -> None:
    finish_import("spinner.magics.preview")  # It needs ipywidgets, which is slow to import.
    from spinner.magics.preview import Preview

    known = place.machine().environment.variables
    types = [known[name].type for word in line.words if (name := word.partition("=")[0]) in known]
    preview = place.output.lasting((line.span.text, *types), Preview)
    preview.follow(line, place)
    preview.show(place.output)
    place.has_shown_scene = True
