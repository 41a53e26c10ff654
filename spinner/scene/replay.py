"""Brings the machine to the state after a list of cells, running only those that need it."""

from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.output import Output
from spinner.engine.machine import Checkpoint, Machine
from spinner.scene.cell import Cell, LastRun, since_reset
from spinner.scene.magic import MagicLine, Role
from spinner.scene.overrides import Overrides
from spinner.scene.parts import Part
from spinner.scene.run import Run
from spinner.scene.sections import as_last_run, sections_of
from spinner.scene.surroundings import Surroundings
from spinner.timeline.timeline import Timeline


class ReplayError(SpinnerError):
    """A cell that ran well before fails in the scene as it is now."""

    def __init__(self, cell: Cell, cause: SpinnerError) -> None:
        note = f"while replaying {cell.source.name} (`{cell.first_line}`) after a change above it"
        *others, last = cause.diagnostics
        super().__init__(*others, last._replace(notes=(*last.notes, note)))
        self.cell = cell


class _Known(NamedTuple):
    cells: list[Cell]
    checkpoint: Checkpoint
    #: The checkpoints on the way that depend on files.
    importing: list[Checkpoint]


class Replayer:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        # The last answer, so that a notebook which runs downwards is not walked from its top for
        # every cell. It holds as long as no imported file changes.
        self._known = _Known([], machine.beginning, [])

    def catch_up(self, cells: list[Cell]) -> Checkpoint:
        """Return the checkpoint after these cells."""
        done, checkpoint, importing = self._known
        if cells[: len(done)] != done or not all(each.is_current for each in importing):
            done, checkpoint, importing = [], self._machine.beginning, []
        for cell in since_reset(cells[len(done) :]):
            if cell.resets:
                checkpoint, importing = self._machine.beginning, []
            checkpoint = self._after(cell, checkpoint)
            if checkpoint.files:
                importing = [*importing, checkpoint]
        self._known = _Known(cells.copy(), checkpoint, importing)
        return checkpoint

    def forget(self) -> None:
        """Let go of the last answer, whose cells may have left the scene."""
        self._known = _Known([], self._machine.beginning, [])

    def _after(self, cell: Cell, before: Checkpoint) -> Checkpoint:
        if not cell.is_up_to_date(before):
            if not _matters(self._machine, cell, before):
                return before
            replay(self._machine, cell, before)
        try:
            return cell.outcome()
        except SpinnerError as failure:
            cell.changes_scene = True  # So that `%scene` lists it, and `%drop` can take it out.
            raise ReplayError(cell, failure) from None

    def preview(self, cells: list[Cell], overrides: Overrides) -> Timeline:
        """Return the scene that the cells would give with these overrides."""
        cells = since_reset(cells)
        wanted = {f"variable {name}" for name in overrides.values}
        first = next((n for n, cell in enumerate(cells) if cell.provides & wanted), len(cells))
        checkpoint = self.catch_up(cells[:first])
        timed = as_last_run(cells[:first])
        for cell in cells[first:]:
            if _matters(self._machine, cell, checkpoint):
                run = Run(self._machine, cell, Surroundings(checkpoint), Output())
                run.overrides = overrides
                run.run(from_last_reset(cell.parse()))
                before, checkpoint = checkpoint, run.so_far or checkpoint
                timed.append((cell, before.snapshot.now, checkpoint.snapshot.now))
        self._machine.go_to(checkpoint)
        timeline = self._machine.timeline()
        timeline.sections = sections_of(timed)
        return timeline


def replay(machine: Machine, cell: Cell, before: Checkpoint) -> None:
    """Run a cell without showing anything, and note how that went as its last run."""
    run = Run(machine, cell, Surroundings(before), Output())
    failure = None
    try:
        run.run(from_last_reset(cell.parse()))
    except SpinnerError as cause:
        failure = SpinnerError(*cause.diagnostics)  # Without the frames of the failed run.
    cell.last_run = LastRun(before, run.so_far or before, failure)


def _matters(machine: Machine, cell: Cell, before: Checkpoint) -> bool:
    """Say whether a cell must be replayed here. One that only looks need not."""
    if cell.changes_scene:
        return True
    changes = would_change(machine, cell, before)
    # A call that fits its function no more might have been meant to change the scene.
    return cell.calls_functions if changes is None else changes


def would_change(machine: Machine, cell: Cell, before: Checkpoint) -> bool | None:
    """Say whether a cell's code would change the scene here. None if it has errors here."""
    machine.begin(before)
    try:
        parts = [part for part in cell.parse() if isinstance(part, list)]
        return any(machine.check(cell.source, part).effects.changes_scene for part in parts)
    except SpinnerError:
        return None


def from_last_reset(parts: list[Part]) -> list[Part]:
    is_reset = [isinstance(part, MagicLine) and part.role is Role.RESETS for part in parts]
    return parts[max((index for index, found in enumerate(is_reset) if found), default=0) :]
