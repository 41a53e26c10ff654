"""Lines up the cells of a front end that sends one at a time.

The promise: whatever was edited and run again, the scene is what its cells give from top to bottom.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from itertools import takewhile
from math import inf

from spinner.base.diagnostics import WARNING, Diagnostic, SpinnerError, count_of
from spinner.base.display.output import Output
from spinner.scene.cell import Cell, since_reset
from spinner.scene.lineup import Failed, Lineup
from spinner.scene.place import Conclude, Place, nothing_more
from spinner.scene.walk import Cells, ReplayError, Scene, Walk

#: The text of the cells that only the history keeps. Nothing else of them is kept.
_HISTORY_BYTES = 20_000_000


class Log:
    def __init__(self, walk: Walk) -> None:
        self.walk = walk
        self.lineup = Lineup()
        #: Each cell id's position in the notebook, if the front end tells.
        self.ranks: dict[str | None, int] = {}
        self.ids_run: set[str | None] = set()
        #: By id, the name of a run that failed, so that the version before it stayed.
        self.failed_runs: dict[str | None, str] = {}
        self._order: Sequence[str] | None = None
        #: At least the size of the cells that only the history holds.
        self._history_bytes = 0

    def arrange(self, order: Sequence[str] | None, deleted: Collection[str] = ()) -> None:
        """Follow the notebook. Where its order is known, that also tells which cells are gone."""
        if order == self._order and not deleted:
            return
        self._order = order
        self.ranks = {id: rank for rank, id in enumerate(order or ())}
        failed = self.lineup.failed
        ids = {cell.id for cell in self.lineup.cells + (failed.cells if failed else ())} - {None}
        gone = ids - self.ranks.keys() if order is not None else set(deleted)

        def arranged(cells: Cells) -> Cells:
            """A cell from elsewhere stays behind the one before it."""
            ranks, rank = {}, -1
            for cell in cells:
                if cell.id not in gone:
                    rank = ranks[cell] = self.ranks.get(cell.id, rank)
            return tuple(sorted(ranks, key=ranks.__getitem__))

        history = tuple((arranged(cells), 0) for cells, _ in self.lineup.history)
        if failed and arranged(failed.cells) != failed.cells:
            failed = None
        self.lineup = Lineup(arranged(self.lineup.cells), history=history, failed=failed)

    def run(self, cell: Cell, output: Output, conclude: Conclude = nothing_more) -> None:
        """Run a cell in its place, whole or not at all."""
        self.ids_run.add(cell.id)
        previous = _with_id(self.lineup.cells, cell.id)
        self.failed_runs.pop(cell.id, None)
        if previous:  # Said first, so that it also holds after an interrupt.
            self.failed_runs[cell.id] = cell.source.name
        if cell.id and self.lineup.failed and self.lineup.failed.cells[-1].id == cell.id:
            self.lineup = self.lineup._replace(failed=None)
        place = _LogPlace(self, cell, output)
        place.edit_list()
        unchanged = place.lineup
        place.take()
        while failure := place.show(conclude).failure:
            if not place.hoist_for(failure):
                self.walk.forget(cell)
                if place.own_failure:
                    self.lineup = self.lineup._replace(failed=place.own_failure)
                raise SpinnerError(*failure.diagnostics)
        cells = place.settled()
        is_edit = not previous or previous.source.text != cell.source.text
        if is_edit and any(map(self.walk.changes_scene, filter(None, [cell, previous]))):
            self._adopt(unchanged.changed_to(cells))
        else:
            self._adopt(unchanged._replace(cells=cells))
        self.failed_runs.pop(cell.id, None)

    def _adopt(self, lineup: Lineup) -> None:
        """Take on the line-up after a run, and free what that has made useless."""
        old, self.lineup = self.lineup.cells, lineup
        staying = set(lineup.cells)
        self.walk.keep_only(staying)
        for cell in set(old) - staying:
            cell.free_trees()
            self._history_bytes += len(cell.source.text)
        if self._history_bytes > _HISTORY_BYTES:
            self._shorten_history(staying)

    def _shorten_history(self, counted: set[Cell]) -> None:
        history, self._history_bytes = self.lineup.history, 0
        for index in reversed(range(len(history))):
            size = sum(len(cell.source.text) for cell in set(history[index][0]) - counted)
            if self._history_bytes + size > _HISTORY_BYTES:
                self.lineup = self.lineup._replace(history=history[index + 1 :])
                return
            counted.update(history[index][0])
            self._history_bytes += size


class _LogPlace(Place):
    """Finds a cell's place. The log takes on its line-up only when all has gone well."""

    def __init__(self, log: Log, cell: Cell, output: Output) -> None:
        super().__init__(log.walk, cell, output)
        self.lineup = log.lineup
        self.has_fixed_order = cell.id in log.ranks
        self._log = log
        self._hoisted: set[tuple[Cell, Cell]] = set()

    def earlier(self) -> Cells:
        cells = self.lineup.cells
        return cells[: cells.index(self.cell)]

    def cells_in_view(self) -> Cells:
        cells, ranks, id = self._log.lineup.cells, self._log.ranks, self.cell.id
        return tuple(c for c in cells if id not in ranks or ranks.get(c.id, -1) <= ranks[id])

    def later(self) -> Cells:
        return self.lineup.cells[len(self.earlier()) + 1 :]

    def whole_scene(self) -> tuple[Scene, str]:
        below = tuple(takewhile(lambda cell: not cell.resets, self.later()))
        failed = next(filter(None, map(self.failed_run_of, below)), None)
        scene = self.walk.through((*self.earlier(), self.cell, *below))
        return scene, f"{failed} fails" if failed else ""

    def failed_run_of(self, cell: Cell) -> str | None:
        return None if cell is self.cell else self._log.failed_runs.get(cell.id)

    def last_failure(self) -> Failed | None:
        failed, ranks = super().last_failure(), self._log.ranks
        is_below = failed and ranks.get(failed.cells[-1].id, -1) > ranks.get(self.cell.id, inf)
        return None if is_below else failed

    def warnings(self) -> list[Diagnostic]:
        return self._missing_cells() + [
            Diagnostic(
                WARNING,
                f"{failed} failed, so the scene still has that cell's previous "
                f"version, {cell.source.name}",
                hint="Mend the cell and run it again.",
            )
            for cell in (since_reset(self.earlier()) if self._log.failed_runs else ())
            if (failed := self.failed_run_of(cell)) and self.walk.changes_scene(cell)
        ]

    def _missing_cells(self) -> list[Diagnostic]:
        ranks, first = self._log.ranks, since_reset([*self.earlier(), self.cell])[0]
        top = ranks.get(first.id, 0) if first.resets else 0
        above = list(ranks)[top : ranks.get(self.cell.id, 0)]
        if not (count := len(set(above) - self._log.ids_run)):
            return []
        message = f"the scene lacks {count_of(count, 'cell')} above, not run since the kernel began"
        hint = "Choose Run All Above. `spinner-kernel install` updates the extension, which helps."
        return [Diagnostic(WARNING, message, hint=hint)]

    def take(self) -> None:
        """Put the cell into the line-up, in place of its earlier version."""
        cell, cells, ranks = self.cell, list(self.lineup.cells), self._log.ranks
        index = len(cells)
        if old := _with_id(cells, cell.id):
            index = cells.index(old)
            del cells[index]
            if not (self.has_fixed_order or self._keeps_place(old, tuple(cells), index)):
                index = len(cells)
        elif self.has_fixed_order:
            later = (n for n, other in enumerate(cells) if ranks.get(other.id, -1) > ranks[cell.id])
            index = next(later, index)
        self.lineup = self.lineup._replace(cells=(*cells[:index], cell, *cells[index:]))

    def _keeps_place(self, old: Cell, others: Cells, index: int) -> bool:
        """Without an order, a cell that only looks gives up its place and sees everything."""
        cell, walk = self.cell, self.walk
        if not walk.changes_scene(old):
            return False
        if cell.surely_changes_scene or not cell.outline.has_code:
            return cell.surely_changes_scene
        with suppress(ReplayError):  # The run itself will mend or report that.
            for earlier in others[:index], others:
                if (changes := walk.would_change(cell, walk.through(earlier).end())) is not None:
                    return changes
        return True

    def hoist_for(self, failure: SpinnerError) -> bool:
        """Without an order, move a cell that only declares ahead of the one that needs it."""
        if self.has_fixed_order or self.cell.id is None:
            return False
        needy = failure.cell if isinstance(failure, ReplayError) else self.cell
        needs = {diagnostic.needs for diagnostic in failure.diagnostics}
        cells = list(self.lineup.cells)
        index = cells.index(needy)
        for provider in cells[index + 1 :]:
            helps = provider.outline.only_declares and self.walk.provides(provider) & needs
            if helps and (provider, needy) not in self._hoisted:
                self._hoisted.add((provider, needy))
                cells.remove(provider)
                cells.insert(index, provider)
                self.lineup = self.lineup._replace(cells=tuple(cells))
                return True
        return False

    def settled(self) -> Cells:
        """Return the cells as they are after a run that went well."""
        cell, cells = self.cell, self.lineup.cells
        index, outline = cells.index(cell), cell.outline
        if cell.resets and not (self.has_fixed_order or outline.has_code or outline.provides):
            return ()  # Cells that are now run again must join the new scene, not the old.
        if cell.resets and not cell.id:
            return cells[index:]
        return cells if cell.does_work else cells[:index] + cells[index + 1 :]


def _with_id(cells: Sequence[Cell], id: str | None) -> Cell | None:
    return next((cell for cell in cells if cell.id == id), None) if id else None
