"""Runs code as transactions, and moves between the checkpoints that they leave."""

import gc
import sys
from _thread import get_ident
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from spinner.base import limits
from spinner.base.disk.paths import real_path
from spinner.base.disk.reads import Reads, version_of
from spinner.base.journal import Journal
from spinner.base.limits import Limits
from spinner.base.source import Source, Span
from spinner.engine.shelf import DiskShelf, samples_asked_for
from spinner.engine.state import MachineState
from spinner.language import tree
from spinner.language.check.program import Checked, check
from spinner.language.generate.probes import FOLLOWS
from spinner.language.generate.program import generate
from spinner.runtime.requests import Routine
from spinner.runtime.scheduler import Deadlock, Scheduler
from spinner.runtime.simulator import Snapshot
from spinner.runtime.values import Fault, copy_array
from spinner.timeline.commands import Activity, Command
from spinner.timeline.timeline import Stroke, Timeline

#: What compiled code raises for a mistake in the program.
RUN_FAILURES = (Fault, Deadlock, TypeError, ZeroDivisionError, RecursionError)


class Checkpoint:
    """The state after a cell, kept as the difference from the checkpoint before it."""

    def __init__(self, parent: "Checkpoint | None", snapshot: Snapshot, reads: Reads) -> None:
        self.parent = parent
        self.depth: int = parent.depth + 1 if parent else 0
        self.snapshot = snapshot
        self.journal = Journal()
        self.commands: list[Command] = []
        self.activity: list[Activity] = []
        self.reads = reads


class Machine(MachineState):
    """One simulator and one set of globals, which can be put into the state of any checkpoint.

    An interrupt may come at any moment. So work that is under way is marked as unfinished first,
    and `go_to` begins by taking it back.
    """

    def __init__(
        self, initial_limits: Limits, only_checks: bool = False, records_activity: bool = True
    ) -> None:
        """Only the stage and the plot of branches need the record of where branches wait."""
        super().__init__(initial_limits, records_activity)
        #: If so, code is checked and its names are declared, but none of it runs.
        self.only_checks = only_checks
        #: Where running code looks for recordings, in this order.
        self.sample_folders = [Path()]
        self.guest_states: dict[str, object] = {}
        self._faces: dict[int, Sequence[Stroke]] = {}
        self.beginning = self._head = Checkpoint(None, self.simulator.snapshot(), Reads())
        self._unfinished: Checkpoint | None = None
        #: While code runs: its scheduler, and its thread.
        self._running: tuple[Scheduler, int] | None = None

    def abandon(self) -> None:
        """Take back whatever an error or an interrupt left unfinished."""
        if self._unfinished:
            self._take_back(self._unfinished)

    def go_to(self, goal: Checkpoint) -> None:
        self.abandon()
        forward = []
        while self._head is not goal:
            if self._head.depth >= goal.depth:
                self._take_back(self._head)
            else:
                assert goal.parent
                forward.append(goal)
                goal = goal.parent
        for checkpoint in reversed(forward):
            self._unfinished = checkpoint
            checkpoint.journal.redo()
            self.simulator.commands += checkpoint.commands
            self.simulator.activity += checkpoint.activity
            self.simulator.restore(checkpoint.snapshot)
            self._head = checkpoint
            self._unfinished = None

    def _take_back(self, checkpoint: Checkpoint) -> None:
        assert checkpoint.parent
        self._unfinished = checkpoint
        checkpoint.journal.undo()
        self.simulator.restore(checkpoint.parent.snapshot)
        self._head = checkpoint.parent
        self._unfinished = None

    def begin(self, parent: Checkpoint, reads: Reads) -> Checkpoint:
        """Start a transaction. Unless it is committed, the next `go_to` takes it back."""
        self.go_to(parent)
        return self._open(Checkpoint(parent, parent.snapshot, reads))

    def reopen(self, checkpoint: Checkpoint) -> None:
        """Go on with a committed transaction. Nothing that was built on it may be used again."""
        self.go_to(checkpoint)
        self._open(checkpoint)

    def _open(self, transaction: Checkpoint) -> Checkpoint:
        self._unfinished = transaction
        self.simulator.shelf = DiskShelf(self.sample_folders, transaction.reads)
        return transaction

    def is_in(self, transaction: Checkpoint | None) -> bool:
        """Say whether this transaction is under way."""
        return transaction is not None and transaction is self._unfinished

    def commit(self) -> Checkpoint:
        checkpoint, simulator = self._transaction, self.simulator
        assert checkpoint.parent
        before = checkpoint.parent.snapshot
        checkpoint.journal.close()
        checkpoint.commands = simulator.commands[before.command_count :]
        checkpoint.activity = simulator.activity[before.activity_count :]
        checkpoint.snapshot = simulator.snapshot()
        self._head = checkpoint
        self._unfinished = None
        return checkpoint

    @property
    def _transaction(self) -> Checkpoint:
        assert self._unfinished
        return self._unfinished

    def count_as_imported(self, path: Path) -> None:
        self._transaction.journal.set(self.environment.imported, real_path(path), True)

    def depend_on(self, path: Path) -> None:
        """Record a file that is about to be read or looked for."""
        self._transaction.reads.note(version_of, path)

    def keep_guest_state(self, guest: str, state: object) -> None:
        """Hand a value on to the guest's later cells. It must never be changed in place."""
        self._transaction.journal.set(self.guest_states, guest, state)

    def replace_names(self, entries: Mapping[str, object]) -> None:
        """Change the namespace, for this transaction and for those that build on it."""
        for name, value in entries.items():
            self._transaction.journal.set(self.namespace, name, value)

    def set_face(self, disc: int, strokes: Sequence[Stroke]) -> None:
        """Give a disc a drawing, or with no strokes its spokes again."""
        self._transaction.journal.set(self._faces, disc, strokes)

    def timeline(self) -> Timeline:
        timeline = self.simulator.timeline()
        timeline.faces = {disc: strokes for disc, strokes in self._faces.items() if strokes}
        checkpoint: Checkpoint | None = self._unfinished or self._head
        while checkpoint:
            if checkpoint.reads:
                timeline.sources += checkpoint.reads.paths
                timeline.measured += samples_asked_for(checkpoint.reads)
            checkpoint = checkpoint.parent
        return timeline

    def check(self, source: Source, statements: list[tree.Statement]) -> Checked:
        journal = self._transaction.journal
        return check(source, statements, self.environment, journal, self.depend_on)

    def run(self, checked: Checked) -> str | None:
        """Run checked code. Return its final value as text, if it has one to show."""
        for warning in checked.warnings:
            self.simulator.output.warn(warning)
        if self.only_checks:
            return None
        self._protect_globals(checked)
        scheduler = Scheduler(self.simulator, self.namespace, cache(self._is_pure))
        with limits.room_to_nest(), without_collection():
            try:
                self._running = scheduler, get_ident()
                shown: str | None = scheduler.run(self._main(checked))
            except RUN_FAILURES as failure:
                if scheduler.listener:  # The first run has explained it. This one wants its frames.
                    raise
                from spinner.engine.failures import explain  # Only a failing run pays for it.

                raise explain(failure, scheduler.current, self, checked) from None
            except KeyboardInterrupt as interrupt:
                from spinner.engine.loops import warn_of_interrupted_loop

                warn_of_interrupted_loop(interrupt, scheduler, self)
                raise
            finally:
                self._running = None
        return shown

    def running_loop(self) -> Span | None:
        """Return the head of the loop that keeps the code running, if any. Any thread may ask."""
        if not (running := self._running):
            return None
        from spinner.engine.loops import running_loop

        scheduler, thread = running
        return running_loop(sys._current_frames().get(thread), scheduler, self.namespace)

    def _protect_globals(self, checked: Checked) -> None:
        """Let the journal keep what the code may overwrite. An array is changed in a copy."""
        definitions = [node for _, node in checked.statements if isinstance(node, tree.Define)]
        functions = {each.function.slot for each in definitions + checked.outdated}
        for slot in checked.effects.may_write | functions:
            is_first_change = self._transaction.journal.remember(self.namespace, slot)
            if is_first_change and isinstance(self.namespace.get(slot), list):
                self.namespace[slot] = copy_array(self.namespace[slot])

    def _main(self, checked: Checked) -> Routine:
        shown = None
        for piece in generate(checked, self.environment, self.namespace.get(FOLLOWS)):
            for slot, constant in piece.constants.items():
                self._transaction.journal.set(self.namespace, slot, constant)
            shown = yield piece.main(self.namespace)(0)
        return shown

    def _is_pure(self, condition_name: str) -> bool:
        return self.environment.with_callees(self.namespace[condition_name].effects).is_pure


@contextmanager
def without_collection() -> Iterator[None]:
    """Pause Python's cycle collector, which would scan the growing record again and again."""
    was_enabled = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if was_enabled:
            gc.enable()
