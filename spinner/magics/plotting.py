"""`%plot`."""

from spinner.base.arguments import Arguments, Option
from spinner.base.diagnostics import error
from spinner.base.disk.paths import user_path
from spinner.base.units import format_time
from spinner.magics.choosing import CELL_OPTION, chosen_part, warn_of_bare_seconds
from spinner.magics.table import ANY_NUMBER, magic
from spinner.magics.values import add_curves, values_among
from spinner.magics.viewing import WINDOW_OPTIONS, render_context
from spinner.scene.magic import MagicLine, Role
from spinner.scene.place import Place
from spinner.tracing.subject import subject_at
from spinner.views.export import export
from spinner.views.options import PANELS
from spinner.views.plot.bundle import plot


def _role(arguments: Arguments) -> Role:
    if "--save" in arguments.options:
        return Role.ACTS
    return Role.TRACES if values_among(arguments.words) else Role.LOOKS


@magic(
    "%plot " + " ".join(f"[{panel}]" for panel in PANELS) + ' [NAME …] ["EXPRESSION" …]',
    "Draws the scene so far: position and speed, or the plots, variables and expressions that you "
    "name.",
    "%plot speed --discs 1,2 --from 0.5s",
    _role,
    most=ANY_NUMBER,
    options=WINDOW_OPTIONS
    | CELL_OPTION
    | {"--save": Option("FILE", "also write the plot to a .png or .svg file")},
    offers=PANELS,
)
def show_plot(line: MagicLine, place: Place) -> None:
    subject = subject_at(line, place) if values_among(line.words) else None
    timeline = subject.timeline() if subject and subject.error else place.timeline()
    selection = chosen_part(line, line.words, timeline)
    warn_of_bare_seconds(line, timeline.end, place.output)
    if subject:
        add_curves(timeline, selection, subject, line, place.reads)
    if subject and subject.error:
        place.output.tell(f"This plot goes up to the error at {format_time(subject.end)}.")
    if "--save" in line.options:
        path = user_path(line.options["--save"])
        if path.suffix.lower() not in (".png", ".svg"):
            raise error("E503", f"a plot is saved as .png or .svg, which `{path}` is not")
        export(timeline, path, selection, render_context(place))
        place.output.tell(f"Wrote {path}")
    place.output.display(plot(timeline, selection))
    place.has_shown_scene = True
