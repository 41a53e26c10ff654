"""Runs code as transactions, and moves between the checkpoints that they leave."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from spinner import limits
from spinner.engine.namespace import new_namespace
from spinner.journal import Journal
from spinner.language import tree
from spinner.language.checker import Checked, check
from spinner.language.generator import generate
from spinner.language.symbols import Environment
from spinner.limits import Limits
from spinner.runtime.requests import Routine
from spinner.runtime.scheduler import Deadlock, Scheduler
from spinner.runtime.simulator import Simulator, Snapshot
from spinner.runtime.values import Fault, copy_array
from spinner.source import Source
from spinner.timeline.commands import Activity, Command


class Checkpoint:
    """The state after a cell, kept as the difference from the checkpoint before it."""

    def __init__(self, parent: "Checkpoint | None", snapshot: Snapshot) -> None:
        self.parent = parent
        self.depth: int = parent.depth + 1 if parent else 0
        self.snapshot = snapshot
        self.journal = Journal()
        self.commands: list[Command] = []
        self.activity: list[Activity] = []
        #: The files that the cell imported, as they were then.
        self.files: dict[Path, object] = {}

    @property
    def is_current(self) -> bool:
        return not self.files or all(_stamp(path) == old for path, old in self.files.items())


class Machine:
    """One simulator and one set of globals, which can be put into the state of any checkpoint.

    An interrupt may come at any moment. So work that is under way is marked as unfinished first,
    and `go_to` begins by taking it back.
    """

    def __init__(self, initial_limits: Limits) -> None:
        self.simulator = Simulator(initial_limits)
        self.environment = Environment()
        self.namespace = new_namespace(self.simulator)
        self.beginning = self._head = Checkpoint(None, self.simulator.snapshot())
        self._unfinished: Checkpoint | None = None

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

    def begin(self, parent: Checkpoint) -> None:
        """Start a transaction. Unless it is committed, the next `go_to` takes it back."""
        self.go_to(parent)
        self._unfinished = Checkpoint(parent, parent.snapshot)

    def reopen(self, checkpoint: Checkpoint) -> None:
        """Go on with a committed transaction. Nothing that was built on it may be used again."""
        self.go_to(checkpoint)
        self._unfinished = checkpoint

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
        self._transaction.journal.set(self.environment.imported, Path(os.path.realpath(path)), True)

    def check(self, source: Source, statements: list[tree.Statement]) -> Checked:
        checked = check(source, statements, self.environment, self._transaction.journal)
        self._transaction.files |= {path: _stamp(path) for path in checked.files}
        return checked

    def run(self, checked: Checked) -> str | None:
        """Run checked code. Return its final value as text, if it has one to show."""
        self._protect_globals(checked)
        scheduler = Scheduler(self.simulator, self.namespace, cache(self._is_pure))
        with limits.room_to_nest(), without_collection():
            try:
                shown: str | None = scheduler.run(self._main(checked))
            except (Fault, Deadlock, TypeError, ZeroDivisionError, RecursionError) as failure:
                from spinner.engine.failures import explain  # Only a failing run pays for it.

                raise explain(failure, scheduler.current, self, checked) from None
        return shown

    def _protect_globals(self, checked: Checked) -> None:
        """Let the journal keep what the code may overwrite. An array is changed in a copy."""
        functions = [
            node.function for _, node in checked.statements if isinstance(node, tree.Define)
        ]
        slots = checked.effects.may_write | {each.slot for each in functions + checked.outdated}
        for slot in slots:
            is_first_change = self._transaction.journal.remember(self.namespace, slot)
            if is_first_change and isinstance(self.namespace.get(slot), list):
                self.namespace[slot] = copy_array(self.namespace[slot])

    def _main(self, checked: Checked) -> Routine:
        shown = None
        for piece in generate(checked, self.environment):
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


def _stamp(path: Path) -> object:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
