"""Checks the calls in expressions: their callees, their arguments and their effects."""

from spinner.base.diagnostics import count_of, did_you_mean
from spinner.language import tree
from spinner.language.check import commas, doubts, named_arguments, notes, unknown_names
from spinner.language.check.values import ValueChecker
from spinner.language.symbols import Function, Variable
from spinner.language.types import DOUBLE, TEXT, UNKNOWN, VOID, Type
from spinner.runtime.builtins import TAKE_NUMBERS, Builtin, Kind, Parameter


class ExpressionChecker(ValueChecker):
    def _call(self, call: tree.Call) -> Type:
        callee = self._context.callee(call.name.name)
        if not callee:
            self._unknown_function(call)
            return UNKNOWN
        call.callee = callee
        if commas.report(self._context, call):
            self._check_loosely(call)
            return UNKNOWN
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
        hint = unknown_names.function(self._context, call, is_statement=call is self.discarded)
        self._report("E301", f"there is no function `{name}`", call.name, hint, f"function {name}")
        self._check_loosely(call)

    def _check_loosely(self, call: tree.Call) -> None:
        """Check the arguments of a call that makes no sense. A bare word may be a selector."""
        for argument in call.arguments:
            if not isinstance(argument, tree.Name):
                self.check(argument)

    def _has_count(self, call: tree.Call, fewest: int, most: int) -> bool:
        given = len(call.arguments)
        if call.callee.takes(given):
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
        type = self.check(argument, wanted_type or Type(UNKNOWN.base, 1))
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
        if not self._joins_text(call.name.name, argument) and self.check(argument, UNKNOWN) == VOID:
            self._report("E308", "this call gives no value to show", argument)

    def _text(self, call: tree.Call, argument: tree.Expression) -> None:
        if self._joins_text(call.name.name, argument):
            return
        if self.check(argument, TEXT) not in (TEXT, UNKNOWN):
            message = (
                f"`{call.name.name}` needs text in quotes, but this is {argument.type.description}"
            )
            self._report("E308", message, argument)

    def _builtin_argument(self, call: tree.Call, index: int, parameter: Parameter) -> None:
        argument = call.arguments[index]
        needs = f"`{call.name.name}` needs"
        match parameter.kind:
            case Kind.NUMBER:
                self.number(argument, "E308", f"{needs} a number for `{parameter.name}`")
            case Kind.DISC if self.is_plainly_text(argument):
                self._selector(call, index, parameter.choices)
            case Kind.DISC if self._is_unknown(argument):
                self._unknown_variable(argument, DOUBLE, is_disc=True)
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
        if isinstance(argument, tree.Name) and not self.is_plainly_text(argument):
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
            at = argument.start + self._context.span(argument).text.find(argument.value)
            hint = did_you_mean(argument.value, choices, at)
            self._report("E503", f"{wanted}, not `{argument.value}`", argument, hint)


def _owner_of(array: tree.Expression) -> Variable | None:
    """A list makes an array that no variable holds."""
    return array.root.variable if isinstance(array, tree.Name | tree.Index) else None
