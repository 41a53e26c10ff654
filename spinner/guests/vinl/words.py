"""The words that give the turtle its orders, and the hints that several errors share."""

from collections.abc import Callable

from spinner.base.parsing.failure import mended
from spinner.base.source import Span
from spinner.guests.vinl.turtle import Turtle

MOVES: dict[str, Callable[[Turtle, float], None]] = {
    **dict.fromkeys(("forward", "fw"), Turtle.forward),
    **dict.fromkeys(("backward", "bw"), Turtle.backward),
    **dict.fromkeys(("left", "lf"), Turtle.left),
    **dict.fromkeys(("right", "rt"), Turtle.right),
}
#: `status` gives a line to print.
ORDERS: dict[str, Callable[[Turtle], str | None]] = {
    **dict.fromkeys(("penup", "pu"), Turtle.pen_up),
    **dict.fromkeys(("pendown", "pd"), Turtle.pen_down),
    **dict.fromkeys(("clear", "cl"), Turtle.clear),
    "home": Turtle.home,
    "status": Turtle.status,
}

EXITS = ("exit", "bye", "quit")
COMMANDS = ("load", *EXITS)
COMMAND_HINT = "`load FILE` and `exit` end their line without a `;`, outside any block or loop."


def less_than_hint(arrow: Span) -> str:
    return mended(arrow, " < 0 - ", "`<-` assigns. Is a negative number meant? Write")
