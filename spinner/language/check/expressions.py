"""Resolves the names in expressions, gives each its type, and notes its effects."""

from collections.abc import Iterator
from math import prod
from typing import TypeGuard

from spinner.base import limits
from spinner.base.diagnostics import count_of, did_you_mean
from spinner.language import tree
from spinner.language.check import doubts, hints, named_arguments, notes
from spinner.language.check.context import Context
from spinner.language.symbols import Function, Variable
from spinner.language.types import BOOLEAN, DOUBLE, NULL, TEXT, UNKNOWN, VOID, Type
from spinner.runtime.builtins import BUILTINS, TAKE_NUMBERS, Builtin, Effect, Kind, Parameter

_CONSTANT_TYPES = {"true": BOOLEAN, "false": BOOLEAN, "null": NULL, "all": DOUBLE, "master": DOUBLE}


class ExpressionChecker:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._report = context.report
        #: The name that the present statement changes, which is no use of its value.
        self.only_written: tree.Name | None = None

    def check(self, expression: tree.Expression) -> Type:
        expression.type = self._type_of(expression)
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
        if into == TEXT and self._is_unknown(expression):
            hint = hints.unknown_variable(self._context, expression, may_be_text=True)
            self._unknown_variable(expression, hint)
        elif into == TEXT and self._joins_text("", expression):
            return
        elif not into.takes(type := self.check(expression)):
            hint = hint or hints.about_text(self._context, expression, into)
            self._report(code, f"{wanted}, but this is {type.description}", expression, hint)

    def listed(self, values: tree.Values, type: Type, code: str = "E103") -> None:
        """Check a list that is to fill an array of this type."""
        values.type = type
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
        self, expression: tree.Expression, code: str = "E101", wanted: str = "a number is needed"
    ) -> None:
        """Check something that is calculated with."""
        self.value(expression, code, wanted)
        if expression.type == NULL:
            self._report("E203", f"{wanted}, but this is null", expression)
        elif isinstance(expression, tree.Constant) and expression.type == DOUBLE:
            self._report(code, f"{wanted}, but `{expression.word}` only names discs", expression)

    def condition(self, expression: tree.Expression) -> None:
        self.number(expression, "E102", "a condition is needed")

    def watched(self, condition: tree.Expression) -> tree.Watched:
        with self._context.collecting_part() as effects:
            self.condition(condition)
            if any(isinstance(part, tree.Increment) for part in tree.walk(condition)):
                effects.flags |= Effect.OBSERVABLE
        # For the condition, unlike for the code around it, a local array outlives each evaluation.
        effects.lent_arrays |= _arrays_lent_in(condition)
        return tree.Watched(condition, effects)

    def target(self, target: tree.Name | tree.Index) -> Type:
        """Check something that is given a value."""
        type = self.check(target)
        root = target.root
        if root.type == UNKNOWN:
            return type
        if root.variable.is_global:
            self._context.effects.written_globals.add(root.variable.slot)
        elif root.type.dimensions and root.variable.is_parameter:
            self._context.effects.flags |= Effect.STORES
        return type

    def _type_of(self, expression: tree.Expression) -> Type:
        match expression:
            case tree.Number():
                return DOUBLE
            case tree.Name():
                return self._name(expression)
            case tree.Call():
                return self._call(expression)
            case tree.Constant():
                return _CONSTANT_TYPES[expression.word]
            case tree.Text():
                return TEXT
            case tree.Index():
                return self._index(expression)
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
        self.value(node.left, "E101", wanted, UNKNOWN)
        if node.left.type == TEXT:
            self.value(node.right, "E101", "text can be compared only with text", TEXT)
        elif node.left.type in (DOUBLE, BOOLEAN):
            self.value(node.right, "E101", f"this is compared with {node.left.type.description}")
        else:
            self.value(node.right, "E101", wanted, UNKNOWN)

    def _any_list(self, values: tree.Values) -> Type:
        """Check a list of which no type is asked, as in `print({1, 2})`. Its items tell."""
        items = list(_leaves(values))
        base = TEXT if any(map(self._is_plainly_text, items)) else DOUBLE
        self.sized(values, Type(base.base, len(values.shape)))
        if {item.type for item in items} - {NULL} == {BOOLEAN}:
            _retype(values, BOOLEAN.base)
        return values.type

    def _name(self, node: tree.Name) -> Type:
        if variable := self._context.find(node.name):
            node.variable = variable
            if node is not self.only_written:
                self._context.read.add(variable)
            return variable.type
        self._unknown_variable(node, hints.unknown_variable(self._context, node))
        return UNKNOWN

    def _unknown_variable(self, node: tree.Name, hint: str) -> None:
        message = f"there is no variable `{node.name}`"
        self._report("E201", message, node, hint, f"variable {node.name}")

    def _is_unknown(self, node: tree.Expression) -> TypeGuard[tree.Name]:
        return isinstance(node, tree.Name) and not self._context.find(node.name)

    def _index(self, node: tree.Index) -> Type:
        array = self.check(node.array)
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

    # Calls

    def _callee(self, name: str) -> Function | Builtin | None:
        return self._context.environment.functions.get(name) or BUILTINS.get(name)

    def _call(self, call: tree.Call) -> Type:
        callee = self._callee(call.name.name)
        if not callee:
            self._unknown_function(call)
            return UNKNOWN
        call.callee = callee
        has_comparison = tree.Comparison in map(type, call.arguments)
        if has_comparison and named_arguments.report(self._context, call):
            return UNKNOWN
        if isinstance(callee, Function):
            self._function_call(call, callee)
            return callee.result
        self._builtin_call(call, callee)
        return Type(callee.result)

    def _unknown_function(self, call: tree.Call) -> None:
        name = call.name.name
        hint = hints.unknown_function(self._context, call)
        self._report("E301", f"there is no function `{name}`", call.name, hint, f"function {name}")
        self._check_loosely(call)

    def _check_loosely(self, call: tree.Call) -> None:
        """Check the arguments of a call that makes no sense. A bare word may be a selector."""
        for argument in call.arguments:
            if not isinstance(argument, tree.Name):
                self.check(argument)

    def _has_count(self, call: tree.Call, fewest: int, most: int) -> bool:
        given = len(call.arguments)
        if given in (fewest, most):
            return True
        wanted = count_of(most, "argument")
        wanted = wanted if fewest == most else f"{fewest} or {wanted}"
        message = f"`{call.name.name}` takes {wanted}, not {given}"
        # Another cell may define a function that takes the place of the library's.
        is_library = isinstance(call.callee, Builtin) and call.callee.is_library
        needs = f"function {call.name.name}" if is_library else ""
        self._report("E307", message, call, f"Its form is `{call.callee.signature}`.", needs)
        self._check_loosely(call)
        return False

    def _function_call(self, call: tree.Call, function: Function) -> None:
        effects = self._context.effects
        effects.calls.add(function.slot)
        count = len(function.parameter_types)
        if not self._has_count(call, count, count):
            return
        for argument, (type, name) in zip(call.arguments, function.parameters, strict=True):
            wanted = f"`{function.name}` needs {type.description} for `{name}`"
            if not type.dimensions:
                self.value(argument, "E308", wanted, type)
            elif self._array(argument, type, wanted) and (variable := _owner_of(argument)):
                effects.lent_arrays |= {variable.slot} if variable.is_global else set()

    def _array(self, argument: tree.Expression, wanted_type: Type | None, wanted: str) -> bool:
        if wanted_type and isinstance(argument, tree.Values):
            self.sized(argument, wanted_type, "E308")
            return True
        type = self.check(argument)
        fits = type == wanted_type if wanted_type else type.dimensions > 0
        if not fits and type != UNKNOWN:
            self._report("E308", f"{wanted}, but this is {type.description}", argument)
        return fits

    def _builtin_call(self, call: tree.Call, builtin: Builtin) -> None:
        self._context.effects.flags |= builtin.effect
        parameters = builtin.parameters
        if builtin.name == "import":
            hint = 'Write `import("file");` as a statement outside all blocks.'
            self._report("E601", "`import` cannot stand here", call, hint)
        elif parameters and parameters[0].kind is Kind.ANYTHING:
            for argument in call.arguments:
                self._shown(call, argument)
        elif notes.report_other_form(self._context, call):
            self._check_loosely(call)
        elif self._has_count(call, builtin.fewest, len(parameters)):
            for index, argument in enumerate(call.arguments):
                if type(argument) is not tree.Number or parameters[index].kind not in TAKE_NUMBERS:
                    self._builtin_argument(call, index, parameters[index])
            doubts.about_builtin_call(self._context, call)
            notes.doubt_units(self._context, call)

    def _shown(self, call: tree.Call, argument: tree.Expression) -> None:
        if self._is_unknown(argument):
            hint = hints.unknown_variable(self._context, argument, may_be_text=True)
            self._unknown_variable(argument, hint)
        elif not self._joins_text(call.name.name, argument) and self.check(argument) == VOID:
            self._report("E308", "this call gives no value to show", argument)

    def _text(self, call: tree.Call, argument: tree.Expression) -> None:
        if self._is_unknown(argument):
            self._unknown_variable(argument, hints.unknown_text(self._context, argument))
        elif self._joins_text(call.name.name, argument):
            return
        elif self.check(argument) not in (TEXT, UNKNOWN):
            message = (
                f"`{call.name.name}` needs text in quotes, but this is {argument.type.description}"
            )
            self._report("E308", message, argument)

    def _joins_text(self, function: str, argument: tree.Expression) -> bool:
        """Report `"n is " + n`."""
        if not isinstance(argument, tree.Arithmetic) or set(argument.operators) != {"+"}:
            return False
        if not any(map(self._is_plainly_text, argument.operands)):
            return False
        for operand in argument.operands:
            self.check(operand)
        hint = hints.joined_text(self._context, function, argument)
        self._report("E101", "`+` adds numbers, and cannot join text", argument, hint)
        return True

    def _is_plainly_text(self, node: tree.Expression) -> bool:
        """Tell that before it is checked, and so without a report."""
        if isinstance(node, tree.Name | tree.Index):
            variable = self._context.find(node.root.name)
            return variable is not None and variable.type.base == TEXT.base
        if isinstance(node, tree.Call):
            callee = self._callee(node.name.name)
            return isinstance(callee, Function) and callee.result == TEXT
        return isinstance(node, tree.Text)

    def _builtin_argument(self, call: tree.Call, index: int, parameter: Parameter) -> None:
        argument = call.arguments[index]
        needs = f"`{call.name.name}` needs"
        match parameter.kind:
            case Kind.NUMBER:
                self.number(argument, "E308", f"{needs} a number for `{parameter.name}`")
            case Kind.DISC if self._is_plainly_text(argument):
                self._selector(call, index, parameter.choices)
            case Kind.DISC | Kind.DOUBLE | Kind.QUOTED:
                self.value(argument, "E308", f"{needs} a number for `{parameter.name}`")
            case Kind.ASSERTED:
                self.condition(argument)
            case Kind.WATCHED:
                call.watched = self.watched(argument)
            case Kind.SELECTOR:
                self._selector(call, index, parameter.choices)
            case Kind.ARRAY:
                self._array(argument, None, f"{needs} an array")
            case Kind.NUMBERS:
                self._array(argument, Type("double", 1), f"{needs} an array of numbers")
            case Kind.TUNE if isinstance(argument, tree.Text):
                self.check(argument)
                notes.check_tune(self._context, argument)
            case Kind.TEXT | Kind.TUNE:
                self._text(call, argument)

    def _selector(self, call: tree.Call, index: int, choices: list[str]) -> None:
        """Check a word from a list. A bare word becomes text, even if a number has its name."""
        argument = call.arguments[index]
        wanted = f"`{call.name.name}` needs `{'` or `'.join(choices)}` here"
        if isinstance(argument, tree.Name) and not self._is_plainly_text(argument):
            if argument.name not in choices and self._context.find(argument.name):
                self._report("E308", f"{wanted}, not a variable", argument)
                return
            word = call.arguments[index] = tree.Text(argument.name)
            word.start, word.end = argument.start, argument.end
            argument = word
        if self.check(argument) == UNKNOWN:
            return
        if argument.type != TEXT:
            self._report("E308", f"{wanted}, not {argument.type.description}", argument)
        elif isinstance(argument, tree.Text) and argument.value not in choices:
            hint = did_you_mean(argument.value, choices)
            self._report("E503", f"{wanted}, not `{argument.value}`", argument, hint)


def _owner_of(array: tree.Expression) -> Variable | None:
    """A list makes an array that no variable holds."""
    return array.root.variable if isinstance(array, tree.Name | tree.Index) else None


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
