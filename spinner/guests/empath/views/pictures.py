"""The diagram and the plot as outputs."""

from spinner.base.diagnostics import count_of
from spinner.base.display.output import Bundle, picture
from spinner.guests.empath import tree
from spinner.guests.empath.creature import Path
from spinner.guests.empath.history import LifeHistory
from spinner.guests.empath.views import diagram, life
from spinner.guests.empath.views.layout import lay_out
from spinner.guests.empath.views.looks import DPI
from spinner.views.plot.style import image, own_style

_MOST_PARTS = 150
_MOST_PIXELS = 10_000_000


@own_style()
def diagram_of(path: Path) -> Bundle | None:
    """Return the diagram with this path marked, unless the entity has no states."""
    entity = path[0]
    if not entity.inner:
        return None
    placed = lay_out(entity) if _count_parts(entity) <= _MOST_PARTS else None
    if not placed or placed.boxes[0].right * placed.boxes[0].bottom > _MOST_PIXELS:
        return {"text/plain": "There are too many states and transitions for a diagram."}
    png = image(diagram.draw(placed, path), dpi=DPI)
    return picture(png, f"A state diagram, in {'/'.join(state.name for state in path)}")


def plot_of(history: LifeHistory) -> Bundle | None:
    """Return the plot, unless there is nothing to plot."""
    entity = history.program.entity
    if not (entity.inner or history.plotted):
        return None
    ticks = count_of(history.moments[-1].tick + 1, "tick")
    return picture(image(life.draw(history), dpi=DPI), f"A plot of {entity.name}'s life: {ticks}")


def _count_parts(entity: tree.State) -> int:
    return sum(len(state.inner) + len(state.wildcards + state.exits) for state in entity.walk())
