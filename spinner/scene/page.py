"""A notebook that is known whole. The kernel and `spinner compile` both run notebooks so.

The promise: a cell runs on the scene that the cells above it give as they stand now.
"""

from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.disk.reads import Reads
from spinner.base.display.output import Output
from spinner.base.source import Source
from spinner.engine.machine import Machine
from spinner.scene.cell import Cell, Written
from spinner.scene.lineup import INTERRUPTED, Broken, Lineup, failed_run
from spinner.scene.magic import Magics
from spinner.scene.place import Place
from spinner.scene.walk import Scene, Walk


class Passed(NamedTuple):
    """What the cells down to some place on the page give."""

    lineup: Lineup
    #: Also what the cells that failed have read.
    reads: Reads
    #: Why the last cell is left out, if it is.
    failure: SpinnerError | None = None


class Page:
    """Decides which cells make the scene: by their tags, their failures and the list's magics."""

    def __init__(self, machine: Machine, magics: Magics, folder: Path = Path()) -> None:
        self.walk = Walk(machine)
        self.written: list[Written] = []
        self.cells: list[Cell] = []
        #: The ids of the cells whose text is only being typed, and must not become a stand-in.
        self.drafts: Collection[str | None] = ()
        self._magics = magics
        self._folder = folder
        #: By id, the version that last ran well. It stands in while the present one is broken.
        self._good: dict[str | None, Cell] = {}
        # Where the last pass began and ended, so that the next can go on from there.
        self._paused: tuple[int, int, set[Cell], Passed] | None = None

    def update(self, written: Iterable[Written]) -> None:
        """Learn what the page's code cells say now. This runs nothing."""
        written = list(written)
        if written == self.written:
            return
        if self._paused and written[: self._paused[1]] != self.written[: self._paused[1]]:
            self._paused = None
        known = {each.id: (each, cell) for each, cell in zip(self.written, self.cells, strict=True)}
        self.cells = [self._version(each, *known.pop(each.id, (None, None))) for each in written]
        self.written = written
        for id in known:
            self._good.pop(id, None)
        self.walk.keep_only({*self.cells, *self._good.values()})

    def _version(self, new: Written, old: Written | None, cell: Cell | None) -> Cell:
        if cell and new == old:
            return cell
        if not (cell and old and new.text == old.text):
            if cell:
                cell.source.is_outdated = True
            cell = Cell(Source("", new.text, self._folder, new.first_line), self._magics, new.id)
        for version in cell, self.last_good(cell):
            version.source.name, version.source.heading = new.name, new.heading
            version.tags = new.tags
        return cell

    def index_of(self, id: str | None) -> int | None:
        return next((index for index, cell in enumerate(self.cells) if cell.id == id), None)

    def last_good(self, cell: Cell) -> Cell:
        """Return the version of a cell that last ran well, or else the cell itself."""
        return self._good.get(cell.id, cell)

    def note_good(self, cell: Cell) -> None:
        """Make this version the stand-in for its cell."""
        if cell.id in self.drafts:
            return
        if (old := self._good.pop(cell.id, cell)) is not cell:
            self.walk.forget(old)
        if cell.id is not None and cell.may_matter_below:  # An empty cell stands in for nothing.
            self._good[cell.id] = cell

    def may_be_limited(self, index: int) -> bool:
        """Say whether a cell above this index might change a limit. This runs nothing."""
        above = self.cells[:index]
        return any(cell.mentions_limit for cell in [*above, *map(self.last_good, above)])

    # Going down the page

    def down_to(self, index: int) -> Passed:
        """Go past the cells before this index, without showing anything."""
        needs_all = any(cell.edits_list for cell in self.cells[index : index + 1])
        top = 0 if needs_all else self._last_reset(index, self._resets_well) or 0
        stuck = self.walk.stuck.copy()
        start, passed = top, Passed(Lineup(), Reads())
        if self._paused:
            old_top, stop, old_stuck, old = self._paused
            if (old_top, old_stuck) == (top, stuck) and stop <= index and old.reads.is_current:
                start, passed = stop, old
        for cell in self.cells[start:index]:
            passed = self._past(cell, passed)
        self._paused = top, index, stuck, passed
        return passed

    def scene_before(self, index: int) -> Scene:
        return self.walk.through(self.down_to(index).lineup.cells)

    def past(self, index: int) -> Passed:
        """Go past the cell at this index, and past those above only if it needs them."""
        cell = self.cells[index]
        is_alone = cell.resets and not cell.edits_list
        return self._past(cell, Passed(Lineup(), Reads()) if is_alone else self.down_to(index))

    def _past(self, cell: Cell, above: Passed) -> Passed:
        """Add a cell to the line-up, or its last good version, or nothing."""
        if cell.is_skipped:
            return Passed(above.lineup, above.reads)
        passed = self._with(cell, above)
        lineup, reads, failure = passed
        if not failure:
            self.note_good(cell)
            if cell.resets:  # The `%reset` of a stand-in does not excuse the failures above it.
                lineup = lineup._replace(excused=len(lineup.all_broken))
        elif failure is INTERRUPTED or not cell.may_fail:
            if (good := self.last_good(cell)) is not cell:
                lineup, reads, _ = passed = self._with(good, passed)
            broken = Broken(cell, failure, has_stand_in=not passed.failure)
            lineup = lineup._replace(all_broken=(*lineup.all_broken, broken))
        if failure and (failed := failed_run((*above.lineup.cells, cell), failure)):
            lineup = lineup._replace(failed=failed)
        return Passed(lineup, reads, failure)

    def _with(self, cell: Cell, above: Passed) -> Passed:
        """Return the line-up with this cell, or without it if it fails or is stuck."""
        lineup, reads = above.lineup, above.reads
        try:
            if cell.edits_list or cell.outline.failure:
                place = Place(self.walk, cell, Output())
                place.lineup = lineup
                place.edit_list()
                lineup = place.lineup
            if not cell.does_work:
                return Passed(lineup, reads)
            cells = () if cell.resets else lineup.cells
            scene = self.walk.through(cells)
            reads = reads.joined(scene.reads)
            before = self.walk.start_of(cell, scene)
            if cell in self.walk.stuck and not self.walk.known(cell, before):
                return Passed(above.lineup, reads, INTERRUPTED)
            outcome = self.walk.outcome(cell, before)
            reads = reads.joined(outcome.reads)
            outcome.end()
        except SpinnerError as failure:
            return Passed(above.lineup, reads, SpinnerError(*failure.diagnostics))
        cells = (*cells, cell) if cell.outline.has_code or cell.outline.provides else cells
        changes = outcome.findings.changes_scene
        return Passed(lineup.changed_to(cells) if changes else lineup._replace(cells=cells), reads)

    # Where scenes begin and end

    def first_dependency(self, index: int, visitor: Cell | None = None) -> int | None:
        """Return the index of the first cell that a cell's output can depend on.

        None means all the cells above, and any that is put above those. This runs nothing, so a
        `%reset` above counts only once its cell has run well. A `visitor` is not on the page, but
        stands before the cell at this index.
        """
        cell = visitor or self.cells[index]
        if cell.edits_list:
            return None
        if cell.resets and cell.outline.starts_with_reset:
            return index
        if cell.computes and not self.may_be_limited(index):
            return index
        return self._last_reset(index, self.walk.has_run_well)

    def _last_reset(self, index: int, works: Callable[[Cell], bool]) -> int | None:
        """Return the nearest cell before this index whose `%reset` hides all the cells above it."""
        for at in reversed(range(index)):
            cell = self.cells[at]
            if cell.edits_list and not cell.is_skipped:
                return None  # `%undo` can go back past a `%reset`.
            if cell.resets and not cell.is_skipped and works(cell):
                return at
        return None

    def _resets_well(self, cell: Cell) -> bool:
        """Say whether a cell starts a scene, by running it if need be. A failing one does not."""
        if cell.is_skipped or not cell.resets:
            return False
        return not self._past(cell, Passed(Lineup(), Reads())).failure

    def scene_around(self, index: int) -> range:
        """Return the indices of the cells of the scene that holds this one."""

        def begins(at: int) -> bool:
            cell = self.cells[at]
            if self._resets_well(cell):
                return True
            good = self.last_good(cell)
            may_stand_in = good is not cell and not (cell.may_fail or cell.is_skipped)
            return may_stand_in and good.resets and self.past(at).failure is not None

        count = len(self.cells)
        start = next(filter(begins, reversed(range(min(index + 1, count)))), 0)
        return range(start, next(filter(begins, range(index + 1, count)), count))
