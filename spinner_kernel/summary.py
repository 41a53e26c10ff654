"""The line with which a cell that adds to the script answers, and its small plot."""

from spinner.base.diagnostics import WARNING, Diagnostic, count_of
from spinner.base.display.output import CHECKED
from spinner.base.units import format_time
from spinner.runtime.simulator import Simulator, Snapshot
from spinner.scene.place import Place
from spinner.scene.step import Outcome
from spinner.timeline.commands import LINE, SPEED, count_commands
from spinner.views.plot.bundle import plot_of_span
from spinner_kernel.checking.record import record_of

_DISCS_NAMED = 8


def conclude(place: Place, outcome: Outcome) -> None:
    """Sum up a cell that went well, or draw what one did before its own `assert` failed."""
    before, failure = outcome.before.snapshot, outcome.failure
    is_attempt = failure and failure.code == "E507" and place.run.is_at_work
    if not (is_attempt or outcome.after is not outcome.before):
        return
    simulator = place.machine().simulator
    if not failure and (outcome.after.commands or simulator.now > before.now):
        record = {"script": record_of(outcome.after)}
        place.output.display({"text/plain": _summary(simulator, before), CHECKED: record})
    if _has_moved(simulator, before) and (failure or not place.has_shown_scene):
        _show_plot(place, before.now, simulator.now)


def _summary(simulator: Simulator, before: Snapshot) -> str:
    start, end = before.now, simulator.now
    commands = simulator.commands[before.command_count :]
    span = (
        f"{format_time(start)} to {format_time(end)}" if end > start else f"at {format_time(end)}"
    )
    parts = [span, count_of(count_commands(commands), "command"), _still_moving(simulator)]
    return " · ".join(filter(None, parts))


def _has_moved(simulator: Simulator, before: Snapshot) -> bool:
    commands = simulator.commands[before.command_count :]
    return simulator.now > before.now or any(each.verb in (LINE, SPEED) for each in commands)


def _show_plot(place: Place, start: int, end: int) -> None:
    if not place.output.switches["autoplot"] or not place.machine().simulator.motions:
        return
    timeline = place.look().timeline()
    try:
        picture = plot_of_span(timeline, start, end)
    except Exception as fault:  # Nobody asked for this plot, so it must not take the cell back.
        place.output.warn(Diagnostic(WARNING, f"the small plot could not be drawn: {fault}"))
    else:
        place.output.display(picture)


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
