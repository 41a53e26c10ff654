"""What a magic is, and how its line is read. `spinner.magics` declares them all."""

from collections.abc import Callable, Mapping
from enum import Enum, auto
from typing import Any, NamedTuple

from spinner.base.arguments import (
    Arguments,
    Option,
    describe_options,
    read_arguments,
    split_words,
    unquoted,
)
from spinner.base.diagnostics import SpinnerError, did_you_mean, error
from spinner.base.source import Span

_PYTHON_MAGICS = (
    *("autoreload", "bash", "capture", "cd", "conda", "config", "debug", "env", "html", "load_ext"),
    *("ls", "lsmagic", "matplotlib", "pip", "pwd", "pylab", "python", "run", "sh", "store"),
    *("time", "timeit", "who", "whos", "writefile"),
)


class Role(Enum):
    """What a magic does, which decides when it is carried out."""

    #: Takes cells out of the scene or reorders them, before the rest of its cell runs.
    EDITS_LIST = auto()
    #: Starts an empty scene.
    RESETS = auto()
    #: Changes the scene. Like code, it also runs in a replay and on the command line.
    CHANGES = auto()
    #: Runs wherever code does. Of the scene it sees only the limits, and it changes nothing.
    COMPUTES = auto()
    #: Shows something. It runs only where that can be seen.
    LOOKS = auto()
    #: Shows what a second run finds. It also runs after the code above it in its cell has failed.
    TRACES = auto()
    #: Acts on the outside, such as by writing a file. It runs only when the user runs its cell.
    ACTS = auto()

    @property
    def runs_unseen(self) -> bool:
        """Whether it runs wherever code does. Such a magic gets a `Run`, and others a `Place`."""
        return self in (Role.RESETS, Role.CHANGES, Role.COMPUTES)


class Magic(NamedTuple):
    #: Without the first `%`. The name of a magic that takes a whole cell starts with the second.
    name: str
    #: The words that follow the name, as its form shows them.
    arguments: str
    help: str
    example: str
    role: Role | Callable[[Arguments], Role]
    action: Callable[["MagicLine", Any], None]
    fewest: int
    most: int
    options: Mapping[str, Option]
    #: Words for the editor to offer.
    offers: tuple[str, ...]

    @property
    def takes_cell(self) -> bool:
        return self.name.startswith("%")

    @property
    def form(self) -> str:
        parts = [f"%{self.name}", self.arguments, *describe_options(self.options)]
        return " ".join(filter(None, parts))


class MagicLine(NamedTuple):
    """One use of a magic."""

    magic: Magic
    arguments: Arguments
    span: Span

    @property
    def words(self) -> list[str]:
        return self.arguments.words

    @property
    def options(self) -> dict[str, str]:
        return self.arguments.options

    @property
    def role(self) -> Role:
        role = self.magic.role
        return role if isinstance(role, Role) else role(self.arguments)

    def carry_out(self, context: object) -> None:
        try:
            self.magic.action(self, context)
        except SpinnerError as failure:
            raise failure.placed_at(self.span) from None


Magics = Mapping[str, Magic]


def read_magic(span: Span, magics: Magics) -> MagicLine:
    """Read a line that starts with `%`."""
    try:
        return _read(span, magics)
    except SpinnerError as failure:
        raise failure.placed_at(span) from None


def _hint_for(name: str, magics: Magics) -> str:
    if name.removeprefix("%") in _PYTHON_MAGICS:
        return "That is a magic of Python's, and this is not Python. `%help` lists SPINNER's."
    return did_you_mean(f"%{name}", [f"%{each}" for each in magics]) or "`%help` lists them."


def _read(span: Span, magics: Magics) -> MagicLine:
    first, *rest = split_words(span.text)
    name = unquoted(first).removeprefix("%")
    if name.endswith("?") and name[:-1] in magics:
        return MagicLine(magics["help"], Arguments([f"%{name[:-1]}"], []), span)
    if name not in magics:
        raise error("E100", f"there is no magic `{first}`", hint=_hint_for(name, magics))
    magic = magics[name]
    arguments = read_arguments(rest, magic.options, magic.form)
    count = len(arguments.words)
    if not magic.fewest <= count <= magic.most:
        problem = "needs more" if count < magic.fewest else "cannot use all of this"
        raise error("E307", f"`%{name}` {problem}", hint=f"Its form is `{magic.form}`.")
    return MagicLine(magic, arguments, span)
