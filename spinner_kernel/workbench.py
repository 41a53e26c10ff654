"""Runs a notebook's cells in the scene, and answers each with what it did."""

from spinner.diagnostics import count_of
from spinner.importing import start_import
from spinner.limits import Limits
from spinner.runtime.simulator import Listener
from spinner.scene.cell import Cell
from spinner.scene.scene import Audience, Change, Run, Scene
from spinner.source import Source
from spinner.timeline.commands import LINE, SPEED, count_commands
from spinner.units import format_time
from spinner.views.options import Selection
from spinner_kernel.interrupts import Interrupts
from spinner_kernel.magics import Magics, Preferences
from spinner_kernel.output import Output
from spinner_kernel.plots import PLOTTING, plot

#: The small plot shows at least this much of what came before a cell.
_CONTEXT = 60_000
_DISCS_NAMED = 8


class Workbench:
    def __init__(self) -> None:
        self.scene = Scene(Limits())
        self.interrupts = Interrupts()
        self._preferences = Preferences()

    def execute(self, code: str, name: str, id: str | None, output: Output) -> BaseException | None:
        """Run a cell whole or not at all. Return what stopped it, if anything did."""
        magics = Magics(self._preferences, self.interrupts, output)

        def conclude(change: Change | None, run: Run) -> None:
            if change:
                self._summarise(change, run, output, not magics.has_shown_scene)
            self.interrupts.let_finish()

        listener = Listener(output.print, lambda warning: output.print(warning.render(), "stderr"))
        audience = Audience(listener, output.show_value, output.tell, magics.carry_out, conclude)
        cell = Cell(Source(name, code), id)
        failure = self.interrupts.attempt(lambda: self.scene.run(cell, audience))
        self.scene.machine.abandon()
        if self._preferences.autoplot:
            start_import(PLOTTING)  # While the user types the next cell.
        return failure

    def _summarise(self, change: Change, run: Run, output: Output, may_plot: bool) -> None:
        start, end = change.before.now, change.after.now
        simulator = run.machine().simulator
        commands = simulator.commands[change.before.command_count :]
        if start == end and not any(command.verb in (LINE, SPEED) for command in commands):
            return
        moving = [
            str(disc)
            for disc, motion in simulator.motions.items()
            if motion.is_under_way(end) or motion.speed(end)
        ]
        span = (
            f"{format_time(start)} to {format_time(end)}"
            if end > start
            else f"at {format_time(end)}"
        )
        parts = [span, count_of(count_commands(commands), "command")]
        if len(moving) > _DISCS_NAMED:
            parts.append(f"{len(moving):,} discs still moving")
        elif moving:
            parts.append(f"disc{'s' * (len(moving) > 1)} {', '.join(moving)} still moving")
        output.display({"text/plain": " · ".join(parts)})
        if self._preferences.autoplot and may_plot and simulator.motions:
            output.warn(run.warnings())
            selection = Selection(start=max(0, start - max(_CONTEXT, 9 * (end - start))))
            output.display(plot(simulator.timeline(), selection, marked=(start, end)))
