"""Explains a failed `assert` by the values that its condition met. Nothing is evaluated again."""

from collections.abc import Iterator
from math import ceil

from spinner.base.diagnostics import Diagnostic
from spinner.base.source import Span, shorten
from spinner.language import tree
from spinner.language.generate.python_code import Site
from spinner.runtime.builtins import Builtin
from spinner.runtime.simulator import Simulator
from spinner.runtime.values import show
from spinner.timeline.motion import Seek

_VALUES_SHOWN = 10
_ASK_ABOUT_MOTION = ("getPosition", "getSpeed", "getAngle")

#: The parts of a condition with their values, in the order of their evaluation.
Noted = dict[tree.Expression, object]


def explain_assertion(
    failure: Diagnostic, site: Site, noted: Noted, simulator: Simulator
) -> Diagnostic:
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
    hints = (_on_its_way(disc, simulator) for disc in _discs_asked_about(condition, noted))
    return failure._replace(values=tuple(lines), hint=next(filter(None, hints), ""))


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


def _on_its_way(disc: int, simulator: Simulator) -> str:
    motion = simulator.motions[disc]
    if not motion.is_under_way(simulator.now):
        return ""
    goal = "position" if isinstance(motion, Seek) else "a speed of"
    time_left = ceil(motion.start + motion.duration - simulator.now)
    return (
        f"Disc {disc} is still on its way to {goal} {show(motion.target)}. "
        f"To let it get there, add `wait({time_left});` before the check."
    )
