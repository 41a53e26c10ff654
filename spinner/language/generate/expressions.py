"""Python code for checked expressions."""

import ast
from itertools import cycle

from spinner.language import tree
from spinner.language.generate import probes
from spinner.language.generate.python_code import (
    ASSERTED,
    DEPTH,
    SCRATCH,
    Frame,
    Unit,
    call,
    compare,
    into_scratch,
    literal,
    load,
    pick,
    store,
)
from spinner.language.symbols import Function
from spinner.language.types import BOOLEAN, DOUBLE, TEXT, Type
from spinner.runtime.builtins import TAKE_NUMBERS, Builtin, Effect, Kind, Parameter

#: The prefix of a built-in's name in the namespace.
BUILTIN_PREFIX = "builtin "

_OPERATORS = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult(), "/": ast.Div()}
_COMPARISONS = {
    "<": ast.Lt(),
    ">": ast.Gt(),
    "<=": ast.LtE(),
    ">=": ast.GtE(),
    "=": ast.Eq(),
    "!=": ast.NotEq(),
}
_LITERALS = {"true": True, "false": False, "null": None}
#: A longer chain goes through a scratch variable, as Python's compiler recurses once per operator.
_LONGEST_NESTED_CHAIN = 6


class ExpressionGenerator:
    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self._at = unit.at

    def value(self, node: tree.Expression) -> ast.expr:
        """Return the value as it is, of whatever type."""
        match node:
            case tree.Number() | tree.Text():
                return literal(node.value)
            case tree.Name():
                return load(node.variable.slot)
            case tree.Call():
                return self._call(node)
            case tree.Arithmetic():
                return self._arithmetic(node)
            case tree.Comparison():
                return self._comparison(node)
            case tree.Constant(word=word):
                return ast.Constant(_LITERALS[word]) if word in _LITERALS else load(word)
            case tree.Index():
                return self._element(self.value(node.array), node)
            case tree.Logic():
                operator = ast.And() if node.operator == "and" else ast.Or()
                return ast.BoolOp(operator, [self.condition(each) for each in node.operands])
            case tree.Prefix(operator="not"):
                return ast.UnaryOp(ast.Not(), self.condition(node.operand))
            case tree.Prefix():
                sign = ast.USub() if node.operator == "-" else ast.UAdd()
                return self._at(ast.UnaryOp(sign, self._operand(node.operand)), node, node.operand)
            case tree.Increment():
                return self._increment(node)
            case tree.Values() if node.type.dimensions == 1:
                return self.listed(node)
            case tree.Values():
                return call(
                    "fill", call("new_array", literal(tuple(node.shape))), self.listed(node)
                )
        raise AssertionError(node)

    def written_to(self, array: tree.Name | tree.Index) -> ast.expr:
        """Return an array, or a row, of which an element is about to be set."""
        if isinstance(array, tree.Index):
            return self._element(self.written_to(array.array), array)
        return probes.written_to(self._unit, array, self.value(array))

    def _element(self, array: ast.expr, node: tree.Index) -> ast.expr:
        return self._at(call("element", array, self.number(node.index)), node)

    def stored(self, node: tree.Expression, type: Type) -> ast.expr:
        """Return the value for a variable of that type. Null stays null."""
        return self.converted(self.value(node), node.type, type, node)

    def converted(self, value: ast.expr, old: Type, new: Type, blamed: tree.Expression) -> ast.expr:
        if (old, new) == (BOOLEAN, DOUBLE):
            return call("stored_as_double", value)
        if (old, new) == (DOUBLE, BOOLEAN):
            return self._at(call("stored_as_boolean", value), blamed, blamed)
        return value

    def listed(self, node: tree.Values) -> ast.expr:
        """Return a list as it is written. Its rows may differ in length."""
        items = [
            self.listed(item)
            if isinstance(item, tree.Values)
            else self.stored(item, node.type.element)
            for item in node.items
        ]
        return ast.List(items, ast.Load())

    def number(self, node: tree.Expression) -> ast.expr:
        """Return the value as a float. Unary plus is the cheapest operation that refuses null."""
        if node.type == BOOLEAN or not _may_be_null(node):
            return self._operand(node)
        return self._at(ast.UnaryOp(ast.UAdd(), self.value(node)), node, node)

    def condition(self, node: tree.Expression) -> ast.expr:
        """Return the value as a bool. `>= 1` converts a number, and refuses null in a boolean."""
        if node.type == BOOLEAN and not _may_be_null(node):
            return self.value(node)
        return self._at(compare(self.value(node), ast.GtE(), 1.0), node, node, None)

    def _operand(self, node: tree.Expression) -> ast.expr:
        """Return the value for an operation that itself refuses null."""
        if node.type != BOOLEAN:
            return self.value(node)
        as_float = ast.BinOp(self.value(node), ast.Mult(), ast.Constant(1.0))
        return self._at(as_float, node, node, None)

    def _arithmetic(self, node: tree.Arithmetic) -> ast.expr:
        first, *others = node.operands
        is_long = len(others) > _LONGEST_NESTED_CHAIN
        steps = []
        left: tree.Expression | None = first
        result = self.number(first) if node.operators[0] == "%" else self._operand(first)
        for operator, right in zip(node.operators, others, strict=True):
            if operator == "%":
                result = self._remainder(result, right)
            else:
                operation = ast.BinOp(result, _OPERATORS[operator], self._operand(right))
                result = self._at(operation, right, left, right)
            left = None
            if is_long:
                steps.append(into_scratch(result))
                result = load(SCRATCH)
        return pick(-1, *steps) if is_long else result

    def _remainder(self, dividend: ast.expr, divisor: tree.Expression) -> ast.expr:
        if not (isinstance(divisor, tree.Number) and divisor.value > 0):
            return self._at(call("remainder", dividend, self.number(divisor)), divisor)
        return ast.IfExp(  # Python's own `%` is right when neither side is negative.
            compare(into_scratch(dividend), ast.GtE(), 0.0),
            ast.BinOp(load(SCRATCH), ast.Mod(), self.value(divisor)),
            call("remainder", load(SCRATCH), self.value(divisor)),
        )

    def _comparison(self, node: tree.Comparison) -> ast.expr:
        operator = _COMPARISONS[node.operator]
        compared = ast.Compare(self.value(node.left), [operator], [self.value(node.right)])
        return self._at(compared, node, node.left, node.right)

    def _increment(self, node: tree.Increment) -> ast.expr:
        target = node.target
        if isinstance(target, tree.Index):
            place = self.written_to(target.array), self.number(target.index)
            how = ast.Constant(node.change), ast.Constant(node.is_prefix)
            return self._at(call("increment_element", *place, *how), target, target, None)
        changed = ast.BinOp(self.value(target), ast.Add(), ast.Constant(node.change))
        value = probes.assigned(self._unit, target, self._at(changed, node, target, None))
        new = ast.NamedExpr(self._unit.target(target.variable), value)
        return new if node.is_prefix else pick(0, self.value(target), new)

    # Calls

    def _call(self, node: tree.Call) -> ast.expr:
        callee = node.callee
        if isinstance(callee, Function):
            return self._at(self._function_call(node, callee), node)
        called = call(BUILTIN_PREFIX + callee.name, *self._builtin_arguments(node, callee))
        return self._at(ast.Yield(called) if callee.effect is Effect.WAITS else called, node)

    def _function_call(self, node: tree.Call, function: Function) -> ast.expr:
        unit = self._unit
        pairs = zip(node.arguments, function.parameter_types, strict=True)
        deeper = ast.BinOp(load(DEPTH), ast.Add(), ast.Constant(1))
        called = call(function.slot, deeper, *[self.stored(*pair) for pair in pairs])
        if function.slot not in unit.environment.waiting:
            return called
        return ast.Yield(ast.Tuple([called, unit.place(node)], ast.Load()))

    def _builtin_arguments(self, node: tree.Call, builtin: Builtin) -> list[ast.expr]:
        arguments: list[ast.expr] = []
        if builtin.effect is not Effect.NONE:
            arguments.append(self._unit.place(node))
        for argument, parameter in zip(node.arguments, cycle(builtin.parameters)):
            if type(argument) is tree.Number and parameter.kind in TAKE_NUMBERS:
                arguments.append(literal(argument.value))
            else:
                arguments.append(self._argument(node, argument, parameter))
        return arguments

    def _argument(self, caller: tree.Call, node: tree.Expression, parameter: Parameter) -> ast.expr:
        if (
            node.type == TEXT
            and not isinstance(node, tree.Text)
            and parameter.kind is not Kind.ANYTHING
        ):
            checked = call(
                "given_text",
                self.value(node),
                literal(caller.name.name),
                self._unit.constant(parameter),
            )
            return self._at(checked, node)
        match parameter.kind:
            case Kind.NUMBER:
                return self.number(node)
            case Kind.DISC if isinstance(node, tree.Text):
                return load(node.value)
            case Kind.DISC | Kind.DOUBLE:
                return self.stored(node, DOUBLE)
            case Kind.ASSERTED:
                afresh = ast.NamedExpr(store(ASSERTED), ast.Dict([], []))
                return pick(1, afresh, _NotingGenerator(self._unit).condition(node))
            case Kind.WATCHED:
                return self.watched(caller.watched)
            case Kind.QUOTED:
                text = ast.Constant(self._unit.span(node).text)
                return ast.Tuple([text, self.value(node)], ast.Load())
        return self.value(node)

    def watched(self, watched: tree.Watched, is_negated: bool = False) -> ast.expr:
        """Return a function that evaluates a condition. The namespace has `watched` by its name."""
        unit = self._unit
        name = unit.environment.new_slot("condition")
        unit.constants[name] = watched
        unit.frames.append(Frame([]))
        answer = ExpressionGenerator(unit).condition(watched.condition)
        body: list[ast.stmt] = [
            ast.Return(ast.UnaryOp(ast.Not(), answer) if is_negated else answer)
        ]
        function = unit.finish_function(name, body, is_generator=False)
        unit.frames[-1].hoisted.append(function)
        return probes.watched(unit, watched, load(name))


class _NotingGenerator(ExpressionGenerator):
    """Notes each value as it is evaluated, so that a failed `assert` can show it."""

    def value(self, node: tree.Expression) -> ast.expr:
        value = super().value(node)
        if not node.type.is_storable:
            return value
        key = self._unit.constant(node)
        return ast.Call(ast.Attribute(load(ASSERTED), "setdefault", ast.Load()), [key, value], [])


def _may_be_null(node: tree.Expression) -> bool:
    """Say whether a value may be null, `all` or `master`."""
    return isinstance(node, tree.Name | tree.Index | tree.Call)
