"""What a cell's run may know about the cells around it."""

from spinner.base.diagnostics import Diagnostic
from spinner.engine.machine import Checkpoint
from spinner.scene.cell import Cell
from spinner.scene.cell_list import CellList


class Surroundings:
    """These know only a checkpoint. A scene and a page each have a kind that knows more."""

    #: Whether the front end decides the order, so that `%move` cannot.
    has_fixed_order = False
    #: Whether the list is what the page says, so that only editing the page changes it.
    is_on_page = False

    def __init__(self, before: Checkpoint) -> None:
        self._before = before

    @property
    def cell_list(self) -> CellList:
        """The list that the cell joins. `%undo`, `%drop` and `%move` edit it."""
        return CellList()

    def start(self) -> Checkpoint:
        """Return the state before the cell, replaying the earlier cells if they need it."""
        return self._before

    def start_afresh(self) -> None:
        """Learn that the cell has come to a `%reset`."""

    def earlier(self) -> list[Cell]:
        return []

    def later(self) -> list[Cell]:
        """Return the cells below, which need not have run or even been read."""
        return []

    def cells_in_view(self) -> list[Cell]:
        """Return the scene down to this cell as it is by now, long after the cell's run."""
        return []

    def warnings(self) -> list[Diagnostic]:
        """Return what whoever looks at the scene from here should know."""
        return []

    def require_whole(self) -> None:
        """Raise if the scene is not what the cells above say, so that it must not be exported."""
