"""`%samples`."""

from spinner.base.background_import import finish_import
from spinner.base.display.output import unchecked
from spinner.magics.table import ANY_NUMBER, magic
from spinner.magics.viewing import render_context
from spinner.scene.magic import MagicLine, Role
from spinner.scene.place import Place


@magic(
    "%samples [WORD]",
    "Lists the recordings and instruments that `setFile` can play: all of them, those with a word "
    "in their name, or those in a folder.",
    "%samples",
    Role.LOOKS,
    most=ANY_NUMBER,
)
def list_samples(line: MagicLine, place: Place) -> None:
    finish_import("spinner.views.sound.catalogue")
    from spinner.views.sound.catalogue import catalogue, version_of_catalogue

    wanted, context = " ".join(line.words), render_context(place)
    place.reads.note(version_of_catalogue, wanted, context.folder)
    place.output.display(unchecked(catalogue(wanted, context)))
