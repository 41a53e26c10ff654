"""The hints for a name that does not exist. Only what fits in its place is offered."""

from spinner.base.diagnostics import did_you_mean, nearest, suggest
from spinner.base.offers import Edit, Offer
from spinner.language import tree, wording
from spinner.language.check import hints
from spinner.language.check.context import Context
from spinner.language.symbols import Variable
from spinner.language.types import BOOLEAN, TEXT, UNKNOWN, Type
from spinner.runtime.builtins import BUILTINS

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
    **{word: word for word in ("true", "false", "null")},
}


def variable(
    context: Context, node: tree.Name, wanted: Type, is_set: bool = False, is_disc: bool = False
) -> str:
    """Return the hint where a value of the wanted type must stand. UNKNOWN takes any type."""
    name = node.name
    if below := _defined_below(context, node, tree.Declare):
        return f"It is declared at {below}. Move that line above this one."
    if ended := context.ended.get(name):
        return _out_of_reach(context, ended)
    known = [each for each in context.visible_names() if _fits(context.find(each), wanted)]
    is_number = not is_set and (wanted.is_value or wanted == UNKNOWN)
    if is_number and name.lower() not in map(str.lower, known):
        if callee := context.callee(name):
            if not callee.takes(0) or str(callee.result) == "void":
                return f"`{name}` is a function. Its form is `{callee.signature}`."
            return hints.replacing(context, node, f"{name}()", f"`{name}` is a function. Write")
        if name.lower() in _OUR_VALUES:
            return hints.replacing(context, node, _OUR_VALUES[name.lower()])
        known += ["false", "true"] if wanted == BOOLEAN else ["all", "master"] if is_disc else []
    if near := did_you_mean(name, known, context.bare_span(node).start):
        return near
    if wanted in (TEXT, UNKNOWN) and not is_set:
        return hints.in_quotes(
            context, node, "If it is a variable, declare it first. If it is text, it needs quotes:"
        )
    return _declaration(context, name, wanted, is_set)


def _fits(variable: Variable | None, wanted: Type) -> bool:
    assert variable
    if wanted == UNKNOWN:
        return True
    if not wanted.dimensions:
        return wanted.takes(variable.type)
    is_of_base = wanted.base in (variable.type.base, UNKNOWN.base)
    return is_of_base and variable.type.dimensions >= wanted.dimensions


def _declaration(context: Context, name: str, wanted: Type, is_set: bool) -> Offer:
    base = "double" if wanted.base == UNKNOWN.base else wanted.base
    # A value that is only read may be a disc, a divisor or an index, and none of those can be 0.
    value = {"text": '"kick"', "boolean": "false"}.get(base, "0" if is_set else "1")
    for _ in range(wanted.dimensions):
        value = f"{{{value}, {value}}}"
    line = f"{base} {name}{'[]' * wanted.dimensions} := {value};"
    start = context.statement.start
    return Offer(f"Declare it first: `{line}`.", Edit(start, start, f"{line} "))


def _out_of_reach(context: Context, variable: Variable) -> str:
    semicolon = context.cut_off_by.get(variable)
    if semicolon and variable.span.source is context.source:
        cause = f"The `;` after the `for (…)` ends that loop, and `{variable.name}` with it."
        return hints.replacing(context, semicolon, "", f"{cause} Write")
    return (
        f"The `{variable.name}` at {variable.span.where} exists only inside its own block, loop "
        "or function. To use it here too, declare it before that."
    )


def function(context: Context, call: tree.Call, is_statement: bool) -> str:
    """Return the hint for a call. One that `is_statement` must do more than give a value."""
    name, start, end = call.name.name, call.name.start, call.name.end
    if below := _defined_below(context, call.name, tree.Define):
        return f"It is defined at {below}. Define it first: move it above this line."
    if name == "any":
        return "Its form is `any { … } || { … }`: the first branch to end drops the others."
    if name.lower() == "not":
        return suggest(Edit(start, end, "not"))
    own = context.environment.functions
    if name in wording.MAGIC_NAMES and not nearest(name, own):
        words = [context.span(each).text.strip("\"'") for each in call.arguments]
        if not any(isinstance(each, tree.Number) for each in call.arguments):
            return wording.about_magic(name, " ".join(words))
        if name in ("play", "plot"):
            return wording.about_magic(name)
    useful = (each.name for each in BUILTINS.values() if each.effect or not is_statement)
    meant = _OUR_FUNCTIONS.get(name) or nearest(name, [*own, *useful])
    if meant == "waitUntil" and [type(each) for each in call.arguments] == [tree.Number]:
        meant = "wait"
    if not (callee := context.callee(meant)):
        return "A function must be defined before it is used."
    # It may be defined in a cell below, which the checker cannot see.
    is_sure = meant in own or name.lower() == meant.lower()
    otherwise = "" if is_sure else f" If `{name}` is your own function, define it first."
    if not callee.takes(len(call.arguments)):
        return f"The nearest function has the form `{callee.signature}`.{otherwise}"
    offer = suggest(Edit(start, end, meant))
    return Offer(offer + otherwise, *offer.edits)


def _defined_below(
    context: Context, name: tree.Name, kind: type[tree.Declare | tree.Define]
) -> str:
    """Return where a later top-level statement of this kind gives the name a meaning, or ""."""
    if context.statement not in context.program:  # It is in an imported file.
        return ""
    for each in context.program[context.program.index(context.statement) + 1 :]:
        if isinstance(each, kind) and each.name.name == name.name:
            return context.span(each).where
    return ""
