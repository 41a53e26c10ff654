"""`%scene` and `%vars`."""

from spinner.base.display.output import unchecked
from spinner.base.display.tables import Table, show_tables
from spinner.base.source import shorten
from spinner.base.units import format_time
from spinner.engine.machine import Checkpoint
from spinner.magics.help import comment_above
from spinner.magics.table import magic
from spinner.runtime.simulator import Simulator
from spinner.runtime.values import show
from spinner.scene.cell import since_reset
from spinner.scene.magic import MagicLine, Role
from spinner.scene.place import Place
from spinner.scene.walk import ReplayError
from spinner.timeline.commands import DISC_VERBS, LINE, READFILE, SPEED, count_commands
from spinner.timeline.motion import Motion, Seek

_SETTINGS = [verb for verb in DISC_VERBS if verb not in (LINE, SPEED)]


@magic("%scene", "Lists the scene's cells with their times.", "%scene", Role.LOOKS)
def list_cells(line: MagicLine, place: Place) -> None:
    """List the whole scene. Only the cells that this one sees are replayed for it."""
    walk, seen = place.walk, [*place.earlier(), place.cell]
    notes = dict.fromkeys(seen[: -len(since_reset(seen))], "before a %reset")
    notes[place.cell] = "this cell"
    try:
        place.machine()
    except ReplayError as failure:
        notes[failure.cell] = f"fails now: {failure.diagnostics[0].message}"
    rows: list[list[str]] = []
    checkpoint: Checkpoint | None = walk.machine.beginning
    for cell in place.listed():
        if not (place.changes_scene if cell is place.cell else walk.changes_scene(cell)):
            continue
        before = walk.machine.beginning if cell.resets else checkpoint
        outcome = walk.known(cell, before) if before else None
        checkpoint = outcome.after if outcome and not outcome.failure else None
        span = ["", "", ""]
        note = notes.get(cell, "" if checkpoint else "will be replayed when it is needed")
        if before and checkpoint:
            times = map(format_time, (before.snapshot.now, checkpoint.snapshot.now))
            span = [*times, f"{count_commands(checkpoint.commands):,}"]
        if failed := place.failed_run_of(cell):
            note = f"kept, because {failed} failed"
        rows.append([str(len(rows) + 1), cell.source.name, *span, cell.source.first_words, note])
    headings = ["number", "cell", "from", "to", "commands", "begins with", "note"]
    table = show_tables(Table("The scene", headings, rows, "The scene is empty."))
    place.output.display(unchecked(table))  # Which cells it lists depends on the front end.


@magic("%vars", "Shows the variables, the functions and each disc's state.", "%vars", Role.LOOKS)
def list_variables(line: MagicLine, place: Place) -> None:
    machine = place.look()
    environment = machine.environment
    values = [
        [name, str(each.type), shorten(show(machine.namespace[each.slot]), 80), each.span.where]
        for name, each in environment.variables.items()
    ]
    functions = [
        [each.signature, each.span.where, shorten(comment_above(each.span), 80)]
        for each in environment.functions.values()
    ]
    tables = show_tables(
        Table("Variables", ["name", "type", "value", "declared"], values, "No variables yet."),
        Table("Functions", ["function", "defined", "comment"], functions, "No functions yet."),
        _discs(machine.simulator),
    )
    place.output.display(tables)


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
