"""The calls by which a second run reports its variables. An ordinary run gets none of them."""

import ast

from spinner.language import tree
from spinner.language.generate.python_code import Probe, Unit, call, load
from spinner.language.symbols import Variable

#: The name in the namespace of the `Follows` that asks for probes.
FOLLOWS = "follows"
# The functions that the probes call. Each takes the probe and a value, and returns the value.
DECLARED, ASSIGNED, WRITTEN_TO = "declared", "assigned", "written_to"
#: Takes the function of a watched condition, and returns the one to use in its place.
WATCHED = "watched"


def declared(unit: Unit, name: tree.Name, value: ast.expr) -> ast.expr:
    """Wrap a variable's first value. From here on, the variable is visible."""
    if unit.follows and not name.variable.is_global:
        unit.visible += (name.variable,)
    return _through(DECLARED, unit, name, value)


def assigned(unit: Unit, name: tree.Name, value: ast.expr) -> ast.expr:
    """Wrap a new value. The old one is read after it, because working it out may take time."""
    return _through(ASSIGNED, unit, name, value, load(name.variable.slot))


def written_to(unit: Unit, name: tree.Name, array: ast.expr) -> ast.expr:
    """Wrap an array of which an element is about to be set."""
    return _through(WRITTEN_TO, unit, name, array)


def watched(unit: Unit, condition: tree.Watched, function: ast.expr) -> ast.expr:
    """Wrap a condition that may reach probes, which the look-ahead must not set off."""
    return call(WATCHED, function) if unit.follows and condition.effects.calls else function


def handed(unit: Unit, variables: list[Variable]) -> list[ast.stmt]:
    """Return the start of a function or branch that is handed these variables."""
    if not unit.follows:
        return []
    unit.visible += tuple(variables)
    probes = [Probe(each.span, each, is_handed=True) for each in variables]
    return [
        ast.Expr(call(DECLARED, unit.constant(each), load(each.variable.slot)))
        for each in filter(unit.follows, probes)
    ]


def _through(function: str, unit: Unit, name: tree.Name, *values: ast.expr) -> ast.expr:
    if not unit.follows:
        return values[0]
    variable = name.variable
    is_inherited = not variable.is_global and variable.slot not in unit.frames[-1].locals
    probe = Probe(unit.span(name), variable, is_inherited=is_inherited)
    return call(function, unit.constant(probe), *values) if unit.follows(probe) else values[0]
