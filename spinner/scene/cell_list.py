"""The cells of a scene in their order, with the earlier orders that `%undo` goes back to."""

from spinner.base.diagnostics import count_of, error
from spinner.scene.cell import Cell

_UNDO_DEPTH = 50


class CellList:
    def __init__(self) -> None:
        self.cells: list[Cell] = []
        self.history: list[list[Cell]] = []

    def copy(self) -> "CellList":
        copy = CellList()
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

    def undo(self) -> None:
        if not self.history:
            raise error("E503", "there is nothing to undo")
        self.cells = self.history.pop().copy()

    def drop(self, cells: list[Cell]) -> None:
        self.remember(self.cells)
        self.cells = [cell for cell in self.cells if cell not in cells]

    def move(self, cell: Cell, to_place_of: Cell) -> None:
        self.remember(self.cells)
        index = self.cells.index(to_place_of)
        self.cells.remove(cell)
        self.cells.insert(index, cell)
