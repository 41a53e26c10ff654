"""A `%%vinl` cell."""

from collections.abc import Sequence
from typing import cast

from spinner.base.background_import import finish_import
from spinner.base.diagnostics import count_of, error
from spinner.base.display.output import Bundle, picture
from spinner.guests.table import PRAISE, GuestCell
from spinner.guests.vinl.drawing import Line, as_face
from spinner.guests.vinl.expectation import check_drawing, read_path
from spinner.guests.vinl.interpreter import Interpreter
from spinner.guests.vinl.parser import parse
from spinner.guests.vinl.turtle import Sheet
from spinner.guests.vinl.world import SavedWorld, World
from spinner.views.options import select

_GUEST = "vinl"


def run_cell(cell: GuestCell) -> None:
    machine = cell.machine
    discs, options = _discs(cell), cell.arguments.options
    path = read_path(options["--expect"]) if "--expect" in options else []
    before = cast(SavedWorld, machine.guest_states.get(_GUEST, SavedWorld()))
    world = World(before, cell.arguments, cell.output.print)
    if machine.only_checks:
        parse(cell.body)
        return
    Interpreter(world, machine.depend_on).run(cell.body)
    after = world.state()
    machine.keep_guest_state(_GUEST, after)
    face = as_face(after.sheet.lines()) if discs else ()
    for disc in discs:
        machine.set_face(disc, face)
    if cell.output.shows_views:
        cell.output.display(_view(after.sheet, path))
    if path:
        check_drawing(after.sheet.lines(), path)
        cell.output.print(PRAISE)


def _discs(cell: GuestCell) -> Sequence[int]:
    """Return the discs that get the drawing as their face."""
    if "--face" not in cell.arguments.options:
        return ()
    if discs := select([], {"--discs": cell.arguments.options["--face"]}).discs:
        return discs
    count = cell.machine.timeline().disc_count
    if not count and not cell.machine.only_checks:
        hint = "Create the discs first, or give their numbers: `--face 1-6`."
        raise error("E502", "there are no discs yet for `--face all`", hint=hint)
    return range(1, count + 1)


def _view(sheet: Sheet, path: Sequence[Line]) -> Bundle:
    finish_import("spinner.guests.vinl.pictures")
    from spinner.guests.vinl.pictures import png_with_turtle

    lines, pose = sheet.lines(), sheet.pose
    description = (
        f"A drawing of {count_of(len(lines), 'stroke')}. The turtle is at "
        f"({pose.x:z.2f}, {pose.y:z.2f}) with heading {pose.heading:z.2f}, "
        f"and its pen is {'down' if pose.is_pen_down else 'up'}."
    )
    return picture(png_with_turtle(lines, pose, path), description)
