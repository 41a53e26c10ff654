"""Where a cell stands while the user watches it run. The views and the list's magics get this."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

from spinner.base.diagnostics import WARNING, Diagnostic, SpinnerError
from spinner.base.disk.reads import Reads
from spinner.base.display.output import Output
from spinner.engine.machine import Checkpoint, Machine
from spinner.language.symbols import Function, Variable
from spinner.runtime.values import show
from spinner.scene.cell import Cell, since_reset
from spinner.scene.lineup import Failed, Lineup, failed_run
from spinner.scene.magic import MagicLine, Role
from spinner.scene.sections import sections_of
from spinner.scene.step import Outcome, Run
from spinner.scene.walk import Cells, Scene, Walk
from spinner.timeline.timeline import Timeline


class KnownNames(NamedTuple):
    """The names that a scene declares, for help and completion, which never wait for a replay."""

    symbols: list[Variable | Function]
    machine: Machine

    def value_of(self, variable: Variable) -> str | None:
        """Return a variable's value as text, if the machine happens to hold it."""
        live = self.machine.environment.variables.get(variable.name)
        if live and live.span == variable.span and live.slot in self.machine.namespace:
            return show(self.machine.namespace[live.slot])
        return None


def known_names(walk: Walk, cells: Iterable[Cell]) -> KnownNames:
    symbols = [symbol for cell in cells for symbol in walk.findings(cell).symbols]
    return KnownNames(symbols, walk.machine)


class Place:
    """The place below the cells of `lineup`. A page and a log each have a kind that knows more."""

    #: The step that is under way.
    run: Run
    #: Whether the front end decides the order, so that `%move` cannot.
    has_fixed_order = False
    #: Whether the list is what the page says, so that only editing the page changes it.
    is_on_page = False

    def __init__(self, walk: Walk, cell: Cell, output: Output) -> None:
        self.walk = walk
        self.cell = cell
        self.output = output
        #: All that the cell's output was made from: by the cells above, its code and its views.
        self.reads = Reads()
        #: Set by a magic that shows the scene, so that the cell needs no automatic plot.
        self.has_shown_scene = False
        #: Set once this cell's own code has failed while it ran.
        self.own_failure: Failed | None = None

    @cached_property
    def lineup(self) -> Lineup:
        """The list that the cell joins. `%undo`, `%drop` and `%move` replace it."""
        return Lineup()

    def earlier(self) -> Cells:
        """Return the cells of the list that stand before this one."""
        return self.lineup.cells

    def listed(self) -> Cells:
        """Return the cells for `%scene`."""
        return self.lineup.cells

    def later(self) -> Cells:
        """Return the cells below, which need not have run or even been parsed."""
        return ()

    def cells_in_view(self) -> Cells:
        """Return the list down to this cell as it is now. A slider asks long after the run."""
        raise NotImplementedError

    def whole_scene(self) -> tuple[Scene, str]:
        """Return this cell's scene down to its end, and words on a cell that it lacks, or ""."""
        raise NotImplementedError

    def may_be_limited(self) -> bool:
        return any(cell.mentions_limit for cell in self.earlier())

    def failed_run_of(self, cell: Cell) -> str | None:
        """Return the name of a later version of a cell, whose failure has kept that one here."""
        return None

    def warnings(self) -> list[Diagnostic]:
        """Return what whoever looks at the scene from here should know."""
        return []

    def require_whole(self) -> None:
        """Raise if the scene is not what the cells above say, so that it must not be exported."""

    def edit_list(self) -> None:
        """Carry out the magics that edit the list. Raise if the cell cannot be read."""
        if failure := self.cell.outline.failure:
            raise SpinnerError(*failure.diagnostics)
        for line in self.cell.magic_lines:
            if line.role is Role.EDITS_LIST:
                line.carry_out(self)

    def show(self, conclude: "Conclude") -> Outcome:
        """Run the rest of the cell."""
        outcome = self.walk.show(self.cell, self, self.output)
        self.reads.include(outcome.reads)
        conclude(self, outcome)
        self.own_failure = None
        if outcome.failure and self.run.is_at_work and not self.run.resets_ahead:
            self.own_failure = failed_run((*self.earlier(), self.cell), outcome.failure)
        if self.own_failure and self.output.shows_views:
            self._trace_failure()
        return outcome

    def _trace_failure(self) -> None:
        for part in self.run.remaining:
            if isinstance(part, MagicLine) and part.role is Role.TRACES:
                try:
                    part.carry_out(self)
                except SpinnerError as second:  # The cell's error stays that of its code.
                    self.output.warn(second.diagnostics[0]._replace(code=WARNING))

    def start(self) -> Checkpoint:
        if self.cell.computes and not self.may_be_limited():
            return self.walk.machine.beginning
        return self.walk.start_of(self.cell, self.scene_above())

    def scene_above(self) -> Scene:
        scene = self.walk.through(self.earlier())
        self.reads.include(scene.reads)
        return scene

    # For the magics

    def numbered(self) -> list[Cell]:
        """Return the cells that change the scene, which are those that `%scene` gives a number."""
        return list(filter(self.walk.changes_scene, self.lineup.cells))

    @property
    def changes_scene(self) -> bool:
        """Whether this cell is known to change the scene, also from its run so far."""
        return self.run.findings.changes_scene or self.walk.changes_scene(self.cell)

    def last_failure(self) -> Failed | None:
        """Return the run that a trace should follow to its error: this cell's, or one above."""
        if self.own_failure or self.run.so_far:
            return self.own_failure
        return self.lineup.failed

    def machine(self) -> Machine:
        """Return the machine in the state at this line of the cell."""
        return self.run.machine()

    def look(self) -> Machine:
        """Return the machine, after the warnings that go with looking at the scene."""
        machine = self.machine()
        for warning in self.warnings():
            self.output.warn(warning)
        return machine

    def timeline(self) -> Timeline:
        """Return the scene down to this line, after the warnings that go with looking at it."""
        above = self.walk.through(() if self.run.has_reset else self.earlier())
        timeline = self.look().timeline()
        own = self.cell.source, above.checkpoint.snapshot.now, timeline.end
        timeline.sections = sections_of([*above.timed, own])
        return timeline

    def known_names(self) -> KnownNames:
        names = known_names(self.walk, since_reset(self.listed()))
        return names._replace(symbols=[*names.symbols, *self.run.findings.symbols])


#: The end of a run that the user watches. It comes before a failure is taken back.
Conclude = Callable[[Place, Outcome], None]


def nothing_more(place: Place, outcome: Outcome) -> None:
    pass
