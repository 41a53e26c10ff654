"""The syntax tree. The checker fills in the fields that the parser cannot know.

Chains of operators and of `else if` are flat lists, so that a long one needs no deep recursion.
The classes are written out because making as many dataclasses would slow every start.
"""

from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from spinner.language.symbols import Effects, Function, Variable
from spinner.language.types import DOUBLE, UNKNOWN, Type
from spinner.runtime.builtins import Builtin


class Node:
    """Offsets into the source. The parser sets them."""

    start = 0
    end = 0


class Expression(Node):
    type: Type = UNKNOWN


class Watched(NamedTuple):
    """A condition that is evaluated once every millisecond, and what that may do."""

    condition: Expression
    effects: Effects


class Number(Expression):
    type = DOUBLE

    def __init__(self, value: float) -> None:
        self.value = value


class Constant(Expression):
    """`true`, `false`, `null`, `all` or `master`."""

    def __init__(self, word: str) -> None:
        self.word = word


class Text(Expression):
    def __init__(self, value: str) -> None:
        self.value = value


class Name(Expression):
    variable: Variable

    def __init__(self, name: str) -> None:
        self.name = name

    @property
    def root(self) -> "Name":
        return self


class Index(Expression):
    def __init__(self, array: "Name | Index", index: Expression) -> None:
        self.array = array
        self.index = index

    @property
    def root(self) -> Name:
        """The variable of which this is an element or a row."""
        return self.array.root


class Call(Expression):
    callee: Function | Builtin
    #: For `waitUntil`.
    watched: Watched

    def __init__(self, name: Name, arguments: list[Expression]) -> None:
        self.name = name
        self.arguments = arguments


class Prefix(Expression):
    """`not`, `-` or `+`."""

    def __init__(self, operator: str, operand: Expression) -> None:
        self.operator = operator
        self.operand = operand


class Arithmetic(Expression):
    """Operands of the same precedence, with an operator between each two."""

    def __init__(self, operands: list[Expression], operators: list[str]) -> None:
        self.operands = operands
        self.operators = operators


class Comparison(Expression):
    def __init__(self, left: Expression, operator: str, right: Expression) -> None:
        self.left = left
        self.operator = operator
        self.right = right


class Logic(Expression):
    def __init__(self, operator: str, operands: list[Expression]) -> None:
        self.operator = operator
        self.operands = operands


class Increment(Expression):
    def __init__(self, target: Name | Index, change: float, is_prefix: bool) -> None:
        self.target = target
        self.change = change
        self.is_prefix = is_prefix


class Values(Expression):
    """`{1, 2, 3}`, or `{{1, 2}, {3}}`."""

    def __init__(self, items: list[Expression]) -> None:
        self.items = items

    @property
    def shape(self) -> list[int]:
        """The number of its items, then the length of its longest row, and so on."""
        rows = [item.shape for item in self.items if isinstance(item, Values)]
        return [len(self.items), *(max(sizes) for sizes in zip_longest(*rows, fillvalue=0))]


class Statement(Node):
    pass


class Declare(Statement):
    def __init__(
        self, base: str, name: Name, sizes: list[Expression | None], value: Expression | None
    ) -> None:
        self.base = base
        self.name = name
        self.sizes = sizes
        self.value = value


class Assign(Statement):
    def __init__(self, target: Name | Index, value: Expression) -> None:
        self.target = target
        self.value = value


class Fill(Statement):
    """`a[] := {1, 2};`."""

    def __init__(self, target: Name, value: Expression) -> None:
        self.target = target
        self.value = value


class Evaluate(Statement):
    """An expression as a statement. The last one of a cell, without its `;`, is shown."""

    is_shown = False

    def __init__(self, expression: Expression) -> None:
        self.expression = expression


class Block(Statement):
    """A scope. An empty statement is an empty block."""

    def __init__(self, statements: list[Statement]) -> None:
        self.statements = statements


class Parallel(Statement):
    #: Whether `any` stands before it, so that the first branch to end drops the others.
    is_race = False

    def __init__(self, branches: list[Block]) -> None:
        self.branches = branches


class If(Statement):
    def __init__(self, arms: list[tuple[Expression, Statement]], otherwise: Statement | None):
        self.arms = arms
        self.otherwise = otherwise


class Repeat(Statement):
    #: What a round does.
    effects: Effects

    def __init__(self, body: Statement, until: Expression) -> None:
        self.body = body
        self.until = until


class Loop(Statement):
    """A `for` loop. A `while` loop is one without `first` and `step`."""

    #: For `while (c) wait(1);`, which is the definition of `waitUntil(not c)` and runs like it.
    watched: Watched | None = None
    #: What a round does.
    effects: Effects
    #: For `for (double n in …)`, whose `first` declares `n` and which has no condition.
    over: Expression | None = None
    #: As for `Parallel`.
    is_race = False

    def __init__(
        self,
        first: Statement | None,
        condition: Expression | None,
        step: Statement | None,
        body: Statement,
        is_parallel: bool = False,
    ) -> None:
        self.first = first
        self.condition = condition
        self.step = step
        self.body = body
        self.is_parallel = is_parallel
        #: For `for (…) ||`: each variable of the header, with a branch's own copy of it.
        self.copies: list[tuple[Variable, Variable]] = []


class Jump(Statement):
    """`break` or `continue`."""

    def __init__(self, word: str) -> None:
        self.word = word


class Return(Statement):
    def __init__(self, value: Expression | None) -> None:
        self.value = value


class Parameter(NamedTuple):
    type: Type
    name: Name


class Define(Statement):
    function: Function

    def __init__(
        self, result: str | None, name: Name, parameters: list[Parameter], body: Block
    ) -> None:
        self.result = result
        self.name = name
        self.parameters = parameters
        self.body = body


def is_lone_semicolon(statement: Statement) -> bool:
    return isinstance(statement, Block) and statement.end - statement.start <= 1


def parts_of(expression: Expression) -> list[Expression]:
    """Return the expressions directly inside this one."""
    match expression:
        case Index():
            return [expression.array, expression.index]
        case Call():
            return expression.arguments
        case Prefix():
            return [expression.operand]
        case Arithmetic() | Logic():
            return expression.operands
        case Comparison():
            return [expression.left, expression.right]
        case Increment():
            return [expression.target]
        case Values():
            return expression.items
    return []


def arrays_lent_to(call: Call) -> set[str]:
    """Return the slots of the arrays that a checked call hands over, whole or as a row."""
    named = (each for each in call.arguments if isinstance(each, Name | Index))
    return {each.root.variable.slot for each in named if each.type.dimensions}


def walk(expression: Expression) -> Iterator[Expression]:
    """Yield an expression and everything in it, from the outside in and from left to right."""
    yield expression
    for part in parts_of(expression):
        yield from walk(part)
