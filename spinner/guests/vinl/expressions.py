"""The expressions of the tree. Each finds its own value."""

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from spinner.base import limits
from spinner.base.source import Span
from spinner.guests.vinl import faults
from spinner.guests.vinl.values import Value
from spinner.guests.vinl.world import Scope, UserFunction

CALCULATIONS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": math.fmod,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}


@dataclass(slots=True)
class Expression(ABC):
    place: Span

    @abstractmethod
    def evaluate(self, scope: Scope) -> Value: ...

    def is_true(self, scope: Scope) -> bool:
        value = self.evaluate(scope)
        if type(value) is not bool:
            raise faults.not_a_boolean(self.place, value)
        return value


@dataclass(slots=True)
class Constant(Expression):
    value: Value

    def evaluate(self, scope: Scope) -> Value:
        return self.value


class TooLarge(Expression):
    """A number of more than 308 digits. Like any error, it counts only when it is reached."""

    def evaluate(self, scope: Scope) -> Value:
        raise faults.too_large(self.place)


@dataclass(slots=True)
class Group(Expression):
    inside: Expression

    def evaluate(self, scope: Scope) -> Value:
        return self.inside.evaluate(scope)


@dataclass(slots=True)
class Variable(Expression):
    name: str

    def evaluate(self, scope: Scope) -> Value:
        name = self.name
        value = scope.names[name] if name in scope.names else scope.world.globals.get(name)
        if value is None or type(value) is UserFunction:  # No variable holds void.
            raise faults.no_variable(name, self.place, scope)
        return value  # type: ignore[return-value]


@dataclass(slots=True)
class Assignment(Expression):
    target: Variable
    source: Expression

    def evaluate(self, scope: Scope) -> Value:
        value = self.source.evaluate(scope)
        held, name = self.target.evaluate(scope), self.target.name
        if type(value) is not type(held):
            raise faults.wrong_type(name, held, self.source.place, value)
        (scope.names if name in scope.names else scope.world.globals)[name] = value
        return value


@dataclass(slots=True)
class Declaration(Expression):
    variable: Variable
    first_value: Value
    assignment: Assignment | None

    def evaluate(self, scope: Scope) -> Value:
        if not scope.create(self.variable.name, self.first_value):
            raise faults.name_taken("E204", self.variable.name, self.variable.place, scope)
        if self.assignment:
            self.assignment.evaluate(scope)
        return None


@dataclass(slots=True)
class Calculation(Expression):
    """Arithmetic or ordering, on two decimals."""

    left: Expression
    right: Expression
    sign: Span
    calculate: Callable[[float, float], float]

    def evaluate(self, scope: Scope) -> Value:
        left = self.left.evaluate(scope)
        if type(left) is not float:
            raise faults.not_a_decimal(self.left.place, left)
        right = self.right.evaluate(scope)
        if type(right) is not float:
            raise faults.not_a_decimal(self.right.place, right)
        try:
            result = self.calculate(left, right)
        except (ZeroDivisionError, ValueError):  # The second is how `fmod` says it.
            raise faults.division_by_zero(self.right.place) from None
        if not math.isfinite(result):
            raise faults.too_large(self.sign)
        return result


@dataclass(slots=True)
class Equality(Expression):
    left: Expression
    right: Expression
    sign: Span
    wants_equal: bool

    def evaluate(self, scope: Scope) -> Value:
        left, right = self.left.evaluate(scope), self.right.evaluate(scope)
        if left is None or type(left) is not type(right):
            raise faults.incomparable(self.sign, left, right)
        return (left == right) is self.wants_equal


@dataclass(slots=True)
class Logic(Expression):
    left: Expression
    right: Expression
    #: The left value that settles it: true for `||`, false for `&&`.
    decisive: bool

    def evaluate(self, scope: Scope) -> Value:
        if self.left.is_true(scope) is self.decisive:
            return self.decisive
        return self.right.is_true(scope)


@dataclass(slots=True)
class Call(Expression):
    name: str
    name_place: Span
    arguments: Sequence[Expression]

    def evaluate(self, scope: Scope) -> Value:
        world = scope.world
        function = (scope.names if self.name in scope.names else world.globals).get(self.name)
        if not isinstance(function, UserFunction):
            raise faults.no_function(self.name, self.name_place, scope)
        inner = self._scope_for(function, scope)
        world.count_step(self.name_place)
        if len(world.calls) == limits.CALL_DEPTH:
            raise faults.too_many_calls(self.name_place)
        world.calls.append(self.name_place)
        function.run_body(inner)
        world.calls.pop()
        return inner.result

    def _scope_for(self, function: UserFunction, caller: Scope) -> Scope:
        if len(self.arguments) != len(function.parameters):
            raise faults.wrong_count(function, len(self.arguments), self.name_place)
        names: dict[str, Value | UserFunction] = {}
        for parameter, argument in zip(function.parameters, self.arguments, strict=True):
            value = argument.evaluate(caller)
            if type(value) is not parameter.kind:
                raise faults.wrong_argument(function, parameter, argument.place, value)
            if parameter.name:
                names[parameter.name] = value
        return Scope(caller.world, names)
