"""The statements of the tree, each of which runs itself, and what else a program holds."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.source import Span
from spinner.guests.vinl import faults
from spinner.guests.vinl.expressions import Expression
from spinner.guests.vinl.turtle import Turtle
from spinner.guests.vinl.values import show
from spinner.guests.vinl.world import Scope, UserFunction


class Jump(Enum):
    """Why a statement was left before its end."""

    BREAK = auto()
    CONTINUE = auto()
    RETURN = auto()


class Statement(ABC):
    __slots__ = ()

    @abstractmethod
    def run(self, scope: Scope) -> Jump | None: ...


@dataclass(slots=True)
class Block(Statement):
    statements: Sequence[Statement]

    def run(self, scope: Scope) -> Jump | None:
        for statement in self.statements:
            if jump := statement.run(scope):
                return jump
        return None


@dataclass(slots=True)
class If(Statement):
    arms: Sequence[tuple[Expression, Statement]]
    otherwise: Statement | None

    def run(self, scope: Scope) -> Jump | None:
        for condition, body in self.arms:
            if condition.is_true(scope):
                return body.run(scope)
        return self.otherwise.run(scope) if self.otherwise else None


@dataclass(slots=True)
class Loop(Statement):
    """A `for`. A `while` is one that has only a condition."""

    keyword: Span
    start: Expression | None
    condition: Expression | None
    step: Expression | None
    body: Statement

    def run(self, scope: Scope) -> Jump | None:
        if self.start:
            self.start.evaluate(scope)
        while not self.condition or self.condition.is_true(scope):
            scope.world.count_step(self.keyword)
            jump = self.body.run(scope)
            if jump and jump is not Jump.CONTINUE:
                return jump if jump is Jump.RETURN else None
            if self.step:
                self.step.evaluate(scope)
        return None


@dataclass(slots=True)
class Leave(Statement):
    jump: Jump
    result: Expression | None = None

    def run(self, scope: Scope) -> Jump:
        if self.result:
            scope.result = self.result.evaluate(scope)
        return self.jump


@dataclass(slots=True)
class Evaluate(Statement):
    expression: Expression

    def run(self, scope: Scope) -> None:
        self.expression.evaluate(scope)


@dataclass(slots=True)
class Echo(Statement):
    expression: Expression

    def run(self, scope: Scope) -> None:
        value = self.expression.evaluate(scope)
        if value is None:
            raise faults.nothing_to_echo(self.expression.place)
        scope.world.print_line(f"The rvalue is: {show(value)}")


@dataclass(slots=True)
class Move(Statement):
    place: Span
    move: Callable[[Turtle, float], None]
    amount: Expression

    def run(self, scope: Scope) -> None:
        amount = self.amount.evaluate(scope)
        if type(amount) is not float:
            raise faults.not_a_decimal(self.amount.place, amount)
        try:
            self.move(scope.world.turtle, amount)
        except SpinnerError as failure:
            raise failure.placed_at(self.place) from None


@dataclass(slots=True)
class Order(Statement):
    order: Callable[[Turtle], str | None]

    def run(self, scope: Scope) -> None:
        if answer := self.order(scope.world.turtle):
            scope.world.print_line(answer)


@dataclass(slots=True)
class Define(Statement):
    function: UserFunction

    def run(self, scope: Scope) -> None:
        if not scope.create(self.function.name, self.function):
            raise faults.name_taken("E305", self.function.name, self.function.place, scope)


class Load(NamedTuple):
    file: Span


class Exit:
    pass


Program = Sequence[Statement | Load | Exit]
