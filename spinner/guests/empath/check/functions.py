"""Checks a function: its heading, its variables and its statements."""

from spinner.base import limits
from spinner.guests.empath import tree
from spinner.guests.empath.check.context import EmpathContext
from spinner.guests.empath.check.expressions import ExpressionTyper
from spinner.guests.empath.values import STRING, UNKNOWN, VOID


class FunctionChecker:
    def __init__(self, context: EmpathContext, function: tree.Function) -> None:
        self._context = context
        self._function = function
        self._expressions = ExpressionTyper(context)
        self._open_loops = 0

    def check(self) -> None:
        context, function, name = self._context, self._function, self._function.name
        function.result = context.type_for(function.written_result)
        context.declare(name, function)
        is_plain = function.kind == "function" and function.result == VOID
        if name.text in tree.HOOKS and (function.parameters or not is_plain):
            message = f"`{name.text}` runs by itself, so it has no parameters and no result"
            context.report("E309", message, name.span, f"Write `function void {name.text}()`.")
        if function.result != VOID and _can_complete(function.code):
            message = f"`{name.text}` can reach its end without giving a value"
            context.report("E310", message, name.span, "End every way through it with `return …;`.")
        with context.scope():
            for slot, variable in enumerate(function.parameters + function.variables):
                context.declare_variable(variable, slot)
            context.function = function
            self._statement(function.code)
            context.function = None

    def _statement(self, statement: tree.Statement | None) -> None:
        expressions = self._expressions
        match statement:
            case tree.Block():
                for each in statement.statements:
                    self._statement(each)
            case tree.If():
                for condition, consequence in statement.arms:
                    expressions.condition(condition)
                    self._statement(consequence)
                self._statement(statement.otherwise)
            case tree.Loop():
                self._loop(statement)
            case tree.Output():
                expressions.expect(statement.text, STRING, "E308", "`output` needs")
            case tree.Return():
                self._return(statement)
            case tree.Evaluate():
                expressions.action(statement.call)
            case tree.Count(target=target):
                expressions.number(target, "++" if statement.change > 0 else "--")
                self._note_store(target)
            case tree.Assign(target=target):
                wanted = expressions.check(target)
                expressions.expect(statement.value, wanted, "E103", f"`{target.name.text}` holds")
                self._note_store(target)

    def _note_store(self, target: tree.Name) -> None:
        if target.type != UNKNOWN and target.variable.is_attribute:
            what = f"the attribute `{target.name.text}`"
            self._expressions.note_change(what, target.name, is_call=False)

    def _loop(self, loop: tree.Loop) -> None:
        if self._open_loops == limits.NESTED_LOOPS:
            message = f"this passes the limit of {limits.NESTED_LOOPS} nested loops"
            self._context.report("E506", message, loop.span, "Move some into a function.")
        self._open_loops += 1
        self._statement(loop.first)
        self._expressions.condition(loop.condition)
        self._statement(loop.step)
        self._statement(loop.body)
        self._open_loops -= 1

    def _return(self, statement: tree.Return) -> None:
        name, result, value = self._function.name.text, self._function.result, statement.value
        if value and result == VOID:
            self._expressions.check(value)
            self._context.report("E304", f"`{name}` gives no value", value.span, "Write `return;`.")
        elif value:
            self._expressions.expect(value, result, "E304", f"`{name}` must give")
        elif result not in (VOID, UNKNOWN):
            self._context.report("E304", f"`{name}` must give {result.description}", statement.span)


def _can_complete(statement: tree.Statement | None) -> bool:
    """Say whether the statement after this one can be reached."""
    match statement:
        case tree.Return() | tree.Loop(first=None, condition=tree.Constant(value=True)):
            return False
        case tree.Block():
            return False not in [_can_complete(each) for each in statement.statements]
        case tree.If():
            ways = [*(consequence for _, consequence in statement.arms), statement.otherwise]
            return True in [_can_complete(way) for way in ways]
    return True
