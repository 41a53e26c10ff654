"""How a built-in function is described to the checker, the code generator and the editor."""

from collections.abc import Callable
from enum import Enum, Flag, auto
from typing import Any, NamedTuple, TypeVar

from spinner.base.diagnostics import did_you_mean
from spinner.base.source import shorten
from spinner.runtime.values import DiscReference, Fault

Implementation = TypeVar("Implementation", bound=Callable[..., Any])


class Effect(Flag):
    """What a piece of code may do besides giving a value."""

    NONE = 0
    #: Lets time pass. The implementation's result goes to the scheduler.
    WAITS = auto()
    #: Changes the scene.
    CHANGES = auto()
    #: Writes to an array that the caller handed over.
    STORES = auto()
    #: Changes nothing lasting, but it matters how often it runs.
    OBSERVABLE = auto()


class Kind(Enum):
    """What a parameter takes. The values are the words that signatures use."""

    NUMBER = "number"
    #: A number, `all` or `master`.
    DISC = "disc"
    #: A condition whose values are shown if it is false.
    ASSERTED = "asserted"
    #: A condition that is evaluated again and again.
    WATCHED = "watched"
    TEXT = "text"
    #: A text whose words are notes.
    TUNE = "tune"
    #: One of the parameter's `choices`, as a string or a bare word.
    SELECTOR = "selector"
    ARRAY = "array"
    #: A one-dimensional array of doubles.
    NUMBERS = "numbers"
    #: Whatever a double can hold, also null.
    DOUBLE = "double"
    #: A double or a boolean, passed as a pair of its source text and its value.
    QUOTED = "quoted"
    #: Any number of arguments of any type.
    ANYTHING = "anything"


#: The kinds that take a plain number as it is.
TAKE_NUMBERS = (Kind.NUMBER, Kind.DISC, Kind.DOUBLE)


class Parameter(NamedTuple):
    kind: Kind
    name: str
    #: A call gives either all of the optional arguments, or none.
    is_optional: bool

    @property
    def choices(self) -> list[str]:
        """The only texts that it takes, if it is that particular."""
        if self.kind is Kind.DISC:
            return [each.value for each in DiscReference]
        return self.name.split("|") if self.kind is Kind.SELECTOR else []


def given_text(text: str | None, function: str, parameter: Parameter) -> object:
    """Check a text that only the run could tell, and return it as the built-in takes it."""
    if text is None:
        raise Fault(
            "E203", f"this is null, but `{function}` needs text here", "Give it a value first."
        )
    if (choices := parameter.choices) and text not in choices:
        wanted = f"`{function}` needs `{'` or `'.join(choices)}` here"
        raise Fault("E503", f"{wanted}, not `{shorten(text)}`", did_you_mean(text, choices))
    return DiscReference(text) if parameter.kind is Kind.DISC else text


class Builtin(NamedTuple):
    """A function that is always there.

    The implementation gets the simulator, then the call's place unless `effect` is NONE, then the
    arguments.
    """

    name: str
    result: str
    parameters: tuple[Parameter, ...]
    #: How many arguments a call needs, without the optional ones.
    fewest: int
    help: str
    example: str
    effect: Effect
    #: A program may define its own function with the name of one in the library.
    is_library: bool
    implementation: Callable[..., Any]
    #: The name of the module that implements it.
    topic: str

    def takes(self, count: int) -> bool:
        """Say whether a call may have so many arguments."""
        takes_any = bool(self.parameters) and self.parameters[0].kind is Kind.ANYTHING
        return takes_any or count in (self.fewest, len(self.parameters))

    @property
    def signature(self) -> str:
        names = [each.name for each in self.parameters if not each.is_optional]
        if optional := [each.name for each in self.parameters if each.is_optional]:
            names.append(f"[{', '.join(optional)}]")
        return f"{self.name}({', '.join(names)})"


BUILTINS: dict[str, Builtin] = {}


def builtin(
    signature: str, help: str, example: str, effect: Effect = Effect.NONE, library: bool = False
) -> Callable[[Implementation], Implementation]:
    """Add a function to the table. A signature reads `void seek(disc disc, number time?)`."""
    head, _, listed = signature.removesuffix(")").partition("(")
    result, name = head.split()
    parameters = tuple(
        Parameter(Kind(kind), label.removesuffix("?"), label.endswith("?"))
        for kind, label in map(str.split, listed.split(", ") if listed else [])
    )

    fewest = sum(not each.is_optional for each in parameters)

    def register(implementation: Implementation) -> Implementation:
        topic = implementation.__module__.rpartition(".")[2]
        BUILTINS[name] = Builtin(
            name, result, parameters, fewest, help, example, effect, library, implementation, topic
        )
        return implementation

    return register


def add_variant(name: str, original: str, first_argument: Any) -> None:
    """Add a built-in that calls `original` with its first argument already chosen."""
    plain = BUILTINS[original]
    leading = 1 if plain.effect is Effect.NONE else 2

    def implementation(*arguments: Any) -> Any:
        return plain.implementation(*arguments[:leading], first_argument, *arguments[leading:])

    start, _, rest = plain.example.partition(f"{original}(1")
    BUILTINS[name] = plain._replace(
        name=name,
        parameters=plain.parameters[1:],
        fewest=plain.fewest - 1,
        help=f"`{original}` with `{first_argument.value}` as its disc. {plain.help}",
        example=f"{start}{name}({rest.removeprefix(', ')}",
        implementation=implementation,
    )
