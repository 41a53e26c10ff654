"""A cell's surroundings on a page, and what it is told of the broken cells above."""

from collections.abc import Callable

from spinner.base.diagnostics import WARNING, Diagnostic, SpinnerError, count_of, error
from spinner.base.output import Output
from spinner.engine.machine import Checkpoint, Machine
from spinner.scene.cell import Cell
from spinner.scene.cell_list import CellList
from spinner.scene.page_cell import SKIP_TAG, PageCell
from spinner.scene.surroundings import Surroundings
from spinner.scene.walk import Broken, Walk

_CELLS_NAMED = 3


class PageSurroundings(Surroundings):
    """The cells above are run only when something asks for them. `%help` does not."""

    is_on_page = True

    def __init__(self, machine: Machine, walk_here: Callable[[], Walk], output: Output) -> None:
        super().__init__(machine.beginning)
        #: Whether the cells above are being run, so that an interrupt is not this cell's fault.
        self.is_walking = False
        self._machine = machine
        self._walk_here = self._walk_past = walk_here
        self._output = output
        self._walk: Walk | None = None
        self._cell: PageCell | None = None
        self._below: list[PageCell] = []

    def hold(self, cell: PageCell, below: list[PageCell], walk_past: Callable[[], Walk]) -> None:
        """Make these the surroundings of a cell that is on the page."""
        self._cell, self._below, self._walk_past = cell, below, walk_past

    @property
    def walk(self) -> Walk:
        if not self._walk:
            self.is_walking = True
            self._walk = self._walk_here().copy()
            self.is_walking = False
        return self._walk

    @property
    def cell_list(self) -> CellList:
        return self.walk.cell_list

    def start(self) -> Checkpoint:
        if self._output.shows_views:
            for warning in _warnings(self.walk.broken):
                self._output.warn(warning)
        return self.walk.checkpoint()

    def start_afresh(self) -> None:
        self._walk = Walk(self._machine)

    def earlier(self) -> list[Cell]:
        return self.cell_list.cells

    def later(self) -> list[Cell]:
        return [cell.current for cell in self._below]

    def cells_in_view(self) -> list[Cell]:
        return self._walk_past().cell_list.cells

    def require_whole(self) -> None:
        if self._cell and self._cell.is_skipped and self._cell.current.changes_scene:
            message = f"nothing was exported, because this cell is tagged {SKIP_TAG}"
            raise error("E503", message, hint="Remove the tag, or export from another cell.")
        if not (broken := self.walk.counted_failures()):
            return
        cell, failure, _ = broken[0]
        message = f"nothing was exported, because {_title(cell)} {_trouble(broken[0])}"
        if not failure:
            raise error("E503", message, hint="Run that cell again, or mend it.")
        raise SpinnerError(Diagnostic(failure.code, message), *failure.diagnostics)


def _warnings(broken: list[Broken]) -> list[Diagnostic]:
    warnings = []
    for each in broken[:_CELLS_NAMED]:
        how = "with its last good version" if each.has_fallback else "without it"
        message = f"{_title(each.cell)} {_trouble(each)}, so this goes on {how}"
        cause = each.failure.diagnostics[0] if each.failure else None
        hint = f"There, {cause.message}." if cause else "Run that cell to try it again."
        warnings.append(Diagnostic(WARNING, message, hint=hint))
    if others := len(broken[_CELLS_NAMED:]):
        warnings.append(Diagnostic(WARNING, f"and so on, for {count_of(others, 'more cell')}"))
    return warnings


def _title(cell: PageCell) -> str:
    return f"{cell.entry.name} (`{cell.current.first_line}`)"


def _trouble(broken: Broken) -> str:
    return "fails" if broken.failure else "was interrupted"
