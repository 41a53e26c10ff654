"""Explains a failed `assert` by the values that its condition met. No effect happens twice."""

from collections.abc import Iterator, Mapping
from math import ceil
from typing import Any

from spinner.base.diagnostics import Diagnostic
from spinner.base.source import Span, shorten
from spinner.engine.evaluation import evaluator, is_harmless
from spinner.engine.state import MachineState
from spinner.language import tree
from spinner.language.generate.python_code import ASSERTED, Site
from spinner.runtime.builtins import Builtin
from spinner.runtime.values import show
from spinner.timeline.motion import Seek

_VALUES_SHOWN = 10
_ASK_ABOUT_MOTION = ("getPosition", "getSpeed", "getAngle")

#: The parts of a condition with their values, in the order of their evaluation.
Noted = dict[tree.Expression, object]


def explain_assertion(
    failure: Diagnostic, site: Site, local_values: Mapping[str, Any], state: MachineState
) -> Diagnostic:
    """`local_values` are those of the Python frame in which the `assert` stands."""
    noted: Noted = local_values[ASSERTED]
    assert isinstance(site.node, tree.Call)
    condition = site.node.arguments[0]
    telling = set(_telling_parts(condition))
    lines = [
        f"`{shorten(Span(site.source, part.start, part.end).text)}` is {show(value)}"
        for part, value in noted.items()
        if part in telling
    ]
    lines = list(dict.fromkeys(lines))
    if len(lines) > _VALUES_SHOWN:  # The last ones are those that decided it.
        lines[:-_VALUES_SHOWN] = [f"… {len(lines) - _VALUES_SHOWN:,} earlier values"]
    now, motions = state.simulator.now, state.simulator.motions
    moving = [d for d in _discs_asked_about(condition, noted) if motions[d].is_under_way(now)]
    if not moving:
        return failure._replace(values=tuple(lines))
    motion = motions[moving[0]]
    goal = "position" if isinstance(motion, Seek) else "a speed of"
    hint = f"Disc {moving[0]} is still on its way to {goal} {show(motion.target)}."
    arrival = ceil(motion.start + motion.duration)
    if _holds_at(arrival, site._replace(node=condition), local_values, state):
        hint += f" To let it get there, add `wait({arrival - now});` before the check."
    return failure._replace(values=tuple(lines), hint=hint)


def _telling_parts(condition: tree.Expression) -> Iterator[tree.Expression]:
    """Yield the parts whose values cannot be read from the code itself."""
    counted = set()
    for part in tree.walk(condition):
        if isinstance(part, tree.Increment):
            counted.add(part.target)
            yield part
        elif isinstance(part, tree.Name | tree.Index | tree.Call) and part not in counted:
            yield part
        elif isinstance(part, tree.Comparison):
            sides = part.left, part.right
            yield from (side for side in sides if isinstance(side, tree.Arithmetic | tree.Prefix))


def _discs_asked_about(condition: tree.Expression, noted: Noted) -> list[int]:
    """Return the discs whose motion was asked about, the latest first."""
    discs = []
    for part in tree.walk(condition):
        match part:
            case tree.Call(callee=Builtin(name=name), arguments=[argument]):
                disc = argument.value if isinstance(argument, tree.Number) else noted.get(argument)
                if name in _ASK_ABOUT_MOTION and part in noted and isinstance(disc, float | bool):
                    discs.append(int(disc))
    return discs[::-1]


def _holds_at(time: int, site: Site, local_values: Mapping[str, Any], state: MachineState) -> bool:
    """Say whether a condition is known to be true later, if nothing but time passes."""
    condition, simulator = site.node, state.simulator
    assert isinstance(condition, tree.Expression)
    if not is_harmless(condition, state.environment):
        return False
    now, simulator.now = simulator.now, time
    try:
        value = evaluator(site.source, condition, state.environment, state.namespace, local_values)
        return bool(value() >= 1)
    except Exception:  # A part that was not reached before may fail.
        return False
    finally:
        simulator.now = now
