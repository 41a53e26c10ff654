"""The warning for a move that another replaces in the millisecond in which it starts."""

from math import ceil

from spinner.base.diagnostics import WARNING, Diagnostic
from spinner.base.source import shorten
from spinner.timeline.commands import LINE, Branch, Command


def is_ordinary(lost: Command, new: Command) -> bool:
    """One disc may be an exception to `all`, and `all` may take a disc where it was going."""
    if lost.target == "all":
        return new.target != "all"
    return new.target == "all" and (new.verb, new.value) == (lost.verb, lost.value)


def replaced_move_warning(disc: int, lost: Command, new: Command) -> Diagnostic:
    move = "seek" if lost.verb == LINE else "change of speed"
    discs = "all discs" if lost.target == "all" else f"disc {disc}"
    other = f"`{shorten(new.place.text)}` at {new.place.where}"
    if _run_side_by_side(lost.branch, new.branch):
        note = f"{lost.branch.name} starts it, and {new.branch.name} replaces it with {other}"
        hint = "A disc follows only its latest move. Give each branch its own disc or time."
    else:
        again = "this same line, run again," if new.place == lost.place else other
        note = f"{again} replaces it in the same millisecond"
        hint = (
            f"A {move} only starts the motion. "
            f"To let it finish, add `wait({ceil(lost.duration)});` before the next move."
        )
    message = f"this {move} of {discs} never gets any time"
    return Diagnostic(WARNING, message, lost.place, hint, time=lost.time, values=(note,))


def _run_side_by_side(one: Branch, other: Branch) -> bool:
    return any(mine != theirs for mine, theirs in zip(one.path, other.path, strict=False))
