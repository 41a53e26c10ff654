"""`%scene`."""

from spinner.base.display.output import unchecked
from spinner.base.display.tables import Table, show_tables
from spinner.base.units import format_time
from spinner.engine.machine import Checkpoint
from spinner.magics.table import magic
from spinner.scene.cell import since_reset
from spinner.scene.magic import MagicLine, Role
from spinner.scene.place import Place
from spinner.scene.walk import ReplayError
from spinner.timeline.commands import count_commands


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
