"""Warns of code that is allowed, but almost certainly not what its author meant."""

from collections.abc import Sequence
from itertools import pairwise

from spinner.base.offers import Edit, write
from spinner.language import tree, wording
from spinner.language.check import hints
from spinner.language.check.context import Context
from spinner.language.symbols import Variable
from spinner.language.types import BOOLEAN, DOUBLE

#: By built-in: which argument is a time, and below what a fraction in it must mean seconds.
_TIMES = {
    "wait": (0, 10),
    "seek": (2, 10),
    "seekAll": (1, 10),
    "fade": (3, 10),
    "waitUntil": (1, 1),
}


def about_builtin_call(context: Context, call: tree.Call) -> None:
    name, arguments = call.name.name, call.arguments
    if name not in _TIMES:
        return
    index, shortest = _TIMES[name]
    time = arguments[index] if index < len(arguments) else None
    if isinstance(time, tree.Number) and 0 < time.value < shortest and time.value % 1:
        seconds = Edit(time.start, time.end, wording.in_milliseconds(time.value))
        message = f"times are in whole milliseconds, so this is {int(time.value)} ms"
        hint = write(context.source.text, seconds, lead=f"For {time.value:g} seconds, write")
        context.warn(message, time, hint)
    elif name == "wait" and time and time.type == BOOLEAN:
        message = "`wait` takes a time, but this is a condition"
        context.warn(message, time, hints.replacing(context, call.name, "waitUntil"))
    elif name == "waitUntil" and not time and _is_a_time(arguments[0]):
        message = "`waitUntil` takes a condition, and this number is true at once"
        context.warn(message, arguments[0], hints.replacing(context, call.name, "wait"))


def _is_a_time(expression: tree.Expression) -> bool:
    match expression:
        case tree.Number(value=value):
            return value > 1
        case tree.Arithmetic(operands=operands, operators=operators):
            return set(operators) <= {"*", "+"} and any(map(_is_a_long_time, operands))
        case tree.Call(name=tree.Name(name="beats")):
            return expression.type == DOUBLE
    return False


def _is_a_long_time(expression: tree.Expression) -> bool:
    return isinstance(expression, tree.Number) and expression.value >= 100


def about_if(context: Context, statement: tree.If) -> None:
    last_body = statement.otherwise or statement.arms[-1][1]
    if tree.is_lone_semicolon(last_body):
        _stray_semicolon(context, last_body, "else" if statement.otherwise else "if")


def about_neighbours(context: Context, statements: Sequence[tree.Statement]) -> None:
    """A loop may well be empty, but hardly with a block right after it."""
    for loop, block in pairwise(statements):
        if not isinstance(loop, tree.Loop) or not tree.is_lone_semicolon(loop.body):
            continue
        if isinstance(block, tree.Block) and block.statements:
            keyword = "while" if context.span(loop).text.startswith("while") else "for"
            _stray_semicolon(context, loop.body, keyword)


def hiding_declarations(
    context: Context, statements: Sequence[tree.Statement]
) -> dict[tree.Declare, Variable]:
    """Before a block is checked, return its declarations that hide a variable, with that one."""
    declarations = (each for each in statements if isinstance(each, tree.Declare))
    return {each: outer for each in declarations if (outer := context.find(each.name.name))}


def about_hiding(context: Context, hiding: dict[tree.Declare, Variable]) -> None:
    """A variable that hides one of its own type, and is never read, was meant to be that one."""
    for declaration, outer in hiding.items():
        name, variable = declaration.name, declaration.name.variable
        if variable in context.read or variable.type != outer.type:
            continue
        message = f"this new `{name.name}` hides the one from {outer.span.where}, and is never read"
        hint = "To change that one, remove this declaration."
        if declaration.value and not declaration.sizes:
            lead = f"To change that one, leave out `{declaration.base}`:"
            hint = write(context.source.text, Edit(declaration.start, name.start, ""), lead=lead)
        context.warn(message, name, hint)


def _stray_semicolon(context: Context, semicolon: tree.Statement, keyword: str) -> None:
    message = f"this `;` ends the `{keyword}`, so what follows is not part of it"
    context.warn(message, semicolon, hints.replacing(context, semicolon, ""))
