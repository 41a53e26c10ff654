"""Goes down a page cell by cell, running only what has changed, and past the cells that fail."""

from contextlib import suppress
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.output import Output
from spinner.engine.machine import Checkpoint, Machine
from spinner.scene.cell import Cell
from spinner.scene.cell_list import CellList
from spinner.scene.magic import Role
from spinner.scene.page_cell import PageCell
from spinner.scene.replay import Replayer, replay
from spinner.scene.run import Run
from spinner.scene.surroundings import Surroundings


class Postponed(KeyboardInterrupt):
    """Stops work that nobody asked for, to let the user's go ahead. It may be tried again."""


class Broken(NamedTuple):
    cell: PageCell
    #: None if the cell was interrupted.
    failure: SpinnerError | None
    has_fallback: bool


class _Stuck(Exception):
    """The cell was interrupted, and is not tried again unasked."""


class Walk:
    """The scene that the cells give which have been passed so far."""

    def __init__(self, machine: Machine) -> None:
        self.cell_list = CellList()
        #: The cells that keep this scene from being what the page says.
        self.broken: list[Broken] = []
        #: The runs on the way that read files. The walk holds as long as those stay the same.
        self.reading: list[Checkpoint] = []
        self._broken_before_reset: list[Broken] = []
        self._machine = machine
        #: The state after `_reached`, which is the list unless that has been edited.
        self._checkpoint = machine.beginning
        self._reached: list[Cell] = self.cell_list.cells

    def copy(self) -> "Walk":
        """Return a walk whose list can be edited without harm to this one."""
        copy = Walk(self._machine)
        copy.cell_list, copy.broken = self.cell_list.copy(), self.broken.copy()
        copy._broken_before_reset = self._broken_before_reset
        copy._checkpoint, copy._reached = self._checkpoint, self._reached
        return copy

    def checkpoint(self) -> Checkpoint:
        """Return the scene's state. After `%drop` and its kin, that takes a replay."""
        cells = self.cell_list.cells
        if cells is not self._reached and cells != self._reached:
            self._checkpoint, self._reached = Replayer(self._machine).catch_up(cells), cells
        return self._checkpoint

    def counted_failures(self) -> list[Broken]:
        """Return the broken cells, also those before a `%reset` that has been taken back."""
        if self.cell_list.has_undone_reset:
            return self._broken_before_reset + self.broken
        return self.broken

    def go_past(self, cell: PageCell) -> SpinnerError | None:
        """Add a cell to the scene, or its last good version, or nothing. Return its failure."""
        if cell.is_skipped:
            return None
        failure = None
        try:
            self._add(cell, cell.current)
            cell.last_good = cell.current
            return None
        except SpinnerError as cause:
            failure = SpinnerError(*cause.diagnostics)
            if cell.may_fail:
                return failure
        except _Stuck:
            pass
        has_fallback = False
        if cell.last_good and cell.last_good is not cell.current:
            with suppress(SpinnerError, _Stuck):
                self._add(cell, cell.last_good)
                has_fallback = True
        self.broken.append(Broken(cell, failure, has_fallback))
        return failure

    def _add(self, cell: PageCell, version: Cell) -> None:
        cell_list = self.cell_list
        try:
            self._run(cell, version)
        except BaseException:
            self.cell_list = cell_list
            raise
        if version.resets and version is cell.current:  # Only the page's own `%reset` excuses.
            self._broken_before_reset = self._broken_before_reset + self.broken
            self.broken = []
        if version.has_code or version.changes_scene:
            after = version.outcome()
            is_reached = version.changes_scene or not version.stands_alone
            checkpoint = after if is_reached else self.checkpoint()
            self.cell_list.add(version)
            self._checkpoint, self._reached = checkpoint, self.cell_list.cells

    def _run(self, cell: PageCell, version: Cell) -> None:
        """Make sure that the version's last run is its run here, and that it went well."""
        if not version.can_be_read() or version.has(Role.EDITS_LIST):
            self.cell_list = self.cell_list.copy()
            surroundings = _ListOnly(self.cell_list, self._machine)
            Run(self._machine, version, surroundings, Output()).edit_list(version.parse())
        if not (version.has_code or version.changes_scene):
            return
        before = self._machine.beginning if version.stands_alone else self.checkpoint()
        if not version.is_up_to_date(before):
            if cell.is_stuck and version is cell.current:
                raise _Stuck
            try:
                replay(self._machine, version, before)
            except KeyboardInterrupt as interrupt:
                note_interrupt(cell, version, interrupt, in_view=False)
                raise
        assert version.last_run
        if version.last_run.after is not before and version.last_run.after.files:
            self.reading.append(version.last_run.after)
            cell.files = list(version.last_run.after.files)
        version.outcome()


def note_interrupt(
    cell: PageCell, version: Cell, interrupt: KeyboardInterrupt, in_view: bool
) -> None:
    """Keep what the user has interrupted from being tried again unasked."""
    if isinstance(interrupt, Postponed):
        return
    if version is cell.current:
        cell.was_interrupted = True
        cell.is_stuck |= not in_view
    else:
        cell.last_good = None


class _ListOnly(Surroundings):
    def __init__(self, cell_list: CellList, machine: Machine) -> None:
        super().__init__(machine.beginning)
        self._cell_list = cell_list

    @property
    def cell_list(self) -> CellList:
        return self._cell_list
