"""Resolves the names in expressions, gives each its type, and notes its effects."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from math import prod
from typing import TypeGuard

from spinner.base import limits
from spinner.language import tree
from spinner.language.check import commas, hints, unknown_names
from spinner.language.check.context import Context
from spinner.language.symbols import Function
from spinner.language.types import BOOLEAN, DOUBLE, NULL, TEXT, UNKNOWN, Type
from spinner.runtime.builtins import Effect

_CONSTANT_TYPES = {"true": BOOLEAN, "false": BOOLEAN, "null": NULL, "all": DOUBLE, "master": DOUBLE}


class ValueChecker(ABC):
    """Checks all of an expression but its calls."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._report = context.report
        #: The name that the present statement changes, which is no use of its value.
        self.only_written: tree.Name | None = None
        #: The expression that is the present statement, if nothing uses or shows its value.
        self.discarded: tree.Expression | None = None

    def check(self, expression: tree.Expression, wanted: Type = DOUBLE) -> Type:
        """Return the expression's type. `wanted` only chooses the hint for an unknown name."""
        expression.type = self._type_of(expression, wanted)
        return expression.type

    def value(
        self,
        expression: tree.Expression,
        code: str,
        wanted: str,
        into: Type = DOUBLE,
        hint: str = "",
    ) -> None:
        """Check something that is stored or passed on as that type. Null will do."""
        if into == TEXT and self._joins_text("", expression):
            return
        if not into.takes(type := self.check(expression, DOUBLE if into == UNKNOWN else into)):
            hint = hint or hints.about_text(self._context, expression, into)
            self._report(code, f"{wanted}, but this is {type.description}", expression, hint)

    def listed(self, values: tree.Values, type: Type, code: str = "E103") -> None:
        """Check a list that is to fill an array of this type."""
        values.type = type
        commas.about_list(self._context, values)
        for item in values.items:
            if type.dimensions == 1:
                self.value(
                    item, code, f"an element holds {hints.held_by(type.element)}", type.element
                )
            elif isinstance(item, tree.Values):
                self.listed(item, type.element, code)
            else:
                hint = "Give each row a list of its own, as in `{{1, 2}, {3, 4}}`."
                self._report(code, "a row is filled from a list", item, hint)
                return

    def sized(self, values: tree.Values, type: Type, code: str = "E103") -> None:
        """Check a list that makes an array of its own size."""
        errors = len(self._context.errors)
        self.listed(values, type, code)
        shape = values.shape
        if errors != len(self._context.errors):
            return
        if 0 in shape:
            self._report(
                "E404", "an array needs at least 1 element, but this list is empty", values
            )
        elif prod(shape) > limits.ARRAY_ELEMENTS:
            message = f"this passes the limit of {limits.ARRAY_ELEMENTS:,} array elements in all"
            self._report("E506", message, values)

    def number(
        self,
        expression: tree.Expression,
        code: str = "E101",
        wanted: str = "a number is needed",
        into: Type = DOUBLE,
    ) -> None:
        """Check something that is calculated with."""
        self.value(expression, code, wanted, into)
        if expression.type == NULL:
            self._report("E203", f"{wanted}, but this is null", expression)
        elif isinstance(expression, tree.Constant) and expression.type == DOUBLE:
            self._report(code, f"{wanted}, but `{expression.word}` only names discs", expression)

    def condition(self, expression: tree.Expression) -> None:
        self.number(expression, "E102", "a condition is needed", BOOLEAN)

    def watched(self, condition: tree.Expression) -> tree.Watched:
        with self._context.collecting_part() as effects:
            self.condition(condition)
            if any(isinstance(part, tree.Increment) for part in tree.walk(condition)):
                effects.flags |= Effect.OBSERVABLE
        # For the condition, unlike for the code around it, a local array outlives each evaluation.
        effects.lent_arrays |= _arrays_lent_in(condition)
        return tree.Watched(condition, effects)

    def target(self, target: tree.Name | tree.Index, wanted: Type = DOUBLE) -> Type:
        """Check something that is given a value."""
        type = self.check(target, wanted)
        root = target.root
        if root.type == UNKNOWN:
            return type
        if root.variable.is_global:
            self._context.effects.written_globals.add(root.variable.slot)
        elif root.type.dimensions and root.variable.is_parameter:
            self._context.effects.flags |= Effect.STORES
        return type

    def _type_of(self, expression: tree.Expression, wanted: Type) -> Type:
        match expression:
            case tree.Number():
                return DOUBLE
            case tree.Name():
                return self._name(expression, wanted)
            case tree.Call():
                return self._call(expression)
            case tree.Constant():
                return _CONSTANT_TYPES[expression.word]
            case tree.Text():
                return TEXT
            case tree.Index():
                return self._index(expression, wanted)
            case tree.Increment():
                return self._increment(expression)
            case tree.Comparison(operator="=" | "!="):
                self._equality(expression)
                return BOOLEAN
            case tree.Logic() | tree.Prefix(operator="not"):
                for operand in tree.parts_of(expression):
                    self.condition(operand)
                return BOOLEAN
            case tree.Values():
                return self._any_list(expression)
        for operand in tree.parts_of(expression):
            self.number(operand)
        return BOOLEAN if isinstance(expression, tree.Comparison) else DOUBLE

    def _equality(self, node: tree.Comparison) -> None:
        wanted = "only numbers, booleans and text can be compared"
        if self._is_unknown(node.left) and self.is_plainly_text(node.right):
            self._unknown_variable(node.left, TEXT)
        else:
            self.value(node.left, "E101", wanted, UNKNOWN)
        if node.left.type == TEXT:
            self.value(node.right, "E101", "text can be compared only with text", TEXT)
        elif node.left.type in (DOUBLE, BOOLEAN):
            wanted = f"this is compared with {node.left.type.description}"
            self.value(node.right, "E101", wanted, node.left.type)
        else:
            self.value(node.right, "E101", wanted, UNKNOWN)

    def _any_list(self, values: tree.Values) -> Type:
        """Check a list of which no type is asked, as in `print({1, 2})`. Its items tell."""
        items = list(_leaves(values))
        base = TEXT if any(map(self.is_plainly_text, items)) else DOUBLE
        self.sized(values, Type(base.base, len(values.shape)))
        if {item.type for item in items} - {NULL} == {BOOLEAN}:
            _retype(values, BOOLEAN.base)
        return values.type

    def _name(self, node: tree.Name, wanted: Type) -> Type:
        if variable := self._context.find(node.name):
            node.variable = variable
            if node is not self.only_written:
                self._context.read.add(variable)
            return variable.type
        self._unknown_variable(node, wanted)
        return UNKNOWN

    def _unknown_variable(self, node: tree.Name, wanted: Type, is_disc: bool = False) -> None:
        is_set = node is self.only_written
        hint = unknown_names.variable(self._context, node, wanted, is_set, is_disc)
        message = f"there is no variable `{node.name}`"
        self._report("E201", message, node, hint, f"variable {node.name}")

    def _is_unknown(self, node: tree.Expression) -> TypeGuard[tree.Name]:
        return isinstance(node, tree.Name) and not self._context.find(node.name)

    def _index(self, node: tree.Index, wanted: Type) -> Type:
        array = self.check(node.array, Type(wanted.base, wanted.dimensions + 1))
        self.number(node.index, "E403", "an index must be a number")
        if array.dimensions:
            return array.element
        if array != UNKNOWN:
            self._report("E403", f"this is {array.description}, not an array", node.array)
        return UNKNOWN

    def _increment(self, node: tree.Increment) -> Type:
        type = self.target(node.target)
        if type not in (DOUBLE, UNKNOWN):
            self._report("E101", f"only a number can count, but this is {type.description}", node)
        return DOUBLE

    def _joins_text(self, function: str, argument: tree.Expression) -> bool:
        """Report `"n is " + n`."""
        if not isinstance(argument, tree.Arithmetic) or set(argument.operators) != {"+"}:
            return False
        if not any(map(self.is_plainly_text, argument.operands)):
            return False
        for operand in argument.operands:
            self.check(operand)
        hint = hints.joined_text(self._context, function, argument)
        self._report("E101", "`+` adds numbers, and cannot join text", argument, hint)
        return True

    def is_plainly_text(self, node: tree.Expression) -> bool:
        """Tell that before it is checked, and so without a report."""
        if isinstance(node, tree.Name | tree.Index):
            variable = self._context.find(node.root.name)
            return variable is not None and variable.type.base == TEXT.base
        if isinstance(node, tree.Call):
            callee = self._context.callee(node.name.name)
            return isinstance(callee, Function) and callee.result == TEXT
        return isinstance(node, tree.Text)

    @abstractmethod
    def _call(self, call: tree.Call) -> Type: ...


def _retype(values: tree.Values, base: str) -> None:
    values.type = values.type._replace(base=base)
    for item in values.items:
        if isinstance(item, tree.Values):
            _retype(item, base)


def _leaves(values: tree.Values) -> Iterator[tree.Expression]:
    for item in values.items:
        yield from _leaves(item) if isinstance(item, tree.Values) else [item]


def _arrays_lent_in(expression: tree.Expression) -> set[str]:
    return {
        slot
        for call in tree.walk(expression)
        if isinstance(call, tree.Call) and call.type != UNKNOWN
        if isinstance(call.callee, Function)
        for slot in tree.arrays_lent_to(call)
    }
