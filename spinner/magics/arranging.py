"""The magics that decide which cells make up the scene."""

from spinner.base.diagnostics import count_of, error
from spinner.magics.table import ANY_NUMBER, magic
from spinner.scene.cell import Cell
from spinner.scene.magic import MagicLine, Role
from spinner.scene.place import Place
from spinner.scene.step import Run


@magic("%reset", "Starts again, with no discs, variables or time.", "%reset", Role.RESETS)
def reset(line: MagicLine, run: Run) -> None:
    run.start_afresh()


@magic("%undo", "Takes back the last cell that changed the scene.", "%undo", Role.EDITS_LIST)
def undo(line: MagicLine, place: Place) -> None:
    place.lineup = place.lineup.undone()
    place.output.tell(f"Undone. The scene has {count_of(len(place.numbered()), 'cell')}.")


@magic(
    "%drop NUMBER …",
    "Takes cells out of the scene, by their numbers in `%scene`.",
    "%drop 2",
    Role.EDITS_LIST,
    fewest=1,
    most=ANY_NUMBER,
)
def drop(line: MagicLine, place: Place) -> None:
    cells = list(dict.fromkeys(_by_numbers(line.words, place)))
    place.lineup = place.lineup.changed_to(tuple(c for c in place.lineup.cells if c not in cells))
    for number, cell in zip(dict.fromkeys(line.words), cells, strict=True):
        place.output.tell(f"Dropped number {number}: {cell.source.first_words}")
    place.output.tell("`%undo` takes this back.")


@magic(
    "%move NUMBER PLACE",
    "Moves a cell to another place in `%scene`'s list.",
    "%move 2 1",
    Role.EDITS_LIST,
    fewest=2,
    most=2,
)
def move(line: MagicLine, place: Place) -> None:
    if place.has_fixed_order:
        hint = "Move the cell itself, and the scene follows."
        raise error("E503", "here the notebook decides the order", hint=hint)
    cell, other = _by_numbers(line.words, place)
    cells = [each for each in place.lineup.cells if each is not cell]
    cells.insert(place.lineup.cells.index(other), cell)
    place.lineup = place.lineup.changed_to(tuple(cells))
    number, goal = line.words
    place.output.tell(f"Moved number {number} to place {goal}: {cell.source.first_words}")


def _by_numbers(numbers: list[str], place: Place) -> list[Cell]:
    cells = {str(number): cell for number, cell in enumerate(place.numbered(), 1)}
    for number in numbers:
        if number not in cells:
            hint = f"The scene has {count_of(len(cells), 'cell')}. `%scene` lists them."
            raise error("E503", f"the scene has no cell number {number}", hint=hint)
    return [cells[number] for number in numbers]
