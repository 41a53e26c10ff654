"""The cells that a trace looks at, and the second run of them."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import takewhile

from spinner.base.diagnostics import Diagnostic, SpinnerError
from spinner.base.disk.reads import Reads
from spinner.base.display.output import Output
from spinner.engine.machine import RUN_FAILURES, Checkpoint
from spinner.language import tree
from spinner.language.check.program import Checked
from spinner.language.symbols import Effects, Variable
from spinner.scene.cell import Cell, since_reset
from spinner.scene.lineup import failed_run
from spinner.scene.magic import MagicLine, Role
from spinner.scene.overrides import Overrides
from spinner.scene.parts import Part, from_last_reset
from spinner.scene.place import Place
from spinner.scene.sections import sections_of
from spinner.scene.step import step
from spinner.scene.walk import Cells, Walk
from spinner.timeline.timeline import Timeline
from spinner.tracing.observer import Observer, SeenEnough


class Subject:
    """One or more cells. The last counts down to `line`, and is known to fail with `error`."""

    def __init__(
        self,
        walk: Walk,
        cells: Cells,
        end: int,
        line: MagicLine | None = None,
        error: Diagnostic | None = None,
        overrides: Overrides | None = None,
    ) -> None:
        self.machine = walk.machine
        #: The time at which the cells are over, or fail.
        self.end = end
        self.error = error
        self._walk = walk
        self._line = line
        self._overrides = overrides
        *above, last = cells
        resets = any(map(_resets, self._parts_of(last)))
        self._cells = (last,) if resets else (*since_reset(above), last)

    def global_names(self) -> set[str]:
        symbols = (each for cell in self._cells for each in self._walk.findings(cell).symbols)
        return {each.name for each in symbols if isinstance(each, Variable)}

    def first_cell_for(self, time: int) -> int:
        """Return the index of a cell above which all is over before this time."""
        if self._overrides:
            return 0
        timed = self._walk.through(self._cells[:-1]).timed
        over = {source for source, _, end in timed if end < time}
        return max((n + 1 for n, cell in enumerate(self._cells) if cell.source in over), default=0)

    def latest_cell(self) -> int:
        """Return the index of the last cell that may have done anything worth a row."""
        for index, cell in reversed(list(enumerate(self._cells))):
            code = [
                each for part in self._parts_of(cell) if isinstance(part, list) for each in part
            ]
            is_last = index == len(self._cells) - 1
            if is_last and (code or self.error):
                return index
            only_shows = all(isinstance(each, tree.Evaluate) for each in code)
            does_more = self._walk.changes_scene(cell) or self._walk.findings(cell).calls_functions
            if not is_last and (does_more or not only_shows):
                return index
        return 0

    @contextmanager
    def watched_by(self, observer: Observer, first_cell: int) -> Iterator[None]:
        """Run the cells again from this one on. Inside the block, the machine is where it ended."""
        machine, before = self.machine, self._walk.through(self._cells[:first_cell]).end()
        try:
            machine.begin(before, Reads())
            machine.simulator.send_to(Output())
            machine.replace_names(observer.entries())
            # The functions of the cells above need their probes too.
            machine.run(Checked([], Effects(), [*machine.environment.definitions.values()]))
            with suppress(SeenEnough):
                observer.end(self._run(self._cells[first_cell:], machine.commit()))
            yield
        finally:
            machine.go_to(before)
        machine.go_to(self._walk.through(self._cells[:-1]).checkpoint)

    def timeline(self) -> Timeline:
        """Return what the cells do, also if the last one fails."""
        above = self._walk.through(self._cells[:-1])
        with self.watched_by(Observer(self.machine), len(self._cells) - 1):
            timeline = self.machine.timeline()
        timeline.end = self.end  # A wait that never ends is given up later than the last event.
        timeline.is_deadlocked = self.error is not None and self.error.code == "E505"
        own = self._cells[-1].source, above.checkpoint.snapshot.now, timeline.end
        timeline.sections = sections_of([*above.timed, own])
        return timeline

    def declare_all(self) -> None:
        """Put the machine into a transaction in which every name is known. No new code runs."""
        last = self._cells[-1]
        self.machine.begin(self._walk.through(self._cells[:-1]).end(), Reads())
        with suppress(SpinnerError):  # The code below a failure may have errors of its own.
            for part in from_last_reset(self._parts_of(last)):
                if isinstance(part, list):
                    self.machine.check(last.source, part)
                    self.machine.begin(self.machine.commit(), Reads())

    def _run(self, cells: Cells, checkpoint: Checkpoint) -> Exception | None:
        """Return the last cell's failure. One that only looks may fail without harm."""
        failure: Exception | None = None
        for cell in cells:
            # The run has begun at the `%reset`, and doing it again would drop the probes.
            parts = [part for part in from_last_reset(self._parts_of(cell)) if not _resets(part)]
            if cell.computes or not parts:
                self.machine.go_to(checkpoint)
                failure = None
                continue
            try:
                outcome = step(
                    self.machine, cell.source, parts, checkpoint, Output(), self._overrides
                )
                checkpoint, failure = outcome.after, outcome.failure
            except RUN_FAILURES as raised:
                failure = raised
        if not failure:
            self.machine.go_to(checkpoint)
        return failure

    def _parts_of(self, cell: Cell) -> list[Part]:
        return list(takewhile(lambda part: part != self._line, cell.parts()))


def subject_at(line: MagicLine, place: Place) -> Subject:
    """Return what a magic looks at: a run that has just failed, or else the scene down to it."""
    failed = place.last_failure()
    if not (failed or place.run.has_reset) and (
        broken := place.walk.through(place.earlier()).failed
    ):
        cells = place.earlier()
        failed = failed_run(cells[: cells.index(broken[0]) + 1], broken[1])
    if failed:
        return Subject(place.walk, failed.cells, failed.error.time or 0, line, failed.error)
    end = place.look().simulator.now
    return Subject(place.walk, (*place.earlier(), place.cell), end, line)


def _resets(part: Part) -> bool:
    return isinstance(part, MagicLine) and part.role is Role.RESETS
