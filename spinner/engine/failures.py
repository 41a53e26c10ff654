"""Turns an exception in compiled code into an error at its place in the SPINNER source."""

import re
import traceback
from typing import Any

from spinner.base import limits
from spinner.base.diagnostics import LONGEST_CHAIN, Diagnostic, SpinnerError, shorten_chain
from spinner.base.source import Span, shorten
from spinner.engine.assertion import explain_assertion
from spinner.engine.deadlock import explain_deadlock
from spinner.engine.frames import is_generated, sites_of, suspended_frames
from spinner.engine.loops import blame_loop
from spinner.engine.state import MachineState
from spinner.language import tree
from spinner.language.check.program import Checked
from spinner.language.generate.python_code import Site
from spinner.language.symbols import Function
from spinner.runtime.scheduler import Deadlock
from spinner.runtime.tasks import Task
from spinner.runtime.values import Fault


def explain(
    failure: Exception, task: Task | None, state: MachineState, checked: Checked
) -> Exception:
    """Return the error to show, or the failure itself if it is no fault of the program."""
    assert task
    frames = list(traceback.walk_tb(failure.__traceback__))
    sites = sites_of([*suspended_frames(task), *frames], state.namespace)
    if isinstance(failure, RecursionError):  # Only Python's compiler can run out of room.
        source, statement = checked.statements[0]
        message = f"this nests deeper than the limit of {limits.NESTING} allows in all"
        return SpinnerError(
            Diagnostic("E506", message, Span(source, statement.start, statement.end))
        )
    if not sites:
        return failure
    chain = _chain(task, sites[:-1], state.namespace)
    if isinstance(failure, Deadlock):
        diagnostic = explain_deadlock(failure, state)
        chain = _calls(sites[:-1])[:LONGEST_CHAIN]  # Its notes name the branches.
    elif described := _describe(failure, sites[-1]):
        diagnostic = described._replace(time=state.simulator.now)
        if diagnostic.code == "E507":
            asserting = [frame for frame, _ in frames if is_generated(frame.f_code)][-1]
            diagnostic = explain_assertion(diagnostic, sites[-1], asserting.f_locals, state)
        elif diagnostic.needs.startswith("limit"):
            diagnostic = blame_loop(diagnostic, task, sites, state)
    else:
        return failure
    return SpinnerError(diagnostic._replace(notes=(*chain, *diagnostic.notes)))


def _describe(failure: Exception, site: Site) -> Diagnostic | None:
    if isinstance(failure, Fault):
        node = site.node
        if isinstance(node, tree.Call) and failure.argument is not None and node.arguments:
            site = site._replace(node=_argument(node, failure.argument))
        return Diagnostic(
            failure.code, failure.message, site.span, failure.hint, needs=failure.needs
        )
    if isinstance(failure, ZeroDivisionError):
        return Diagnostic("E504", "division by zero", site.span, "This divisor is 0 here.")
    # Python's message ends with the types of the operands, in order.
    types = re.findall(r"'(\w+)'", str(failure))[-len(site.operands) :]
    for operand, type in zip(site.operands, types, strict=False):
        if operand and type in ("NoneType", "DiscReference"):
            return _bad_operand(site._replace(node=operand), is_null=type == "NoneType")
    return None


def _argument(call: tree.Call, index: int) -> tree.Node:
    """Return the argument to blame. A variant such as `seekAll` has no disc to point at."""
    return call if index == 0 and call.name.name.endswith("All") else call.arguments[index]


def _bad_operand(site: Site, is_null: bool) -> Diagnostic:
    text = shorten(site.span.text)
    if not is_null:
        message = f"`{text}` is `all` or `master`, which only name discs"
        return Diagnostic("E101", message, site.span, "Compare it with `=` before you calculate.")
    what = "has not been set, so it is null" if isinstance(site.node, tree.Index) else "is null"
    hint = f"Give it a value first, or test for it: `if ({text} != null)`."
    return Diagnostic("E203", f"`{text}` {what}", site.span, hint)


def _chain(task: Task, callers: list[Site], namespace: dict[str, Any]) -> list[str]:
    """Return how the program got here, innermost first."""
    lines = _calls(callers)
    while task.parent and task.branch.place:
        label = f" with {task.branch.label}" if task.branch.label else ""
        lines.append(f"in the branch at {task.branch.place.where}{label}")
        task = task.parent
        lines += _calls(sites_of(suspended_frames(task), namespace))
    return shorten_chain(lines)


def _calls(sites: list[Site]) -> list[str]:
    return [
        f"in `{site.node.name.name}`, called at {site.span.where}"
        for site in reversed(sites)
        if isinstance(site.node, tree.Call) and isinstance(site.node.callee, Function)
    ]
