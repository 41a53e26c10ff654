"""The wording of the checker's hints. Most show the user's own line, mended."""

import re
from collections.abc import Sequence

from spinner.base.offers import Edit, Offer, write
from spinner.language import tree
from spinner.language.check.context import Context
from spinner.language.types import DOUBLE, TEXT, Type


def replacing(context: Context, node: tree.Node, text: str, lead: str = "Write") -> Offer:
    _, start, end = context.bare_span(node)
    return write(context.source.text, Edit(start, end, text), lead=lead)


def in_quotes(context: Context, node: tree.Node, lead: str = "Text needs quotes:") -> Offer:
    return replacing(context, node, f'"{context.bare_span(node).text}"', lead)


def held_by(type: Type) -> str:
    return "text" if type == TEXT else "a number or a boolean"


def about_text(context: Context, value: tree.Expression, into: Type) -> str:
    """Mend `text name := 3;` and `wait("3");`."""
    if into == TEXT and isinstance(value, tree.Number):
        return in_quotes(context, value)
    if isinstance(value, tree.Text) and value.value.replace(".", "", 1).isdecimal():
        return replacing(context, value, value.value, "Text never turns into a number. Write")
    return ""


def without_names(context: Context, call: tree.Call, parameters: Sequence[str]) -> str:
    """Mend `seek(disc=1, time=500, position=2)`, in the order that the function needs."""
    names, values = [], []
    for index, argument in enumerate(call.arguments):
        match argument:
            case tree.Comparison(left=tree.Name(name=name), operator="="):
                names.append(name)
                values.append(context.span(argument.right).text)
            case _:
                names.append(parameters[index] if index < len(parameters) else "")
                values.append(context.span(argument).text)
    if sorted(names) == sorted(parameters[: len(names)]):
        values = [values[names.index(name)] for name in parameters[: len(names)]]
    return replacing(context, call, f"{call.name.name}({', '.join(values)})")


def joined_text(context: Context, function: str, joined: tree.Arithmetic) -> str:
    """Mend `print("n is " + n)`."""
    if function.startswith("comment"):
        return "`commentTextNum(text, number)` puts a number after a text."
    if function != "print":
        return "Write it as one text."
    pairs = zip(joined.operands, joined.operators, joined.operands[1:], strict=False)
    commas = [
        Edit(left.end, right.start, ", ")
        for left, operator, right in pairs
        if operator == "+" and TEXT in (left.type, right.type)
    ]
    return write(context.source.text, *commas, lead="Use a comma instead:")


def retyped(context: Context, declaration: tree.Declare, base: str) -> str:
    edit = Edit(declaration.start, declaration.name.start, f"{base} ")
    return write(context.source.text, edit)


def declared_otherwise(context: Context, declaration: tree.Declare) -> str:
    """Mend `double a := {1, 2};` and `double name := "kick";`, before the value is checked."""
    value = declaration.value
    if isinstance(value, tree.Values):
        return array_size(context, declaration)
    is_a_word = isinstance(value, tree.Text) and not value.value[:1].isdigit()
    return retyped(context, declaration, "text") if is_a_word and declaration.base != "text" else ""


def list_of_text(context: Context, declaration: tree.Declare) -> str:
    """Mend `double kit[] := {"kick", "snare"};`."""
    items = declaration.value.items if isinstance(declaration.value, tree.Values) else []
    is_wrong = declaration.sizes and declaration.base in ("double", "boolean")
    is_text = items and all(isinstance(item, tree.Text) for item in items)
    return retyped(context, declaration, "text") if is_wrong and is_text else ""


def not_a_row(context: Context, over: tree.Expression, each: tree.Declare) -> str:
    written, name = context.span(over).text, each.name.name
    if over.type.dimensions:
        row = written + "[1]" * (over.type.dimensions - 1)
        return f"Go through one row at a time, such as `{row}`."
    if over.type == DOUBLE:
        counting = Edit(each.start, over.end, f"double {name} := 1; {name} <= {written}; {name}++")
        return write(context.source.text, counting, lead="To count, write")
    return ""


def array_size(context: Context, declaration: tree.Declare) -> str:
    """Mend `double a[];` and `double a := {1, 2};`."""
    name, values = declaration.name, declaration.value
    if not isinstance(values, tree.Values):
        if len(declaration.sizes) > 1:
            return "Write a size in each pair of brackets."
        sized = Edit(name.end, declaration.end, "[8]")
        return write(context.source.text, sized, lead="Put it in the brackets, as in")
    sized = Edit(name.end, values.start, "[]" * len(values.shape) + " := ")
    return write(context.source.text, sized)


def whole_array(context: Context, assignment: tree.Assign) -> str:
    target = assignment.target
    array = context.span(target).text
    if isinstance(assignment.value, tree.Values) and isinstance(target, tree.Name):
        return replacing(context, target, f"{array}[]")
    return f"Set its elements one by one: `{array}{'[1]' * target.type.dimensions} := …;`."


def result_type(context: Context, definition: tree.Define) -> str:
    """Mend `func half(double x) { … }`. Its last statement may show that it gives a value."""
    match definition.body.statements:
        case [*_, tree.Return(value=tree.Text())]:
            result = "text"
        case _ if re.search(r"\breturn\s*[^\s;]", context.span(definition.body).text):
            result = "double"
        case _:
            result = "void"
    typed = Edit(definition.start, definition.start, f"{result} ")
    lead = "Begin with the type of the value that it gives, or `void` for none:"
    return write(context.source.text, typed, lead=lead)


def missing_return(context: Context, definition: tree.Define) -> str:
    """Mend `double func root(double x) { sqrt(x); }`."""
    match definition.body.statements:
        case [*_, tree.Evaluate(expression=last)] if last.type == definition.function.result:
            returned = Edit(last.start, last.start, "return ")
            return write(context.source.text, returned, lead="To give its last value, write")
    return "End every way through it with `return …;`."
