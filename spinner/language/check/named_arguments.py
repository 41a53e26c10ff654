"""Recognises `seek(disc=1, …)`, which SPINNER reads as a comparison."""

from spinner.language import tree
from spinner.language.check import hints
from spinner.language.check.context import Context
from spinner.language.symbols import Function
from spinner.language.types import BOOLEAN
from spinner.runtime.builtins import Builtin, Kind

_TAKE_CONDITIONS = (Kind.ASSERTED, Kind.WATCHED, Kind.QUOTED, Kind.ANYTHING)


def report(context: Context, call: tree.Call) -> bool:
    """Return whether there was an error. If a variable has the name, it is only a warning."""
    parameters = _parameters_of(call.callee)
    names = list(parameters)
    for argument, takes_condition in zip(call.arguments, parameters.values(), strict=False):
        match argument:
            case tree.Comparison(left=tree.Name(name=name) as label, operator="="):
                if not context.find(name) and (name in names or not takes_condition):
                    message = "arguments have no names: their order says which is which"
                    hint = hints.without_names(context, call, names)
                    context.report("E201", message, label, hint, f"variable {name}")
                    return True
                if name in names and not takes_condition:
                    hint = hints.without_names(context, call, names)
                    context.warn("arguments have no names, so this compares", argument, hint)
    return False


def _parameters_of(callee: Function | Builtin) -> dict[str, bool]:
    """Return each parameter's name, and whether a condition suits it."""
    if isinstance(callee, Function):
        return {name: type == BOOLEAN for type, name in callee.parameters}
    return {each.name: each.kind in _TAKE_CONDITIONS for each in callee.parameters}
