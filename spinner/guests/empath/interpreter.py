"""Runs a checked program's functions and conditions.

Each node of the tree is first turned into a small Python function of the variables of the running
call. That is many times faster than asking each node again and again what it is.
"""

from collections.abc import Callable, Sequence
from math import isfinite
from typing import Any

from spinner.base import limits
from spinner.base.diagnostics import Diagnostic, SpinnerError, error
from spinner.base.source import Span
from spinner.guests.empath import tree
from spinner.guests.empath.arithmetic import COMPARISONS, ON_FLOATS, ON_INTS
from spinner.guests.empath.values import (
    FLOAT,
    INT,
    LARGEST_INT,
    SMALLEST_INT,
    EmpathType,
    Value,
    wrap,
)

#: The parameters and variables of one call, by slot.
Frame = list[Any]
#: An expression's gives its value. A statement's gives None, unless its function returns.
Code = Callable[[Frame], Any]
#: Makes a call of one of the scene's functions, given the arguments and whether to give a result.
SceneCaller = Callable[[tree.Call, list[Value], bool], Value | None]

#: What `return;` gives, since None means "go on".
_NO_VALUE = "no value"


class Interpreter:
    def __init__(
        self,
        program: tree.Program,
        most_steps: int,
        output: Callable[[str, Span], None],
        scene: SceneCaller | None,
    ) -> None:
        #: By slot. The code holds on to this very list.
        self.attributes: list[Any] = [each.first_value for _, each in program.attributes]
        self.clock = 0
        #: The loop rounds and calls in this tick.
        self.steps = 0
        #: The calls under way, outermost first. After an error, they are those that led to it.
        self.calls: list[tree.Call] = []
        self._most_steps = most_steps
        self._output = output
        self._scene = scene
        self._functions = {each: self._function(each) for each in program.functions}
        self._conditions: dict[tree.Transition, Code] = {}
        self._actions: dict[tree.Transition, Code] = {}
        for state in program.entity.walk():
            for each in state.wildcards + state.exits:
                self._conditions[each] = self._expression(each.condition)
                self._actions[each] = self._action(each.action) if each.action else _nothing

    def run(self, function: tree.Function, arguments: Sequence[Value] = ()) -> None:
        self._functions[function](list(arguments))

    def may_fire(self, transition: tree.Transition) -> bool:
        return bool(self._conditions[transition]([]))

    def run_action(self, transition: tree.Transition) -> None:
        self._actions[transition]([])

    # Functions

    def _function(self, function: tree.Function) -> Code:
        """Return code that takes the arguments as the start of its frame."""
        code = _stored(self._statement(function.code), function.result)
        ranges = [each for each in function.parameters if each.type.bounds]
        variables = [each.first_value for each in function.variables]

        def run(frame: Frame) -> Any:
            for parameter in ranges:
                frame[parameter.slot] = parameter.type.stored(frame[parameter.slot])
            frame += variables
            return code(frame)

        return run

    def _call(self, call: tree.Call, is_used: bool) -> Code:
        arguments = [self._expression(each) for each in call.arguments]
        function, scene, calls = call.function, self._scene, self.calls

        def run(frame: Frame) -> Any:
            values = [argument(frame) for argument in arguments]
            self.steps += 1
            if self.steps > self._most_steps:
                raise self._out_of_steps(call.span)
            if not function:
                assert scene
                return scene(call, values, is_used)
            if len(calls) == limits.CALL_DEPTH:
                message = f"this passes the limit of {limits.CALL_DEPTH:,} for the call depth"
                raise error("E506", message, call.span, "Does the function keep calling itself?")
            calls.append(call)
            result = self._functions[function](values)
            calls.pop()
            return result if is_used else None

        return run

    def _action(self, call: tree.Call) -> Code:
        return self._call(call, is_used=False)

    def _out_of_steps(self, place: Span) -> SpinnerError:
        message = f"this passes the limit of {self._most_steps:,} steps in one tick"
        hint = f"Is there a loop that never ends? If not, {limits.how_to_raise('steps')}"
        return SpinnerError(Diagnostic("E506", message, place, hint, needs="limit steps"))

    # Statements

    def _statement(self, statement: tree.Statement | None) -> Code:
        match statement:
            case tree.Block(statements=[only]):
                return self._statement(only)
            case tree.Block():
                return _sequence([self._statement(each) for each in statement.statements])
            case tree.If():
                arms = [(self._expression(c), self._statement(s)) for c, s in statement.arms]
                return _choice(arms, self._statement(statement.otherwise))
            case tree.Loop():
                return self._loop(statement)
            case tree.Assign():
                return self._assign(statement.target.variable, self._expression(statement.value))
            case tree.Count():
                return self._count(statement.target.variable, statement.change)
            case tree.Evaluate():
                return self._action(statement.call)
            case tree.Output(span=place):
                text, output = self._expression(statement.text), self._output
                return lambda frame: output(text(frame), place)
            case tree.Return(value=value):
                return self._expression(value) if value else lambda frame: _NO_VALUE
        return _nothing

    def _loop(self, loop: tree.Loop) -> Code:
        first, condition = self._statement(loop.first), self._expression(loop.condition)
        body, step = self._statement(loop.body), loop.step and self._statement(loop.step)
        most_steps = self._most_steps

        def run(frame: Frame) -> Any:
            first(frame)
            while condition(frame):
                self.steps += 1
                if self.steps > most_steps:
                    raise self._out_of_steps(loop.span)
                if (result := body(frame)) is not None:
                    return result
                if step:
                    step(frame)
            return None

        return run

    def _assign(self, variable: tree.Variable, value: Code) -> Code:
        attributes, slot, stored = self.attributes, variable.slot, _stored(value, variable.type)

        def set_attribute(frame: Frame) -> None:
            attributes[slot] = stored(frame)

        def set_variable(frame: Frame) -> None:
            frame[slot] = stored(frame)

        return set_attribute if variable.is_attribute else set_variable

    def _count(self, variable: tree.Variable, change: int) -> Code:
        old = self._read(variable)
        if variable.type == FLOAT:
            return self._assign(variable, lambda frame: old(frame) + change)
        attributes = self.attributes if variable.is_attribute else None
        slot, type = variable.slot, variable.type
        low, high = type.bounds or (SMALLEST_INT, LARGEST_INT)

        def run(frame: Frame) -> None:
            values = attributes or frame
            new = values[slot] + change
            values[slot] = new if low <= new <= high else type.stored(wrap(new))

        return run

    # Expressions

    def _expression(self, expression: tree.Expression) -> Code:
        match expression:
            case tree.Constant(value=value):
                return lambda frame: value
            case tree.Name():
                return self._read(expression.variable)
            case tree.Binary():
                left, right = self._expression(expression.left), self._expression(expression.right)
                return _binary(expression, left, right)
            case tree.Call():
                return self._call(expression, is_used=True)
            case tree.Prefix():
                return _prefix(expression, self._expression(expression.operand))
            case tree.Tick(period=period):
                return lambda frame: self.clock % period == 0
            case tree.AtBound(operand=tree.Name(variable=variable)) if variable.type.bounds:
                read, bound = self._read(variable), variable.type.bounds[expression.is_max]
                return lambda frame: read(frame) == bound
        raise AssertionError(expression)

    def _read(self, variable: tree.Variable) -> Code:
        attributes, slot = self.attributes, variable.slot
        if variable.is_attribute:
            return lambda frame: attributes[slot]
        return lambda frame: frame[slot]


def _nothing(frame: Frame) -> None:
    return None


def _stored(value: Code, type: EmpathType) -> Code:
    return (lambda frame: type.stored(value(frame))) if type.bounds else value


def _sequence(statements: list[Code]) -> Code:
    def run(frame: Frame) -> Any:
        for statement in statements:
            if (result := statement(frame)) is not None:
                return result
        return None

    return run


def _choice(arms: list[tuple[Code, Code]], otherwise: Code) -> Code:
    def run(frame: Frame) -> Any:
        for condition, consequence in arms:
            if condition(frame):
                return consequence(frame)
        return otherwise(frame)

    return run


def _prefix(node: tree.Prefix, operand: Code) -> Code:
    if node.operator == "+":
        return operand
    if node.operator == "!":
        return lambda frame: not operand(frame)
    if node.type == INT:
        return lambda frame: wrap(-operand(frame))
    return lambda frame: -operand(frame)


def _binary(node: tree.Binary, left: Code, right: Code) -> Code:
    sign = node.operator.text
    if sign == "&&":
        return lambda frame: left(frame) and right(frame)
    if sign == "||":
        return lambda frame: left(frame) or right(frame)
    if compare := COMPARISONS.get(sign):
        return lambda frame: compare(left(frame), right(frame))
    return (_on_ints if node.type == INT else _on_floats)(node, left, right)


def _on_ints(node: tree.Binary, left: Code, right: Code) -> Code:
    operate = ON_INTS[node.operator.text]

    def run(frame: Frame) -> Any:
        try:
            result = operate(left(frame), right(frame))
        except ZeroDivisionError:
            raise _division_by_zero(node) from None
        return result if SMALLEST_INT <= result <= LARGEST_INT else wrap(int(result))

    return run


def _on_floats(node: tree.Binary, left: Code, right: Code) -> Code:
    operate = ON_FLOATS[node.operator.text]

    def run(frame: Frame) -> float:
        try:
            result: float = operate(left(frame), right(frame))
        except ZeroDivisionError:
            raise _division_by_zero(node) from None
        if not isfinite(result):
            raise error("E503", "this result is too large for a float", node.span)
        return result

    return run


def _division_by_zero(node: tree.Binary) -> SpinnerError:
    return error("E504", "division by zero", node.right.span, "This divisor is 0 here.")
