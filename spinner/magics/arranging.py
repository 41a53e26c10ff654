"""The magics that decide which cells make up the scene."""

from spinner.base.diagnostics import count_of, error
from spinner.magics.table import ANY_NUMBER, magic
from spinner.scene.magic import MagicLine, Role
from spinner.scene.run import Run


@magic("%reset", "Starts again, with no discs, variables or time.", "%reset", Role.RESETS)
def reset(line: MagicLine, run: Run) -> None:
    run.start_afresh()


@magic("%undo", "Takes back the last cell that changed the scene.", "%undo", Role.EDITS_LIST)
def undo(line: MagicLine, run: Run) -> None:
    cell_list = run.surroundings.cell_list
    cell_list.undo()
    run.output.tell(f"Undone. The scene has {count_of(len(cell_list.numbered), 'cell')}.")


@magic(
    "%drop NUMBER …",
    "Takes cells out of the scene, by their numbers in `%scene`.",
    "%drop 2",
    Role.EDITS_LIST,
    fewest=1,
    most=ANY_NUMBER,
)
def drop(line: MagicLine, run: Run) -> None:
    cells = list(dict.fromkeys(run.surroundings.cell_list.by_numbers(line.words)))
    run.surroundings.cell_list.drop(cells)
    for cell in cells:
        way_back = "Removing this line" if run.surroundings.is_on_page else "Running it again"
        run.output.tell(f"Dropped {cell.source.name}. {way_back} brings it back.")


@magic(
    "%move NUMBER PLACE",
    "Moves a cell to another place in `%scene`'s list.",
    "%move 2 1",
    Role.EDITS_LIST,
    fewest=2,
    most=2,
)
def move(line: MagicLine, run: Run) -> None:
    if run.surroundings.has_fixed_order:
        hint = "Move the cell itself, and the scene follows."
        raise error("E503", "here the notebook decides the order", hint=hint)
    cell, other = run.surroundings.cell_list.by_numbers(line.words)
    run.surroundings.cell_list.move(cell, other)
    run.output.tell(f"Moved {cell.source.name} to place {line.words[1]}.")
