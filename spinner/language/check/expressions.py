"""Resolves the names in expressions, gives each its type, and notes its effects."""

from typing import TypeGuard

from spinner.base.diagnostics import count_of, did_you_mean
from spinner.language import tree
from spinner.language.check import doubts, hints, named_arguments
from spinner.language.check.context import Context
from spinner.language.symbols import Function
from spinner.language.types import BOOLEAN, DOUBLE, NULL, STRING, UNKNOWN, VOID, Type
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

    def value(self, expression: tree.Expression, code: str, wanted: str, hint: str = "") -> None:
        """Check something that is stored or passed on, for which null will do."""
        type = self.check(expression)
        if not type.is_value and type != UNKNOWN:
            self._report(code, f"{wanted}, but this is {type.description}", expression, hint)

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
                return STRING
            case tree.Index():
                return self._index(expression)
            case tree.Increment():
                return self._increment(expression)
            case tree.Comparison(operator="=" | "!="):
                for side in expression.left, expression.right:
                    self.value(side, "E101", "only numbers and booleans can be compared")
                return BOOLEAN
            case tree.Logic() | tree.Prefix(operator="not"):
                for operand in tree.parts_of(expression):
                    self.condition(operand)
                return BOOLEAN
            case tree.Values():
                for item in expression.items:
                    self.value(item, "E103", "an element holds a number or a boolean")
                return Type("double", 1)
        for operand in tree.parts_of(expression):
            self.number(operand)
        return BOOLEAN if isinstance(expression, tree.Comparison) else DOUBLE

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
            return Type(array.base, array.dimensions - 1)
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
                self.value(argument, "E308", wanted)
            elif self._array(argument, type, wanted):
                assert isinstance(argument, tree.Name | tree.Index)
                if argument.root.variable.is_global:
                    effects.lent_arrays.add(argument.root.variable.slot)

    def _array(self, argument: tree.Expression, wanted_type: Type | None, wanted: str) -> bool:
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
        elif self._has_count(call, builtin.fewest, len(parameters)):
            for index, argument in enumerate(call.arguments):
                if type(argument) is not tree.Number or parameters[index].kind not in TAKE_NUMBERS:
                    self._builtin_argument(call, index, parameters[index])
            doubts.about_builtin_call(self._context, call)

    def _shown(self, call: tree.Call, argument: tree.Expression) -> None:
        if self._is_unknown(argument):
            hint = hints.unknown_variable(self._context, argument, may_be_text=True)
            self._unknown_variable(argument, hint)
        elif not self._joins_text(call, argument) and self.check(argument) == VOID:
            self._report("E308", "this call gives no value to show", argument)

    def _text(self, call: tree.Call, argument: tree.Expression) -> None:
        if self._is_unknown(argument):
            self._unknown_variable(argument, hints.in_quotes(self._context, argument))
        elif not self._joins_text(call, argument) and self.check(argument) not in (STRING, UNKNOWN):
            message = (
                f"`{call.name.name}` needs text in quotes, but this is {argument.type.description}"
            )
            self._report("E308", message, argument)

    def _joins_text(self, call: tree.Call, argument: tree.Expression) -> bool:
        """Report `"n is " + n`."""
        if not isinstance(argument, tree.Arithmetic) or set(argument.operators) != {"+"}:
            return False
        if tree.Text not in map(type, argument.operands):
            return False
        for operand in argument.operands:
            self.check(operand)
        hint = hints.joined_text(self._context, call, argument)
        self._report("E101", "`+` adds numbers, and cannot join text", argument, hint)
        return True

    def _builtin_argument(self, call: tree.Call, index: int, parameter: Parameter) -> None:
        argument = call.arguments[index]
        needs = f"`{call.name.name}` needs"
        match parameter.kind:
            case Kind.NUMBER:
                self.number(argument, "E308", f"{needs} a number for `{parameter.name}`")
            case Kind.DISC if isinstance(argument, tree.Text):
                self._selector(call, index, ["all", "master"])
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
            case Kind.TEXT:
                self._text(call, argument)

    def _selector(self, call: tree.Call, index: int, choices: list[str]) -> None:
        """Check a word from a list. A bare word becomes text, even if a variable has its name."""
        argument = call.arguments[index]
        wanted = f"`{call.name.name}` needs `{'` or `'.join(choices)}` here"
        if isinstance(argument, tree.Name):
            if argument.name not in choices and self._context.find(argument.name):
                self._report("E308", f"{wanted}, not a variable", argument)
                return
            word = call.arguments[index] = tree.Text(argument.name)
            word.start, word.end = argument.start, argument.end
            argument = word
        if self.check(argument) == UNKNOWN:
            return
        if not isinstance(argument, tree.Text):
            self._report("E308", f"{wanted}, not {argument.type.description}", argument)
        elif argument.value not in choices:
            hint = did_you_mean(argument.value, choices)
            self._report("E503", f"{wanted}, not `{argument.value}`", argument, hint)


def _arrays_lent_in(expression: tree.Expression) -> set[str]:
    return {
        slot
        for call in tree.walk(expression)
        if isinstance(call, tree.Call) and call.type != UNKNOWN
        if isinstance(call.callee, Function)
        for slot in tree.arrays_lent_to(call)
    }
