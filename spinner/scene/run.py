"""Runs the code and the magics of one cell, from the state that the cells before it leave."""

from collections.abc import Callable
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError, error
from spinner.base.output import Output
from spinner.engine.machine import Checkpoint, Machine
from spinner.runtime.simulator import Snapshot
from spinner.scene.cell import Cell, since_reset
from spinner.scene.magic import MagicLine, Role
from spinner.scene.names import KnownNames, known_names
from spinner.scene.overrides import Overrides
from spinner.scene.parts import Code, Part
from spinner.scene.sections import as_last_run, sections_of
from spinner.scene.surroundings import Surroundings
from spinner.timeline.timeline import Timeline

_NEEDS_EYES = (Role.LOOKS, Role.ACTS)


class Change(NamedTuple):
    before: Snapshot
    after: Snapshot


class Run:
    """Each magic of the cell gets this, to see or change the scene at its line."""

    def __init__(
        self, machine: Machine, cell: Cell, surroundings: Surroundings, output: Output
    ) -> None:
        self.cell = cell
        self.surroundings = surroundings
        self.output = output
        #: Set by a magic that shows the scene, so that the cell needs no automatic plot.
        self.has_shown_scene = False
        #: Whether the present part only shows or exports, so that it cannot break the scene.
        self.is_in_view = False
        self._resets_passed = 0
        self.overrides: Overrides | None = None
        #: The checkpoints before the cell and at its present line, once it has needed them.
        self.before: Checkpoint | None = None
        self.so_far: Checkpoint | None = None
        self.beginning = machine.beginning
        self._machine = machine
        self._has_changed = False

    def edit_list(self, parts: list[Part]) -> None:
        """Carry out the magics that edit the list of cells."""
        is_at_top = True
        for part in parts:
            if not isinstance(part, MagicLine) or part.role is not Role.EDITS_LIST:
                is_at_top = False
            elif is_at_top:
                self._carry_out(part)
            else:
                raise error("E100", f"`%{part.magic.name}` must stand first in its cell", part.span)

    def run(self, parts: list[Part]) -> None:
        """Carry out all the other parts."""
        self.before = self.so_far = None
        self._has_changed, self._resets_passed = False, 0
        for part in parts:
            self.is_in_view = isinstance(part, MagicLine) and part.role in _NEEDS_EYES
            if not isinstance(part, MagicLine):
                self._run_code(part)
            elif part.role in (Role.RESETS, Role.CHANGES, Role.COMPUTES):
                self._change(part)
            elif self.is_in_view and self.output.shows_views:
                self._carry_out(part)
        self.cell.changes_scene = self._has_changed

    @property
    def change(self) -> Change | None:
        if self.cell.changes_scene and self.before and self.so_far:
            return Change(self.before.snapshot, self.so_far.snapshot)
        return None

    @property
    def has_reset_ahead(self) -> bool:
        return self._resets_passed < sum(line.role is Role.RESETS for line in self.cell.magic_lines)

    def machine(self) -> Machine:
        """Return the machine in the state at this line of the cell."""
        if not self._machine.is_in(self.so_far):
            self._machine.go_to(self.so_far or self._start())
        return self._machine

    def look(self) -> Machine:
        """Return the machine, after the warnings that go with looking at the scene."""
        machine = self.machine()
        for warning in self.surroundings.warnings():
            self.output.warn(warning)
        return machine

    def timeline(self) -> Timeline:
        """Return the scene down to this line, after the warnings that go with looking at it."""
        timeline = self.look().timeline()
        timed = [] if self._resets_passed else as_last_run(self.surroundings.earlier())
        start = self._start().snapshot.now
        timeline.sections = sections_of([*timed, (self.cell, start, timeline.end)])
        return timeline

    def known_names(self) -> KnownNames:
        """Return the scene's names, without waiting for a replay."""
        return known_names(since_reset(self.surroundings.cell_list.cells), self._machine)

    def start_afresh(self) -> None:
        """Leave the cells above behind. The machine is already empty."""
        self._resets_passed += 1
        self.surroundings.start_afresh()

    def _start(self) -> Checkpoint:
        self.before = self.before or self.surroundings.start()
        return self.before

    def _open(self) -> None:
        if self.so_far:
            self._machine.reopen(self.so_far)
        else:
            self.so_far = self._machine.begin(self._start())
        self._machine.simulator.send_to(self.output)

    def _run_code(self, statements: Code) -> None:
        cell, machine = self.cell, self._machine
        self._open()
        if cell.path:
            machine.count_as_imported(cell.path)
        checked = machine.check(cell.source, statements)
        self._has_changed |= checked.effects.changes_scene
        cell.changes_scene |= self._has_changed
        cell.calls_functions |= bool(checked.effects.calls)
        cell.note_symbols(statement for _, statement in checked.statements)
        shown = self.overrides.run(machine, checked) if self.overrides else machine.run(checked)
        machine.commit()
        if shown is not None:
            self.output.show_value(shown)

    def _change(self, line: MagicLine) -> None:
        if line.role is Role.CHANGES:
            self._open()
        else:
            self.before = self.beginning
            self.so_far = self._machine.begin(self.beginning)
        self._has_changed |= line.role is not Role.COMPUTES
        self._carry_out(line)
        self._machine.commit()

    def _carry_out(self, line: MagicLine) -> None:
        try:
            line.magic.action(line, self)
        except SpinnerError as failure:
            raise failure.placed_at(line.span) from None


#: The last step of a run. It gets the failure, if there is one, before that is taken back.
Conclude = Callable[[Run, SpinnerError | None], None]


def nothing_more(run: Run, failure: SpinnerError | None) -> None:
    pass
