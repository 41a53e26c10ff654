"""The cells that make a scene, in their order, with the orders that `%undo` goes back to."""

from typing import NamedTuple

from spinner.base.diagnostics import Diagnostic, SpinnerError, error
from spinner.scene.cell import Cell
from spinner.scene.walk import Cells

_UNDO_DEPTH = 50

#: The failure of a cell that the user has interrupted.
INTERRUPTED = error("E503", "it was interrupted", hint="Run that cell again, or mend it.")


class Broken(NamedTuple):
    """A cell of the page that is not in the line-up as it stands."""

    cell: Cell
    failure: SpinnerError
    has_stand_in: bool

    @property
    def trouble(self) -> str:
        return f"{self.cell.title} {'was interrupted' if self.failure is INTERRUPTED else 'fails'}"


class Failed(NamedTuple):
    """A run that an error stopped. A trace can follow it up to there."""

    #: The cell that failed is the last.
    cells: Cells
    error: Diagnostic


def failed_run(cells: Cells, failure: SpinnerError) -> Failed | None:
    """Return None for an error that was found before anything ran."""
    first = failure.diagnostics[0]
    return None if first.time is None else Failed(cells, first)


class Lineup(NamedTuple):
    cells: Cells = ()
    all_broken: tuple[Broken, ...] = ()
    #: How many of those stand before a `%reset`, and so do no harm.
    excused: int = 0
    #: The earlier values of `cells` and `excused`, with the latest last.
    history: tuple[tuple[Cells, int], ...] = ()
    #: The latest run that failed, unless the scene has changed since.
    failed: Failed | None = None

    @property
    def broken(self) -> tuple[Broken, ...]:
        return self.all_broken[self.excused :]

    def changed_to(self, cells: Cells) -> "Lineup":
        """Return the line-up with other cells, as a change that `undone` takes back."""
        history = (*self.history, (self.cells, self.excused))[-_UNDO_DEPTH:]
        return self._replace(cells=cells, history=history, failed=None)

    def undone(self) -> "Lineup":
        if not self.history:
            raise error("E503", "there is nothing to undo")
        cells, excused = self.history[-1]
        return self._replace(cells=cells, excused=excused, history=self.history[:-1], failed=None)
