"""A Twente program as a tree. Nodes are equal only to themselves, so that they can be keys."""

from collections.abc import Iterator
from dataclasses import dataclass

from spinner.base.source import Span
from spinner.guests.twente.language.precedence import Surprise


@dataclass(eq=False)
class Expression:
    span: Span


@dataclass(eq=False)
class Number(Expression):
    value: int


@dataclass(eq=False)
class Truth(Expression):
    value: bool


@dataclass(eq=False)
class ThreadId(Expression):
    pass


@dataclass(eq=False)
class Name(Expression):
    text: str


@dataclass(eq=False)
class Element(Expression):
    array: Name
    index: Expression


@dataclass(eq=False)
class Array(Expression):
    elements: list[Expression]


@dataclass(eq=False)
class Group(Expression):
    inner: Expression


@dataclass(eq=False)
class Not(Expression):
    operand: Expression


@dataclass(eq=False)
class Binary(Expression):
    left: Expression
    operator: str
    right: Expression
    #: Shared by all the operators of an expression that C would group otherwise.
    surprise: Surprise | None


@dataclass(eq=False)
class Statement:
    #: For one with a body, only what comes before the body.
    span: Span


@dataclass(eq=False)
class Block(Statement):
    statements: list[Statement]
    closing: Span


@dataclass(eq=False)
class Declaration(Statement):
    is_shared: bool
    #: As written, such as "Int[]".
    type: str
    name: Name
    value: Expression


@dataclass(eq=False)
class Assignment(Statement):
    target: Name | Element
    value: Expression


@dataclass(eq=False)
class Arm:
    span: Span
    condition: Expression
    body: Statement


@dataclass(eq=False)
class If(Statement):
    arms: list[Arm]
    otherwise: Statement | None


@dataclass(eq=False)
class While(Statement):
    condition: Expression
    body: Statement


@dataclass(eq=False)
class Threaded(Statement):
    count: int
    body: Block


@dataclass(eq=False)
class Lock(Statement):
    pass


@dataclass(eq=False)
class Unlock(Statement):
    pass


@dataclass(eq=False)
class Print(Statement):
    value: Expression


@dataclass(eq=False)
class Program:
    header: Span
    workers: int
    body: Statement


def unchain(last: Binary) -> tuple[Expression, list[Binary]]:
    """Return `a`, and the operations of `a + b - c …` in order. A long chain needs no recursion."""
    operations = [last]
    while isinstance(first := operations[-1].left, Binary):
        operations.append(first)
    return first, operations[::-1]


def uses_in(expression: Expression) -> Iterator[Name | Element]:
    """Yield each use of a variable."""
    pending = [expression]
    while pending:
        match pending.pop():
            case Name() as name:
                yield name
            case Element(index=index) as element:
                yield element
                pending.append(index)
            case Array(elements=elements):
                pending += elements
            case Group(inner=inner) | Not(operand=inner):
                pending.append(inner)
            case Binary(left=left, right=right):
                pending += left, right
