"""The line and the small plot with which a cell that moves discs or time answers."""

from spinner.base.diagnostics import count_of
from spinner.base.units import format_time
from spinner.runtime.simulator import Simulator
from spinner.scene.run import Run
from spinner.timeline.commands import LINE, SPEED, count_commands
from spinner.views.options import Selection
from spinner.views.plot.bundle import plot

#: The small plot shows at least this much of what came before a cell.
_CONTEXT = 60_000
_DISCS_NAMED = 8


def summarise(run: Run) -> None:
    if not (change := run.change):
        return
    start, end = change.before.now, change.after.now
    simulator = run.machine().simulator
    commands = simulator.commands[change.before.command_count :]
    if start == end and not any(command.verb in (LINE, SPEED) for command in commands):
        return
    span = (
        f"{format_time(start)} to {format_time(end)}" if end > start else f"at {format_time(end)}"
    )
    parts = [span, count_of(count_commands(commands), "command"), _still_moving(simulator)]
    run.output.display({"text/plain": " · ".join(filter(None, parts))})
    if run.output.switches["autoplot"] and not run.has_shown_scene and simulator.motions:
        selection = Selection(start=max(0, start - max(_CONTEXT, 9 * (end - start))))
        timeline = run.timeline()
        run.output.display(plot(timeline, selection, marked=(start, end)))


def _still_moving(simulator: Simulator) -> str:
    now = simulator.now
    discs = [
        str(disc)
        for disc, motion in simulator.motions.items()
        if motion.is_under_way(now) or motion.speed(now)
    ]
    if len(discs) > _DISCS_NAMED:
        return f"{len(discs):,} discs still moving"
    noun = "disc" if len(discs) == 1 else "discs"
    return f"{noun} {', '.join(discs)} still moving" if discs else ""
