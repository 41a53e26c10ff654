"""Evaluates an expression on the side, outside the program's own run."""

from collections.abc import Callable, Mapping
from typing import Any

from spinner.base.source import Source
from spinner.language import tree
from spinner.language.environment import Environment
from spinner.language.generate.program import generate_value
from spinner.language.generate.python_code import DEPTH
from spinner.language.symbols import Effects, Function
from spinner.runtime.scheduler import allow_steps

#: Gives the expression's value in the machine's present state, or raises what its code raises.
#: It may be told how many steps that can take.
Evaluator = Callable[..., Any]

_STEPS = 10_000


def is_harmless(expression: tree.Expression, environment: Environment) -> bool:
    """Say whether evaluating a checked expression once more changes nothing."""
    effects = Effects()
    for node in tree.walk(expression):
        if isinstance(node, tree.Increment):
            return False
        if not isinstance(node, tree.Call):
            continue
        if isinstance(node.callee, Function):
            effects.calls.add(node.callee.slot)
            effects.lent_arrays |= tree.arrays_lent_to(node)
        elif node.callee.effect:
            return False
    return environment.with_callees(effects).is_pure


def evaluator(
    source: Source,
    expression: tree.Expression,
    environment: Environment,
    namespace: dict[str, Any],
    local_values: Mapping[str, object],
) -> Evaluator:
    """Compile a harmless expression. `local_values` has its local variables, by slot."""
    slots = [slot for slot in local_values if slot != DEPTH]
    main = generate_value(source, expression, environment, slots).main(namespace)
    values = [local_values[slot] for slot in slots]

    def evaluate(steps: int = _STEPS) -> Any:
        allow_steps(namespace, steps)
        return main(0, *values)

    return evaluate
