"""The cells of a scene in their order, with the earlier orders that `%undo` goes back to."""

from collections.abc import Iterable

from spinner.base.diagnostics import count_of, error
from spinner.scene.cell import Cell

_UNDO_DEPTH = 50
#: The text of the cells that only the history keeps. Nothing else of them is kept.
_HISTORY_BYTES = 20_000_000


class CellList:
    def __init__(self) -> None:
        self.cells: list[Cell] = []
        self.history: list[list[Cell]] = []
        #: At least the size of the cells that only the history holds.
        self._history_bytes = 0
        #: Whether `undo` has gone back past the last `%reset` that `add` met.
        self.has_undone_reset = False
        self._changes_since_reset = 0

    def copy(self) -> "CellList":
        copy = CellList()
        vars(copy).update(vars(self))
        copy.cells, copy.history = self.cells.copy(), self.history.copy()
        return copy

    @property
    def numbered(self) -> list[Cell]:
        """The cells that change the scene, which are those that `%scene` gives a number."""
        return [cell for cell in self.cells if cell.changes_scene]

    def by_numbers(self, numbers: list[str]) -> list[Cell]:
        cells = {str(number): cell for number, cell in enumerate(self.numbered, 1)}
        for number in numbers:
            if number not in cells:
                hint = f"The scene has {count_of(len(cells), 'cell')}. `%scene` lists them."
                raise error("E503", f"the scene has no cell number {number}", hint=hint)
        return [cells[number] for number in numbers]

    def remember(self, cells: list[Cell]) -> None:
        """Make these cells the list that the next `undo` goes back to."""
        self.history = [*self.history, cells.copy()][-_UNDO_DEPTH:]
        self._changes_since_reset += 1

    def note_departures(self, cells: Iterable[Cell]) -> None:
        """Forget the oldest changes once the cells that have left the list are too large."""
        self._history_bytes += sum(len(cell.source.text) for cell in cells)
        if self._history_bytes <= _HISTORY_BYTES:
            return
        counted, self._history_bytes = set(self.cells), 0
        for index in reversed(range(len(self.history))):
            others = set(self.history[index]) - counted
            size = sum(len(cell.source.text) for cell in others)
            if self._history_bytes + size > _HISTORY_BYTES:
                self.history = self.history[index + 1 :]
                return
            counted |= others
            self._history_bytes += size

    def add(self, cell: Cell) -> None:
        """Add a cell that has just run well at the end of the list."""
        if cell.changes_scene:
            self.remember(self.cells)
        if cell.resets:
            self.cells, self.has_undone_reset, self._changes_since_reset = [], False, 0
        if cell.has_code or cell.provides:
            self.cells = [*self.cells, cell]

    def undo(self) -> None:
        if not self.history:
            raise error("E503", "there is nothing to undo")
        self.cells = self.history.pop().copy()
        self.has_undone_reset |= self._changes_since_reset == 0
        self._changes_since_reset -= 1

    def drop(self, cells: list[Cell]) -> None:
        self.remember(self.cells)
        self.cells = [cell for cell in self.cells if cell not in cells]

    def move(self, cell: Cell, to_place_of: Cell) -> None:
        self.remember(self.cells)
        index = self.cells.index(to_place_of)
        self.cells.remove(cell)
        self.cells.insert(index, cell)
