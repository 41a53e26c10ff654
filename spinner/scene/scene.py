"""A scene that is told of its cells one run at a time.

The promise: whatever was edited and run again, the scene is what its cells give from top to bottom.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from itertools import takewhile
from operator import attrgetter, indexOf

from spinner.base.diagnostics import WARNING, Diagnostic, SpinnerError, count_of
from spinner.base.output import Output
from spinner.engine.machine import Checkpoint, Machine
from spinner.scene.cell import Cell, LastRun, since_reset
from spinner.scene.cell_list import CellList
from spinner.scene.parts import Part
from spinner.scene.replay import Replayer, ReplayError, would_change
from spinner.scene.run import Conclude, Run, nothing_more
from spinner.scene.surroundings import Surroundings


class Scene:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.replayer = Replayer(machine)
        #: Never changed in place: a run works on a copy, which takes its place when all went well.
        self.cell_list = CellList()
        #: Each cell id's position in the notebook, if the front end tells.
        self.ranks: dict[str | None, int] = {}
        self.ids_run: set[str | None] = set()
        self._order: Sequence[str] | None = None

    @property
    def cells(self) -> list[Cell]:
        return self.cell_list.cells

    def arrange(self, order: Sequence[str] | None, deleted: Collection[str] = ()) -> None:
        """Follow the notebook. Where its order is known, that also tells which cells are gone."""
        if order == self._order and not deleted:
            return
        self._order = None if order is None else list(order)
        self.ranks = {id: rank for rank, id in enumerate(order or ())}
        ids = {cell.id for cell in self.cells} - {None}
        gone = ids - self.ranks.keys() if order is not None else set(deleted)
        arranged = self.cell_list.copy()
        arranged.cells, *arranged.history = (
            self._in_order([cell for cell in cells if cell.id not in gone])
            for cells in [self.cells, *self.cell_list.history]
        )
        self.cell_list = arranged

    def _in_order(self, cells: list[Cell]) -> list[Cell]:
        """Sort by the notebook's order. A cell from elsewhere stays behind the one before it."""
        ranks, rank = {}, -1
        for cell in cells:
            rank = ranks[cell] = self.ranks.get(cell.id, rank)
        return sorted(cells, key=ranks.__getitem__)

    def run(self, cell: Cell, output: Output, conclude: Conclude = nothing_more) -> None:
        """Run a cell in its place, whole or not at all."""
        self.ids_run.add(cell.id)
        previous = _with_id(self.cells, cell.id)
        if previous:
            # Said first, so that it also holds after an interrupt. Success replaces `previous`.
            previous.failed_version = cell.source.name
        surroundings = _SceneSurroundings(self, cell)
        run = Run(self.machine, cell, surroundings, output)
        parts = cell.parse()
        run.edit_list(parts)
        surroundings.take()
        while not _try(run, parts, surroundings, conclude):
            parts = cell.parse()
        if run.before and run.so_far:
            cell.last_run = LastRun(run.before, run.so_far)
        conclude(run, None)
        self._adopt(surroundings.settled(previous), cell)
        if previous:
            previous.failed_version = None

    def _adopt(self, cell_list: CellList, cell: Cell) -> None:
        """Take on the list after a cell's run, and free what that has made useless."""
        old, new = self.cells, cell_list.cells
        self.cell_list = cell_list
        if new[: len(old)] == old:
            return
        if old[:-1] == new[:-1]:  # The usual case, which must not cost more in a long notebook.
            gone = set(old[-1:])
        else:
            gone = set(old) - set(new)
            self.replayer.forget()
        for each in gone:
            each.forget_run()
        if cell.changes_scene and cell in new:
            for later in takewhile(lambda each: not each.resets, new[new.index(cell) + 1 :]):
                later.last_run = None
        cell_list.note_departures(gone)

    def at_end(self) -> Machine:
        self.machine.go_to(self.replayer.catch_up(self.cells))
        return self.machine


def _try(
    run: Run, parts: list[Part], surroundings: "_SceneSurroundings", conclude: Conclude
) -> bool:
    """Run the parts. Return False if the cells were reordered, so that it must start over."""
    try:
        run.run(parts)
    except SpinnerError as failure:
        if surroundings.hoist_for(failure):
            return False
        conclude(run, failure)
        raise
    return True


class _SceneSurroundings(Surroundings):
    """Finds a cell's place in a copy of the scene's list."""

    def __init__(self, scene: Scene, cell: Cell) -> None:
        super().__init__(scene.machine.beginning)
        self._cell_list = scene.cell_list.copy()
        self.has_fixed_order = cell.id in scene.ranks
        self._scene = scene
        self._cell = cell
        self._cells_before_run: list[Cell] = []
        self._hoisted: set[tuple[Cell, Cell]] = set()

    @property
    def cell_list(self) -> CellList:
        return self._cell_list

    def start(self) -> Checkpoint:
        return self._scene.replayer.catch_up(self.earlier())

    def earlier(self) -> list[Cell]:
        cells = self.cell_list.cells
        return cells[: cells.index(self._cell)]

    def later(self) -> list[Cell]:
        cells = self.cell_list.cells
        return cells[cells.index(self._cell) + 1 :]

    def cells_in_view(self) -> list[Cell]:
        cells, ranks, id = self._scene.cells, self._scene.ranks, self._cell.id
        return [c for c in cells if ranks.get(c.id, -1) <= ranks[id]] if id in ranks else cells

    def warnings(self) -> list[Diagnostic]:
        return self._missing_cells() + [
            Diagnostic(
                WARNING,
                f"{cell.failed_version} failed, so the scene still has that cell's previous "
                f"version, {cell.source.name}",
                hint="Mend the cell and run it again.",
            )
            for cell in since_reset(self.earlier())
            if cell.failed_version and cell.changes_scene
        ]

    def _missing_cells(self) -> list[Diagnostic]:
        ranks, earlier = self._scene.ranks, since_reset([*self.earlier(), self._cell])
        top = ranks.get(earlier[0].id, 0) if earlier[0].resets else 0
        above = list(ranks)[top : ranks.get(self._cell.id, 0)]
        if not (count := len(set(above) - self._scene.ids_run)):
            return []
        message = f"the scene lacks {count_of(count, 'cell')} above, not run since the kernel began"
        hint = "Choose Run All Above. `spinner-kernel install` updates the extension, which helps."
        return [Diagnostic(WARNING, message, hint=hint)]

    def take(self) -> None:
        """Put the cell into the list, in place of its earlier version."""
        cell, cells = self._cell, self.cell_list.cells
        self._cells_before_run = cells.copy()
        index = len(cells)
        if old := _with_id(cells, cell.id):
            index = cells.index(old)
            cells.remove(old)
        if self.has_fixed_order and not old:
            ranks = self._scene.ranks
            later = (n for n, other in enumerate(cells) if ranks.get(other.id, -1) > ranks[cell.id])
            index = next(later, len(cells))
        elif old and not self._keeps_place(old, index):
            index = len(cells)
        cells.insert(index, cell)

    def _keeps_place(self, old: Cell, index: int) -> bool:
        """Without an order, a cell that now only looks gives up its place and sees everything."""
        cell, cells, scene = self._cell, self.cell_list.cells, self._scene
        if self.has_fixed_order or not old.changes_scene:
            return self.has_fixed_order
        if cell.changes_scene or not cell.has_code:
            return cell.changes_scene
        with suppress(ReplayError):  # The run itself will mend or report that.
            for earlier in cells[:index], cells:
                changes = would_change(scene.machine, cell, scene.replayer.catch_up(earlier))
                if changes is not None:
                    return changes
        return True

    def hoist_for(self, failure: SpinnerError) -> bool:
        """Without an order, move a cell that only declares ahead of the one that needs it."""
        if self.has_fixed_order or self._cell.id is None:
            return False
        needy = failure.cell if isinstance(failure, ReplayError) else self._cell
        needs = {diagnostic.needs for diagnostic in failure.diagnostics}
        cells = self.cell_list.cells
        index = cells.index(needy)
        for provider in cells[index + 1 :]:
            helps = provider.only_declares and provider.provides & needs
            if helps and (provider, needy) not in self._hoisted:
                self._hoisted.add((provider, needy))
                cells.remove(provider)
                cells.insert(index, provider)
                return True
        return False

    def settled(self, previous: Cell | None) -> CellList:
        """Return the list as it is after a run that went well."""
        cell, cell_list = self._cell, self.cell_list
        if cell.resets and not (self.has_fixed_order or cell.has_code or cell.provides):
            cell_list.cells = []  # Or the cells that are run again next would stay behind it.
        elif cell.resets and not cell.id:
            del cell_list.cells[: cell_list.cells.index(cell)]
        elif not cell.has_code and not cell.changes_scene:
            cell_list.cells.remove(cell)
        is_edit = not previous or previous.source.text != cell.source.text
        if is_edit and (cell.changes_scene or (previous and previous.changes_scene)):
            cell_list.remember(self._cells_before_run)
        return cell_list


def _with_id(cells: Sequence[Cell], id: str | None) -> Cell | None:
    with suppress(ValueError):
        return cells[indexOf(map(attrgetter("id"), cells), id)] if id else None
    return None
