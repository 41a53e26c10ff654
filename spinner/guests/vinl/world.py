"""What a running program works on: names, the turtle, and the limit on its work."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from spinner.base.arguments import Arguments
from spinner.base.diagnostics import count_of, error
from spinner.base.limits import Limits
from spinner.base.source import Span
from spinner.base.units import with_limit
from spinner.guests.vinl.turtle import Sheet, Turtle
from spinner.guests.vinl.values import Value

_USUAL_LIMITS = Limits(steps=5_000_000)


class UserParameter(NamedTuple):
    kind: type
    #: Empty for `void`.
    name: str


class UserFunction(NamedTuple):
    name: str
    parameters: Sequence[UserParameter]
    run_body: Callable[["Scope"], object]
    #: Its name, and its name with its parameters.
    place: Span
    heading: Span


class SavedWorld(NamedTuple):
    """What one cell hands on to the next."""

    names: Mapping[str, Value | UserFunction] = {}
    sheet: Sheet = Sheet()


class World:
    """One run of a file or a cell."""

    def __init__(
        self, state: SavedWorld, arguments: Arguments, print_line: Callable[[str], None]
    ) -> None:
        self.globals = dict(state.names)
        #: The globals of earlier cells, which this run may declare again.
        self.inherited = set(state.names)
        self.turtle = Turtle(state.sheet, print_line if "--trace" in arguments.options else None)
        self.print_line = print_line
        #: The name in each call that is under way. After an error, it tells how the run got there.
        self.calls: list[Span] = []
        self._most_steps = self._steps_left = most_steps(arguments)

    def state(self) -> SavedWorld:
        return SavedWorld(self.globals, self.turtle.sheet())

    def count_step(self, place: Span) -> None:
        if not self._steps_left:
            limit = count_of(self._most_steps, "step")
            message = f"this passes the limit of {limit} (loop rounds and calls)"
            hint = "Does it never end? If it does end, `--max-steps COUNT` raises the limit."
            raise error("E506", message, place, hint)
        self._steps_left -= 1


class Scope:
    """The names of one call, or the globals."""

    __slots__ = ("names", "result", "world")

    def __init__(self, world: World, names: dict[str, Value | UserFunction]) -> None:
        self.world = world
        self.names = names
        self.result: Value = None

    def visible(self) -> dict[str, Value | UserFunction]:
        return self.world.globals | self.names

    def create(self, name: str, content: Value | UserFunction) -> bool:
        """Declare a name in this scope. Return False if it is taken."""
        if self.names is self.world.globals and name in self.world.inherited:
            self.world.inherited.remove(name)
        elif name in self.names:
            return False
        self.names[name] = content
        return True


def most_steps(arguments: Arguments) -> int:
    typed = arguments.options.get("--max-steps")
    return (_USUAL_LIMITS if typed is None else with_limit(_USUAL_LIMITS, "steps", typed)).steps
