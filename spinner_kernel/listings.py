"""The tables of `%scene`, `%vars` and `%limit`."""

from spinner.engine.machine import Checkpoint, Machine
from spinner.limits import Limits
from spinner.runtime.simulator import Simulator
from spinner.runtime.values import show
from spinner.scene.replay import ReplayError, is_up_to_date, since_reset
from spinner.scene.scene import Run
from spinner.source import shorten
from spinner.timeline.commands import DISC_VERBS, LINE, READFILE, SPEED, count_commands
from spinner.timeline.motion import Motion, Seek
from spinner.units import format_time
from spinner_kernel.help import comment_above
from spinner_kernel.output import Bundle
from spinner_kernel.tables import Table, show_tables

_SETTINGS = [verb for verb in DISC_VERBS if verb not in (LINE, SPEED)]


def cells(run: Run) -> Bundle:
    """List the whole scene. Only the cells that this one sees are replayed for it."""
    seen = [*run.earlier, run.cell]
    notes = dict.fromkeys(seen[: -len(since_reset(seen))], "before a %reset")
    notes[run.cell] = "this cell"
    try:
        run.machine()
    except ReplayError as failure:
        notes[failure.cell] = f"fails now: {failure.diagnostics[0].message}"
    rows: list[list[str]] = []
    beginning = run.scene.machine.beginning
    checkpoint: Checkpoint | None = beginning
    for cell in run.cells:
        if cell is run.cell and not cell.changes_scene:
            continue
        before = beginning if cell.resets else checkpoint
        is_known = before and is_up_to_date(cell, before)
        if cell.changes_scene:
            checkpoint = cell.last_run[1] if is_known and cell.last_run else None
            span = ["", "", ""]
            note = notes.get(cell, "" if checkpoint else "will be replayed when it is needed")
            if before and checkpoint:
                times = map(format_time, (before.snapshot.now, checkpoint.snapshot.now))
                span = [*times, f"{count_commands(checkpoint.commands):,}"]
            if cell.failed_version:
                note = f"kept, because {cell.failed_version} failed"
            rows.append([str(len(rows) + 1), cell.source.name, *span, cell.first_line, note])
    headings = ["number", "cell", "from", "to", "commands", "begins with", "note"]
    return show_tables(Table("The scene", headings, rows, "The scene is empty."))


def variables(machine: Machine) -> Bundle:
    environment = machine.environment
    values = [
        [name, str(each.type), shorten(show(machine.namespace[each.slot]), 80), each.span.where]
        for name, each in environment.variables.items()
    ]
    functions = [
        [each.signature, each.span.where, shorten(comment_above(each.span), 80)]
        for each in environment.functions.values()
    ]
    return show_tables(
        Table("Variables", ["name", "type", "value", "declared"], values, "No variables yet."),
        Table("Functions", ["function", "defined", "comment"], functions, "No functions yet."),
        _discs(machine.simulator),
    )


def _discs(simulator: Simulator) -> Table:
    now = simulator.now
    rows = [
        [
            str(disc),
            _brief(motion.position(now)),
            _brief(motion.speed(now)),
            _doing(motion, now),
            *(show(simulator.settings.get((int(disc), verb), "")) for verb in _SETTINGS),
        ]
        for disc, motion in simulator.motions.items()
    ]
    settings = ("file" if verb == READFILE else verb for verb in _SETTINGS)
    headings = ["disc", "position (rev)", "speed (rev/s)", "motion", *settings]
    return Table(f"Discs at {format_time(now)}", headings, rows, "No discs yet.")


def _doing(motion: Motion, now: int) -> str:
    if not motion.is_under_way(now):
        return "spinning" if motion.speed(now) else "at rest"
    aim = "seeking" if isinstance(motion, Seek) else "changing speed to"
    until = format_time(round(motion.start + motion.duration))
    return f"{aim} {_brief(motion.target)}, until {until}"


def _brief(number: float) -> str:
    return show(round(number, 4))


def limits(current: Limits) -> Bundle:
    rows = [
        ["length", format_time(current.length), "the scene's length"],
        ["commands", f"{current.commands:,}", "commands in the script"],
        ["steps", f"{current.steps:,}", "loop rounds and calls while no time passes"],
    ]
    return show_tables(Table("Limits", ["name", "value", "what it limits"], rows))
