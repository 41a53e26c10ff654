"""Resolves the names in expressions, and gives each its type."""

from spinner.base.diagnostics import SpinnerError, count_of
from spinner.guests.empath import tree
from spinner.guests.empath.check.context import EmpathContext, conversion_hint
from spinner.guests.empath.values import BOOLEAN, FLOAT, UNKNOWN, VOID, EmpathType, type_of
from spinner.runtime.builtins import BUILTINS

_ARITHMETIC = ("+", "-", "*", "/", "%")


class ExpressionTyper:
    def __init__(self, context: EmpathContext) -> None:
        self._context = context
        self._report = context.report

    def check(self, expression: tree.Expression) -> EmpathType:
        expression.type = self._type_of(expression)
        return expression.type

    def expect(
        self, expression: tree.Expression, wanted: EmpathType, code: str, subject: str
    ) -> None:
        self.check(expression)
        self._context.expect(expression, wanted, code, subject)

    def condition(self, expression: tree.Expression) -> None:
        self.expect(expression, BOOLEAN, "E102", "a condition must be")

    def number(self, expression: tree.Expression, sign: str) -> EmpathType:
        type = self.check(expression)
        if type.is_number or type == UNKNOWN:
            return EmpathType(type.name)
        message = f"`{sign}` needs a number, but this is {type.description}"
        self._report("E101", message, expression.span)
        return UNKNOWN

    def action(self, call: tree.Call) -> None:
        """Check a call that stands alone. Only the scene's results may be dropped."""
        if self.check(call) not in (VOID, UNKNOWN) and call.function:
            message = f"`{call.name.text}` gives {call.type.description}, which nothing uses here"
            self._report("E304", message, call.span, "Only a `void` function can stand alone.")

    def note_change(self, what: str, place: tree.Word, is_call: bool) -> None:
        """Note that the present function changes something, which a trigger may not."""
        function = self._context.function
        if function and function.kind == "trigger":
            how = f"`{place.text}` changes" if is_call else "this changes"
            hint = "A trigger only asks. Make the change in an event, a hook or an action."
            self._report(
                "E309", f"a trigger may change nothing, but {how} {what}", place.span, hint
            )
        elif function:
            function.changes = function.changes or what

    def _type_of(self, expression: tree.Expression) -> EmpathType:
        match expression:
            case tree.Constant():
                return type_of(expression.value)
            case tree.Name():
                return self._name(expression)
            case tree.Binary():
                return self._binary(expression)
            case tree.Call():
                return self._call(expression)
            case tree.Prefix(operator="!"):
                self.condition(expression.operand)
            case tree.Prefix():
                return self.number(expression.operand, expression.operator)
            case tree.Tick(period=0):
                hint = "`tick 1` is true at every tick."
                self._report("E503", "nothing happens every 0 ticks", expression.span, hint)
            case tree.AtBound(operand=operand):
                type = self.check(operand)
                if not type.bounds and type != UNKNOWN:
                    name = operand.name.text
                    message = f"only a range has bounds, but `{name}` is {type.description}"
                    hint = f"Declare it like this: `range [0:10] {name};`."
                    self._report("E101", message, expression.span, hint)
        return BOOLEAN

    def _name(self, node: tree.Name) -> EmpathType:
        name = node.name.text
        if variable := self._context.find(name, tree.Variable):
            node.variable = variable
            return variable.type
        hint = self._context.hint_for(node.name, tree.Variable)
        hint = hint or "Code sees the attributes of its own body, and of the bodies around it."
        self._report("E201", f"there is no variable `{name}`", node.name.span, hint)
        return UNKNOWN

    def _binary(self, node: tree.Binary) -> EmpathType:
        sign = node.operator.text
        if sign in ("&&", "||"):
            self.condition(node.left)
            self.condition(node.right)
            return BOOLEAN
        if sign in ("==", "!="):
            left, right = self._compared(node.left), self._compared(node.right)
        else:
            left, right = self.number(node.left, sign), self.number(node.right, sign)
        agree = left == right
        if not agree and UNKNOWN not in (left, right):
            both = f"{left.description} and {right.description}"
            message = f"`{node.operator.span.text}` needs two of one type, but these are {both}"
            if isinstance(node.left, tree.Constant) and right == FLOAT:
                hint = conversion_hint(node.left, right)
            else:
                hint = conversion_hint(node.right, left)
            self._report("E103", message, node.operator.span, hint)
        if sign not in _ARITHMETIC:
            return BOOLEAN
        return left if agree else UNKNOWN

    def _compared(self, side: tree.Expression) -> EmpathType:
        if self.check(side) != VOID:
            return EmpathType(side.type.name)
        self._report("E101", "this call gives no value to compare", side.span)
        return UNKNOWN

    # Calls

    def _call(self, call: tree.Call) -> EmpathType:
        for argument in call.arguments:
            self.check(argument)
        function = call.function = self._context.find(call.name.text, tree.Function)
        if not function:
            return self._undefined(call)
        name, wanted = call.name.text, len(function.parameters)
        if function.changes:
            self.note_change(function.changes, call.name, is_call=True)
        if len(call.arguments) != wanted:
            message = f"`{name}` takes {count_of(wanted, 'argument')}, not {len(call.arguments)}"
            self._report("E307", message, call.span, f"Its form is `{function.signature}`.")
            return function.result
        for argument, parameter in zip(call.arguments, function.parameters, strict=True):
            subject = f"`{parameter.name.text}` of `{name}` must be"
            self._context.expect(argument, parameter.type, "E308", subject)
        return function.result

    def _undefined(self, call: tree.Call) -> EmpathType:
        context, name = self._context, call.name.text
        for scope in reversed(context.scopes):
            if later := scope.function_names.get(name):
                if later.span.start > call.span.start:  # Otherwise it lost its name to another.
                    hint = f"It is defined at {later.span.where}. Move it up."
                    message = f"`{name}` is used before it is defined"
                    self._report("E301", message, call.name.span, hint)
                return UNKNOWN
        if context.scene:
            return self._scene_call(call)
        hint = context.hint_for(call.name, tree.Function)
        if name == "print":
            hint = "Did you mean `output`?"
        elif name in BUILTINS or not hint:
            hint = "To call SPINNER's functions, begin a notebook cell with `%%empath --every 500`."
        self._report("E301", f"there is no function `{name}`", call.name.span, hint)
        return UNKNOWN

    def _scene_call(self, call: tree.Call) -> EmpathType:
        context = self._context
        assert context.scene
        for argument in call.arguments:
            if argument.type == VOID:
                self._report("E308", "this call gives no value to pass on", argument.span)
        if any(argument.type in (VOID, UNKNOWN) for argument in call.arguments):
            return UNKNOWN
        try:
            found = context.scene(call)
        except SpinnerError as failure:
            for each in failure.diagnostics:
                own_hint = each.code == "E301" and context.hint_for(call.name, tree.Function)
                context.add(each._replace(hint=own_hint or each.hint))
            return UNKNOWN
        if found.has_effects:
            self.note_change("the scene", call.name, is_call=True)
        return found.result
