"""The only place where a cell runs. A program's file is one cell."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from spinner.base.diagnostics import SpinnerError
from spinner.base.disk.reads import Reads
from spinner.base.display.output import Output
from spinner.base.source import Source
from spinner.engine.machine import Checkpoint, Machine
from spinner.language import tree
from spinner.language.symbols import Function, Variable
from spinner.scene.comments import code_in_comments
from spinner.scene.magic import MagicLine, Role
from spinner.scene.overrides import Overrides
from spinner.scene.parts import Code, Part


class Findings(NamedTuple):
    """What only running a cell tells about it. Unlike a checkpoint, this is cheap to keep."""

    changes_scene: bool = False
    calls_functions: bool = False
    has_failed: bool = False
    #: What it declares, also through its imports.
    symbols: tuple[Variable | Function, ...] = ()


class Outcome(NamedTuple):
    before: Checkpoint
    #: `before` itself, if the cell failed or changed nothing.
    after: Checkpoint
    failure: SpinnerError | None
    reads: Reads
    findings: Findings

    def end(self) -> Checkpoint:
        """Return the checkpoint after the cell, or raise its failure."""
        if self.failure:
            raise SpinnerError(*self.failure.diagnostics)
        return self.after


class Viewer(Protocol):
    """Given to a step whose output is seen. The magics that show something are handed this."""

    run: "Run"

    def start(self) -> Checkpoint:
        """Return the checkpoint before the cell. One that needs none, as `%help`, never asks."""


def step(
    machine: Machine,
    source: Source,
    parts: Sequence[Part],
    before: Checkpoint | Viewer,
    output: Output,
    overrides: Overrides | None = None,
) -> Outcome:
    """Run a cell's code and magics in order. Only an interrupt is raised.

    After a failure the machine stays as it was at that moment, until it is next moved.
    """
    run = Run(machine, source, before, output, overrides)
    failure = None
    try:
        run.carry_out(parts)
    except SpinnerError as cause:
        failure = cause.with_traceback(None)  # Or it would keep the frames of the failed run.
        failure.__context__ = None
    start = run.before or machine.beginning
    after = run.so_far if run.so_far and run.findings.changes_scene and not failure else start
    findings = run.findings._replace(has_failed=bool(failure))
    return Outcome(start, after, failure, run.reads, findings)


class Run:
    """A step that is under way. The magics that change the scene get this."""

    def __init__(
        self,
        machine: Machine,
        source: Source,
        start: Checkpoint | Viewer,
        output: Output,
        overrides: Overrides | None,
    ) -> None:
        self.source = source
        self.output = output
        self.reads = Reads()
        self.findings = Findings()
        #: The checkpoints before the cell and at its present line, once it has needed them.
        self.before = start if isinstance(start, Checkpoint) else None
        self.so_far: Checkpoint | None = None
        self.has_reset = False
        self.resets_ahead = 0
        #: Whether the cell's own code is running, and not a view or the cells above.
        self.is_at_work = False
        #: The parts that it has not begun.
        self.remaining: Iterator[Part] = iter(())
        self._machine = machine
        self._overrides = overrides
        self._viewer = None if isinstance(start, Checkpoint) else start
        if self._viewer:
            self._viewer.run = self

    def machine(self) -> Machine:
        """Return the machine in the state at this line of the cell."""
        if not self._machine.is_in(self.so_far):
            self._machine.go_to(self.so_far or self._start())
        return self._machine

    def start_afresh(self) -> None:
        self.before = self._machine.beginning
        self.so_far = self._machine.begin(self.before, self.reads)
        self.has_reset = True
        self.resets_ahead -= 1

    def carry_out(self, parts: Sequence[Part]) -> None:
        for warning in code_in_comments(self.source):
            self.output.warn(warning)
        lines = [part for part in parts if isinstance(part, MagicLine)]
        self.resets_ahead = sum(line.role is Role.RESETS for line in lines)
        self.remaining = iter(parts)
        for part in self.remaining:
            if not isinstance(part, MagicLine) or part.role.runs_unseen:
                self._work(part)
            elif part.role is not Role.EDITS_LIST and self._viewer and self.output.shows_views:
                part.carry_out(self._viewer)

    def _start(self) -> Checkpoint:
        if not self.before:
            assert self._viewer
            self.before = self._viewer.start()
        return self.before

    def _work(self, part: Part) -> None:
        machine = self._machine
        if self.so_far:
            machine.reopen(self.so_far)
        elif not (isinstance(part, MagicLine) and part.role is Role.RESETS):
            self.so_far = machine.begin(self._start(), self.reads)
        machine.simulator.send_to(self.output)
        self.is_at_work = True
        if isinstance(part, MagicLine):
            self._note(changes_scene=part.role is not Role.COMPUTES)
            part.carry_out(self)
        else:
            self._run_code(part)
        machine.commit()
        self.is_at_work = False

    def _run_code(self, statements: Code) -> None:
        machine, overrides = self._machine, self._overrides
        if self.source.path:
            machine.count_as_imported(self.source.path)
        checked = machine.check(self.source, statements)
        symbols = [
            each.function if isinstance(each, tree.Define) else each.name.variable
            for _, each in checked.statements
            if isinstance(each, tree.Declare | tree.Define)
        ]
        self._note(checked.effects.changes_scene, bool(checked.effects.calls), symbols)
        shown = overrides.run(machine, checked) if overrides else machine.run(checked)
        if shown is not None:
            self.output.show_value(shown)

    def _note(
        self, changes_scene: bool, calls: bool = False, symbols: Sequence[Variable | Function] = ()
    ) -> None:
        old = self.findings
        self.findings = Findings(
            old.changes_scene or changes_scene,
            old.calls_functions or calls,
            symbols=(*old.symbols, *symbols),
        )
