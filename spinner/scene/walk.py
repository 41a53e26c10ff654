"""Goes down a list of cells, and runs only those whose last outcome no longer holds."""

from collections.abc import Callable, Collection
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

from spinner.base.diagnostics import SpinnerError
from spinner.base.disk.reads import Reads
from spinner.base.display.output import Output
from spinner.engine.machine import Checkpoint, Machine
from spinner.language.symbols import Function
from spinner.scene.cell import Cell, since_reset
from spinner.scene.overrides import Overrides
from spinner.scene.parts import from_last_reset
from spinner.scene.sections import Timed, sections_of
from spinner.scene.step import Findings, Outcome, Viewer, step
from spinner.timeline.timeline import Timeline

Cells = tuple[Cell, ...]


class Postponed(KeyboardInterrupt):
    """Stops work that nobody asked for, to let the user's go ahead. It may be tried again."""


class ReplayError(SpinnerError):
    """A cell that ran well before fails in the scene as it is now."""

    def __init__(self, cell: Cell, cause: SpinnerError) -> None:
        note = f"while replaying {cell.title} after a change above it"
        *others, last = cause.diagnostics
        super().__init__(*others, last._replace(notes=(*last.notes, note)))
        self.cell = cell


class Scene(NamedTuple):
    """What a list of cells gives, from its last `%reset` up to its first failure."""

    checkpoint: Checkpoint
    reads: Reads
    timed: tuple[Timed, ...] = ()
    failed: tuple[Cell, SpinnerError] | None = None

    def end(self) -> Checkpoint:
        """Return the checkpoint after all the cells, or raise the failure."""
        if self.failed:
            raise ReplayError(*self.failed)
        return self.checkpoint


class Walk:
    """Holds the one cache of outcomes. An outcome holds for its cell, checkpoint and reads."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        #: The cells whose code the user has interrupted.
        self.stuck: set[Cell] = set()
        #: In the order in which they were made, so each comes after the one that it builds on.
        self._outcomes: dict[Cell, Outcome] = {}
        self._findings: WeakKeyDictionary[Cell, Findings] = WeakKeyDictionary()
        self._empty = Scene(machine.beginning, Reads())
        # So that a notebook which runs downwards is not walked from its top for every cell.
        self._last: tuple[Cells, Scene] = (), self._empty

    def through(self, cells: Cells) -> Scene:
        """Return the scene that these cells give. Nothing is shown."""
        done, scene = self._last
        if cells[: len(done)] != done or not scene.reads.is_current:
            done, scene = (), self._empty
        scene = self._go_on(scene, cells[len(done) :], self._needed_outcome)
        self._last = cells, scene
        return scene

    def again(self, cells: Cells, output: Output, overrides: Overrides | None = None) -> Scene:
        """Run the cells afresh, or with overrides those that these affect, past the cache."""
        first = 0
        if overrides:
            self.through(cells)  # That tells what their imports declare.
            cells = tuple(since_reset(cells))
            wanted = {f"variable {name}" for name in overrides.values}
            first = next((n for n, c in enumerate(cells) if self.provides(c) & wanted), len(cells))
        run = partial(self._fresh_outcome, output, overrides)
        return self._go_on(self.through(cells[:first]), cells[first:], run)

    def _go_on(
        self, scene: Scene, cells: Cells, run: Callable[[Cell, Checkpoint], Outcome | None]
    ) -> Scene:
        for cell in since_reset(cells):
            scene = self._empty if cell.resets else scene
            if scene.failed:
                break
            if outcome := run(cell, scene.checkpoint):
                span = cell.source, outcome.before.snapshot.now, outcome.after.snapshot.now
                failed = (cell, outcome.failure) if outcome.failure else None
                reads = scene.reads.joined(outcome.reads)
                scene = Scene(outcome.after, reads, (*scene.timed, span), failed)
        return scene

    def start_of(self, cell: Cell, scene: Scene) -> Checkpoint:
        """Return where a cell starts below a scene. One that computes needs only the limits."""
        beginning = self.machine.beginning
        if cell.computes and scene.checkpoint.snapshot.limits == beginning.snapshot.limits:
            return beginning
        return scene.end()

    def timeline(self, scene: Scene) -> Timeline:
        """Return the timeline of a scene, and leave the machine at its end."""
        self.machine.go_to(scene.end())
        timeline = self.machine.timeline()
        timeline.sections = sections_of(scene.timed)
        return timeline

    # One cell

    def outcome(self, cell: Cell, before: Checkpoint) -> Outcome:
        """Return what a cell does there, without showing anything."""
        if known := self.known(cell, before):
            return known
        try:
            outcome = self._replay(cell, before, Output())
        except KeyboardInterrupt as interrupt:
            self._note_stuck(cell, interrupt)
            raise
        self._keep(cell, outcome)
        return outcome

    def show(self, cell: Cell, viewer: Viewer, output: Output) -> Outcome:
        """Run a cell for somebody who watches. Keep the outcome if a replay would end the same."""
        parts = cell.parts()
        try:
            outcome = step(self.machine, cell.source, parts, viewer, output)
        except KeyboardInterrupt as interrupt:
            if hasattr(viewer, "run") and viewer.run.is_at_work:  # It may not even have begun.
                self._note_stuck(cell, interrupt)
            raise
        would_recur = viewer.run.is_at_work and not viewer.run.resets_ahead
        if cell.does_work and (would_recur or not outcome.failure):
            known = self.known(cell, outcome.before)  # Later cells may build on that one.
            if not known or known.failure or outcome.failure:
                self._keep(cell, outcome)
        return outcome

    def would_change(self, cell: Cell, before: Checkpoint) -> bool | None:
        """Say whether a cell's code would change the scene there. None if it has errors there."""
        self.machine.begin(before, Reads())
        try:
            code = [part for part in cell.parts() if isinstance(part, list)]
            return any(self.machine.check(cell.source, part).effects.changes_scene for part in code)
        except SpinnerError:
            return None

    def _needed_outcome(self, cell: Cell, before: Checkpoint) -> Outcome | None:
        known = self.known(cell, before)
        return known or (self.outcome(cell, before) if self._matters(cell, before) else None)

    def _fresh_outcome(
        self, output: Output, overrides: Overrides | None, cell: Cell, before: Checkpoint
    ) -> Outcome | None:
        if self._matters(cell, before):
            return self._replay(cell, before, output, overrides)
        if not overrides:  # For what it prints.
            self._replay(cell, before, output)
        return None

    def _replay(
        self, cell: Cell, before: Checkpoint, output: Output, overrides: Overrides | None = None
    ) -> Outcome:
        parts = from_last_reset(cell.parts())
        return step(self.machine, cell.source, parts, before, output, overrides)

    def _matters(self, cell: Cell, before: Checkpoint) -> bool:
        """Say whether the scene needs a cell to run there. One that only looks is passed over."""
        if self.changes_scene(cell):
            return True
        changes = self.would_change(cell, before)
        # If it has errors now, nobody can tell what its calls would do. So it must fail aloud.
        return self.findings(cell).calls_functions if changes is None else changes

    def _note_stuck(self, cell: Cell, interrupt: KeyboardInterrupt) -> None:
        if not isinstance(interrupt, Postponed):
            self.stuck.add(cell)

    # What is known without running anything

    def known(self, cell: Cell, before: Checkpoint) -> Outcome | None:
        outcome = self._outcomes.get(cell)
        holds = outcome and outcome.before is before and outcome.reads.is_current
        return outcome if holds else None

    def findings(self, cell: Cell) -> Findings:
        return self._findings.get(cell, Findings())

    def has_run_well(self, cell: Cell) -> bool:
        return cell in self._findings and not self._findings[cell].has_failed

    def changes_scene(self, cell: Cell) -> bool:
        """A cell that fails counts too, so that `%scene` lists it and `%drop` can take it out."""
        findings = self.findings(cell)
        return findings.changes_scene or findings.has_failed or cell.surely_changes_scene

    def provides(self, cell: Cell) -> frozenset[str]:
        return cell.outline.provides | {
            f"{'function' if isinstance(each, Function) else 'variable'} {each.name}"
            for each in self.findings(cell).symbols
        }

    # Keeping and forgetting

    def keep_only(self, cells: Collection[Cell]) -> None:
        """Free the outcomes of all other cells."""
        self.stuck.intersection_update(cells)
        for cell in self._outcomes.keys() - cells:
            self.forget(cell)

    def _keep(self, cell: Cell, outcome: Outcome) -> None:
        self.forget(cell)
        self._outcomes[cell], self._findings[cell] = outcome, outcome.findings

    def forget(self, cell: Cell) -> None:
        """Free a cell's outcome, and all those that build on it."""
        outcome = self._outcomes.pop(cell, None)
        if not outcome or outcome.after is outcome.before:
            return
        dead = {outcome.after}
        for other, later in list(self._outcomes.items()):
            if later.before in dead:
                dead.add(self._outcomes.pop(other).after)
        if self._last[1].checkpoint in dead:
            self._last = (), self._empty
