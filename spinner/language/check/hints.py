"""The wording of the checker's hints. Most show the user's own line, mended."""

from collections.abc import Sequence

from spinner.base.diagnostics import did_you_mean
from spinner.language import tree, wording
from spinner.language.check.context import Context
from spinner.language.symbols import Variable
from spinner.language.types import DOUBLE, TEXT, Type
from spinner.language.wording import Edit
from spinner.runtime.builtins import BUILTINS, Builtin

#: Names that the 2003 manual or another language suggests.
_OUR_FUNCTIONS = {
    "waitFor": "waitUntil",
    **dict.fromkeys(("sleep", "delay", "pause"), "wait"),
    **dict.fromkeys(("line", "setPosition"), "seek"),
    "speed": "setSpeed",
    "setVolume": "setGain",
    **dict.fromkeys(("len", "length", "size", "sizeof"), "getSize"),
    **dict.fromkeys(("println", "printf"), "print"),
    **dict.fromkeys(("rand", "uniform"), "random"),
}
_OUR_VALUES = {
    **dict.fromkeys(("pi", "m_pi"), "pi()"),
    **dict.fromkeys(("tau", "two_pi"), "(2 * pi())"),
    **dict.fromkeys(("none", "nil", "undefined"), "null"),
}


def replacing(context: Context, node: tree.Node, text: str) -> str:
    return wording.write(context.source.text, Edit(node.start, node.end, text))


def in_quotes(context: Context, node: tree.Node) -> str:
    quoted = Edit(node.start, node.end, f'"{context.span(node).text}"')
    return f"Text needs quotes: {wording.mended(context.source.text, quoted)}."


def unknown_variable(context: Context, node: tree.Name, may_be_text: bool = False) -> str:
    name = node.name
    if name in context.environment.functions or name in BUILTINS:
        callee = context.environment.functions.get(name) or BUILTINS[name]
        needed = callee.fewest if isinstance(callee, Builtin) else len(callee.parameters)
        if needed:
            return f"`{name}` is a function. Its form is `{callee.signature}`."
        return f"`{name}` is a function. {replacing(context, node, f'{name}()')}"
    known = [*context.visible_names(), "all", "false", "master", "null", "true"]
    if name.lower() in _OUR_VALUES and name.lower() not in map(str.lower, known):
        return replacing(context, node, _OUR_VALUES[name.lower()])
    if ended := context.ended.get(name):
        return _out_of_reach(context, ended)
    if near := did_you_mean(name, known):
        return near
    if may_be_text:
        return f"{in_quotes(context, node)} A variable must be declared first."
    return f"Declare it first: `double {name} := 0;`."


def unknown_text(context: Context, node: tree.Name) -> str:
    texts = [
        name for name in context.visible_names() if (x := context.find(name)) and x.type == TEXT
    ]
    return did_you_mean(node.name, texts) or in_quotes(context, node)


def held_by(type: Type) -> str:
    return "text" if type == TEXT else "a number or a boolean"


def about_text(context: Context, value: tree.Expression, into: Type) -> str:
    """Mend `text name := 3;` and `wait("3");`."""
    if into == TEXT and isinstance(value, tree.Number):
        return in_quotes(context, value)
    if isinstance(value, tree.Text) and value.value.replace(".", "", 1).isdecimal():
        return f"Text never turns into a number. {replacing(context, value, value.value)}"
    return ""


def _out_of_reach(context: Context, variable: Variable) -> str:
    semicolon = context.cut_off_by.get(variable)
    if semicolon and variable.span.source is context.source:
        cause = f"The `;` after the `for (…)` ends that loop, and `{variable.name}` with it."
        return f"{cause} {replacing(context, semicolon, '')}"
    return (
        f"The `{variable.name}` at {variable.span.where} exists only inside its own block, loop "
        "or function. To use it here too, declare it before that."
    )


def unknown_function(context: Context, call: tree.Call) -> str:
    name = call.name.name
    if name in _OUR_FUNCTIONS:
        return f"Did you mean `{_OUR_FUNCTIONS[name]}`?"
    if name == "any":
        return "For branches of which the first ends the others, write `any { … } || { … }`."
    if name.lower() == "not":
        return "Write `not` in small letters."
    own = did_you_mean(name, context.environment.functions)
    if name in wording.MAGIC_NAMES and not own:
        words = [context.span(each).text.strip("\"'") for each in call.arguments]
        if not any(isinstance(each, tree.Number) for each in call.arguments):
            return wording.about_magic(name, " ".join(words))
        if name in ("play", "plot"):
            return wording.about_magic(name)
    near = did_you_mean(name, [*context.environment.functions, *BUILTINS])
    return near or "A function must be defined before it is used."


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
    return f"Use a comma instead: {wording.mended(context.source.text, *commas)}."


def retyped(context: Context, declaration: tree.Declare, base: str) -> str:
    edit = Edit(declaration.start, declaration.name.start, f"{base} ")
    return wording.write(context.source.text, edit)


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
        return f"To count, write `for (double {name} := 1; {name} <= {written}; {name}++)`."
    return ""


def array_size(context: Context, declaration: tree.Declare) -> str:
    """Mend `double a[];` and `double a := {1, 2};`."""
    name, values = declaration.name, declaration.value
    if not isinstance(values, tree.Values):
        if len(declaration.sizes) > 1:
            return "Write a size in each pair of brackets."
        return f"Write it in the brackets: `{declaration.base} {name.name}[8];`."
    sized = Edit(name.end, values.start, "[]" * len(values.shape) + " := ")
    return wording.write(context.source.text, sized)


def whole_array(context: Context, assignment: tree.Assign) -> str:
    target = assignment.target
    array = context.span(target).text
    if isinstance(assignment.value, tree.Values) and isinstance(target, tree.Name):
        return replacing(context, target, f"{array}[]")
    return f"Set its elements one by one: `{array}{'[1]' * target.type.dimensions} := …;`."
