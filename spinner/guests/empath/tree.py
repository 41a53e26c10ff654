"""The syntax tree. The checker fills in the fields that the parser cannot know."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from spinner.base.source import Span
from spinner.guests.empath.values import UNKNOWN, EmpathType, Value

HOOKS = ("onEntry", "onExit", "onClockTick")


class Word(NamedTuple):
    """A name or an operator, in plain characters."""

    text: str
    span: Span


@dataclass(eq=False)
class Expression:
    span: Span
    type: EmpathType = field(default=UNKNOWN, init=False)


@dataclass(eq=False)
class Constant(Expression):
    value: Value


class WrittenType(NamedTuple):
    name: str
    #: A range's two bounds.
    bounds: list[Constant]


@dataclass(eq=False)
class Variable:
    """An attribute, a parameter or a function's variable."""

    name: Word
    written_type: WrittenType
    initial: Constant | None = None
    type: EmpathType = UNKNOWN
    is_attribute: bool = False
    #: Its index among the program's attributes, or among its function's variables.
    slot: int = 0

    @property
    def first_value(self) -> Value:
        return self.type.stored(self.initial.value if self.initial else self.type.zero)


@dataclass(eq=False)
class Name(Expression):
    name: Word
    variable: Variable = field(init=False)


@dataclass(eq=False)
class AtBound(Expression):
    """`r@min` or `r@max`."""

    operand: Name
    is_max: bool


@dataclass(eq=False)
class Tick(Expression):
    period: int


@dataclass(eq=False)
class Prefix(Expression):
    operator: str
    operand: Expression


@dataclass(eq=False)
class Binary(Expression):
    left: Expression
    operator: Word
    right: Expression


@dataclass(eq=False)
class Call(Expression):
    name: Word
    arguments: list[Expression]
    #: None for a function of the scene.
    function: "Function | None" = None


@dataclass(eq=False)
class Statement:
    span: Span


@dataclass(eq=False)
class Block(Statement):
    statements: list[Statement]


@dataclass(eq=False)
class If(Statement):
    arms: list[tuple[Expression, Statement]]
    otherwise: Statement | None


@dataclass(eq=False)
class Loop(Statement):
    """A `for` loop. A `while` loop is one without `first` and `step`."""

    first: Statement | None
    condition: Expression
    step: Statement | None
    body: Statement


@dataclass(eq=False)
class Output(Statement):
    text: Expression


@dataclass(eq=False)
class Return(Statement):
    value: Expression | None


@dataclass(eq=False)
class Evaluate(Statement):
    call: Call


@dataclass(eq=False)
class Assign(Statement):
    """`x = e`. The parser writes `x += e` as `x = x + (e)`."""

    target: Name
    value: Expression


@dataclass(eq=False)
class Count(Statement):
    """`x++` or `x--`."""

    target: Name
    change: int


@dataclass(eq=False)
class Function:
    #: "function", "trigger" or "event".
    kind: str
    written_result: WrittenType
    label: str | None
    name: Word
    parameters: list[Variable]
    variables: list[Variable]
    code: Block
    result: EmpathType = UNKNOWN
    #: Something that it changes, also through calls, in words for a message. "" if nothing.
    changes: str = ""

    @property
    def title(self) -> str:
        return self.label or self.name.text

    @property
    def signature(self) -> str:
        parameters = ", ".join(f"{each.type} {each.name.text}" for each in self.parameters)
        return f"{self.name.text}({parameters})"


class ListedState(NamedTuple):
    """An entry in a `state` list."""

    name: Word
    label: str | None
    #: The word `init`, if it is there.
    init: Span | None


@dataclass(eq=False)
class Transition:
    #: None for `*`.
    source_name: Word | None
    target_name: Word
    condition: Expression
    action: Call | None
    target: "State" = field(init=False)


@dataclass(eq=False)
class Body:
    name: Word
    label: str | None
    attributes: list[Variable]
    functions: list[Function]
    states: list[ListedState]
    transitions: list[Transition]
    bodies: list["Body"]


@dataclass(eq=False)
class State:
    """The entity or one of its states, which the checker puts together from a list and a body."""

    name: str
    label: str | None
    #: The entity's is 0.
    depth: int
    attributes: list[Variable] = field(default_factory=list)
    hooks: dict[str, Function] = field(default_factory=dict)
    events: dict[str, Function] = field(default_factory=dict)
    inner: list["State"] = field(default_factory=list)
    initial: "State | None" = None
    #: The `*` transitions of its own body.
    wildcards: list[Transition] = field(default_factory=list)
    #: The transitions from it, which stand in its parent's body.
    exits: list[Transition] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.label or self.name

    def walk(self) -> Iterator["State"]:
        """Yield this state and all those inside it."""
        yield self
        for state in self.inner:
            yield from state.walk()


class Program(NamedTuple):
    """A checked program."""

    entity: State
    #: In source order, which is that of their slots. Each comes with its body's name.
    attributes: list[tuple[str, Variable]]
    #: In source order, so each comes after those that it calls.
    functions: list[Function]
