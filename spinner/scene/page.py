"""A scene that is told its whole page. The kernel and `spinner compile` both run notebooks so.

The promise: a cell runs on the scene that the cells above it give as they stand now.
"""

from collections.abc import Iterable
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.output import Output
from spinner.engine.machine import Machine
from spinner.scene.cell import LastRun
from spinner.scene.magic import Magics, Role
from spinner.scene.page_cell import Entry, PageCell
from spinner.scene.page_surroundings import PageSurroundings
from spinner.scene.run import Conclude, Run, nothing_more
from spinner.scene.walk import Walk, note_interrupt


class _Paused(NamedTuple):
    """A walk from the cell at `top` that has passed the cells before `stop`."""

    walk: Walk
    top: int
    stop: int


class Page:
    def __init__(self, machine: Machine, magics: Magics, folder: Path = Path()) -> None:
        self.machine = machine
        self.cells: list[PageCell] = []
        self._magics = magics
        self._folder = folder
        # So that a notebook which runs downwards is not walked from its top for every cell.
        self._paused: _Paused | None = None

    def update(self, entries: Iterable[Entry]) -> None:
        """Learn what the page says now. This runs nothing."""
        old = [(cell, cell.entry) for cell in self.cells]
        known = {cell.entry.id: cell for cell in self.cells}
        cells = []
        for entry in entries:
            cell = known.pop(entry.id, None) or PageCell(entry, self._magics, self._folder)
            if cell.entry != entry:
                cell.update(entry)
            cells.append(cell)
        self.cells = cells
        passed = self._paused.stop if self._paused else 0
        if old[:passed] != [(cell, cell.entry) for cell in cells[:passed]]:
            self._paused = None

    def index_of(self, id: str | None) -> int | None:
        return next((n for n, cell in enumerate(self.cells) if cell.entry.id == id), None)

    def walk_to(self, index: int) -> Walk:
        """Return the scene that the cells before this index give. It must not be changed."""
        top = self._top_of_scene(index)
        paused, self._paused = self._paused, None
        if not paused or not _can_go_on(paused, top, index):
            paused = _Paused(Walk(self.machine), top, top)
        for cell in self.cells[paused.stop : index]:
            paused.walk.go_past(cell)
        self._paused = paused._replace(stop=index)
        return paused.walk

    def _top_of_scene(self, index: int) -> int:
        """Return the cell above which nothing matters to the one at this index."""
        if index < len(self.cells) and self.cells[index].edits_list:
            return 0
        for top in reversed(range(index)):
            if self.cells[top].edits_list:
                return 0
            if self._starts_scene(self.cells[top]):
                return top
        return 0

    def _starts_scene(self, cell: PageCell) -> bool:
        if not cell.resets:
            return False
        walk = Walk(self.machine)
        return walk.go_past(cell) is None and not walk.broken

    def start_of_scene(self, index: int) -> int:
        """Return the index of the first cell of the scene that holds this one."""
        above = reversed(range(min(index + 1, len(self.cells))))
        return next((each for each in above if self._seems_to_start_scene(self.cells[each])), 0)

    def end_of_scene(self, index: int) -> int:
        """Return the index after the last cell of the scene that holds this one."""
        below = range(index + 1, len(self.cells))
        starts = (each for each in below if self._seems_to_start_scene(self.cells[each]))
        return next(starts, len(self.cells))

    def _seems_to_start_scene(self, cell: PageCell) -> bool:
        """Also count a broken cell whose last good version stands in for it."""
        if self._starts_scene(cell):
            return True
        is_broken = not (cell.may_fail or cell.is_skipped or cell.last_good is cell.current)
        return is_broken and cell.last_good is not None and cell.last_good.resets

    def failure_of(self, index: int) -> SpinnerError | None:
        """Return why a cell is not part of the scene, without showing anything."""
        cell = self.cells[index]
        is_alone = cell.resets and not cell.edits_list
        return (Walk(self.machine) if is_alone else self.walk_to(index).copy()).go_past(cell)

    def surroundings_at(self, index: int, output: Output) -> PageSurroundings:
        """Return those of a cell that would stand before the one at this index."""
        return PageSurroundings(self.machine, lambda: self.walk_to(index), output)

    def run(self, index: int, output: Output, conclude: Conclude = nothing_more) -> None:
        """Run the cell at this index, and show what it has to show."""
        cell = self.cells[index]
        version = cell.current
        if cell.is_stuck:
            self._paused = None
        cell.is_stuck = cell.was_interrupted = False
        surroundings = self.surroundings_at(index, output)
        surroundings.hold(cell, self.cells[index + 1 :], lambda: self._walk_past(cell))
        run = Run(self.machine, version, surroundings, output)
        try:
            parts = version.parse()
            run.edit_list(parts)
            run.run(parts)
        except SpinnerError as failure:
            # What fails before its last `%reset` says nothing about the scene that it starts.
            if not (run.is_in_view or run.has_reset_ahead):
                self._note_run(index, run, SpinnerError(*failure.diagnostics))
            conclude(run, failure)
            raise
        except KeyboardInterrupt as interrupt:
            if not surroundings.is_walking:
                self._paused = None
                note_interrupt(cell, version, interrupt, run.is_in_view)
            raise
        self._note_run(index, run, None)
        cell.last_good = version
        conclude(run, None)

    def _note_run(self, index: int, run: Run, failure: SpinnerError | None) -> None:
        """Spare the walk this run, unless it has an equal one on which later cells build."""
        cell = self.cells[index]
        if not (run.before and run.so_far):
            return
        cell.files = list(run.so_far.files)
        old = cell.current.last_run
        if old and cell.current.is_up_to_date(run.before) and not (old.failure or failure):
            return
        cell.current.last_run = LastRun(run.before, run.so_far, failure)
        if self._paused and self._paused.stop > index:
            self._paused = None
        if cell.current.changes_scene and not failure:  # Free the scene that this one replaces.
            for later in takewhile(lambda each: not each.current.resets, self.cells[index + 1 :]):
                if not later.current.has(Role.COMPUTES):
                    later.current.last_run = None

    def _walk_past(self, cell: PageCell) -> Walk:
        return self.walk_to(self.cells.index(cell) + 1 if cell in self.cells else 0)


def _can_go_on(paused: _Paused, top: int, index: int) -> bool:
    is_on_the_way = paused.top == top and paused.stop <= index
    return is_on_the_way and all(each.is_current for each in paused.walk.reading)
