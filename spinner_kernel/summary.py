"""The line and the small plot with which a cell that moves discs or time answers."""

from spinner.base.diagnostics import WARNING, Diagnostic, SpinnerError, count_of
from spinner.base.units import format_time
from spinner.runtime.simulator import Simulator, Snapshot
from spinner.scene.replay import ReplayError
from spinner.scene.run import Run
from spinner.timeline.commands import LINE, SPEED, count_commands
from spinner.views.plot.bundle import plot_of_span

_DISCS_NAMED = 8


def summarise(run: Run) -> None:
    if not (change := run.change):
        return
    start, end = change.before.now, change.after.now
    simulator = run.machine().simulator
    if not _has_moved(simulator, change.before):
        return
    commands = simulator.commands[change.before.command_count :]
    span = (
        f"{format_time(start)} to {format_time(end)}" if end > start else f"at {format_time(end)}"
    )
    parts = [span, count_of(count_commands(commands), "command"), _still_moving(simulator)]
    run.output.display({"text/plain": " · ".join(filter(None, parts))})
    if not run.has_shown_scene:
        _show_plot(run, start, end)


def show_attempt(run: Run, failure: SpinnerError) -> None:
    """Draw what a cell did before its `assert` failed."""
    is_own = not isinstance(failure, ReplayError) and not run.is_in_view
    if failure.code == "E507" and is_own and run.before:
        simulator = run.machine().simulator
        if _has_moved(simulator, run.before.snapshot):
            _show_plot(run, run.before.snapshot.now, simulator.now)


def _has_moved(simulator: Simulator, before: Snapshot) -> bool:
    commands = simulator.commands[before.command_count :]
    return simulator.now > before.now or any(each.verb in (LINE, SPEED) for each in commands)


def _show_plot(run: Run, start: int, end: int) -> None:
    if not run.output.switches["autoplot"] or not run.machine().simulator.motions:
        return
    timeline = run.look().timeline()
    try:
        picture = plot_of_span(timeline, start, end)
    except Exception as fault:  # Nobody asked for this plot, so it must not take the cell back.
        run.output.warn(Diagnostic(WARNING, f"the small plot could not be drawn: {fault}"))
    else:
        run.output.display(picture)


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
