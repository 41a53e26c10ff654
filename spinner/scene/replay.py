"""Brings the machine to the state after a list of cells, running only those that need it."""

from typing import NamedTuple

from spinner.diagnostics import SpinnerError, error
from spinner.engine.machine import Checkpoint, Machine
from spinner.runtime.simulator import Listener
from spinner.scene.cell import Cell, Part, sets_limit
from spinner.scene.magics import Magic, usage, with_limit
from spinner.scene.stand_ins import StandIns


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

    def _after(self, cell: Cell, before: Checkpoint) -> Checkpoint:
        if not is_up_to_date(cell, before):
            try:
                after = _replay(self._machine, cell, before)
            except SpinnerError as failure:
                raise ReplayError(cell, failure) from None
            cell.changes_scene = after is not before
            cell.last_run = before, after
        assert cell.last_run
        return cell.last_run[1]

    def preview(self, cells: list[Cell], stand_ins: StandIns) -> None:
        """Put the machine into the state that the cells would give with these stand-ins."""
        cells = since_reset(cells)
        wanted = {f"variable {name}" for name in stand_ins.values}
        first = next((n for n, cell in enumerate(cells) if cell.provides & wanted), len(cells))
        checkpoint = self.catch_up(cells[:first])
        for cell in cells[first:]:
            checkpoint = _replay(self._machine, cell, checkpoint, stand_ins)
        self._machine.go_to(checkpoint)


def since_reset(cells: list[Cell]) -> list[Cell]:
    return cells[max((index for index, cell in enumerate(cells) if cell.resets), default=0) :]


def is_up_to_date(cell: Cell, before: Checkpoint) -> bool:
    return bool(cell.last_run and cell.last_run[0] is before and cell.last_run[1].is_current)


def would_change(machine: Machine, cell: Cell, before: Checkpoint) -> bool | None:
    """Say whether a cell's code would change the scene here. None if it has errors here."""
    machine.begin(before)
    try:
        parts = [part for part in cell.parse() if isinstance(part, list)]
        return any(machine.check(cell.source, part).effects.changes_scene for part in parts)
    except SpinnerError:
        return None


def _replay(
    machine: Machine, cell: Cell, before: Checkpoint, stand_ins: StandIns | None = None
) -> Checkpoint:
    if not cell.changes_scene and not would_change(machine, cell, before):
        return before
    machine.simulator.listen(Listener())
    machine.begin(before)
    for part in _after_last_reset(cell.parse()):
        if isinstance(part, Magic):
            if sets_limit(part):
                apply_limit(machine, part)
        elif stand_ins:
            stand_ins.run(machine, machine.check(cell.source, part))
        else:
            machine.run(machine.check(cell.source, part))
    return machine.commit()


def _after_last_reset(parts: list[Part]) -> list[Part]:
    resets = [n for n, part in enumerate(parts) if isinstance(part, Magic) and part.name == "reset"]
    return parts[max(resets, default=0) :]


def apply_limit(machine: Machine, magic: Magic) -> None:
    name, *value = magic.words
    limits = with_limit(machine.simulator.limits, name, value[0] if value else "1")
    if not value:
        raise error("E307", "`%limit` needs a value", hint=f"Its form is `{usage('limit')}`.")
    machine.simulator.limits = limits
