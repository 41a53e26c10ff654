"""The Python globals that compiled code finds: built-ins and helpers, and nothing else."""

from collections.abc import Callable
from types import MethodType
from typing import Any

from spinner.base import limits
from spinner.base.source import Span
from spinner.language.generate.expressions import BUILTIN_PREFIX
from spinner.runtime import values
from spinner.runtime.builtins import BUILTINS
from spinner.runtime.builtins.table import given_text
from spinner.runtime.requests import Race, Routine, Start, Watch
from spinner.runtime.scheduler import check_branch_count
from spinner.runtime.simulator import Simulator, limit_fault
from spinner.runtime.values import Array, Fault, show

_HELPERS = (
    values.element,
    values.fill,
    values.increment_element,
    values.offset,
    values.remainder,
    values.new_array,
    values.printed,
    given_text,
    Race,
    values.stored_as_boolean,
    values.stored_as_double,
)


def new_namespace(simulator: Simulator) -> dict[str, Any]:
    def allocate_global(slot: str, *sizes: float) -> Array:
        if slot in namespace:  # A later cell replaces the array.
            simulator.release(namespace[slot])
        return simulator.allocate(*sizes)

    def refuse_step(depth: int) -> None:
        if depth > limits.CALL_DEPTH:
            message = f"this passes the limit of {limits.CALL_DEPTH:,} for the call depth"
            raise Fault("E506", message, "Does the function keep calling itself?")
        steps = simulator.limits.steps
        raise limit_fault("steps", f"the limit of {steps:,} steps while no time passes")

    def wait_while(place: Span, is_over: Callable[[], bool]) -> Watch:
        # A loop that never ends runs into the scene's limit. The deadline lies beyond it.
        return Watch(is_over, place, simulator.now, 2 * limits.HIGHEST_SETTING)

    helpers = (
        *(simulator.allocate, simulator.release, allocate_global, refuse_step, wait_while),
        *_HELPERS,
    )
    namespace: dict[str, Any] = {
        "__builtins__": {},
        "all": values.ALL,
        "master": values.MASTER,
        "add_branch": _add_branch,
        **{helper.__name__: helper for helper in helpers},
    }
    for name, builtin in BUILTINS.items():
        namespace[BUILTIN_PREFIX + name] = MethodType(builtin.implementation, simulator)
    return namespace


def _add_branch(
    starts: list[Start],
    branch: Callable[..., Routine],
    place: Span,
    names: tuple[str, ...],
    *copies: object,
) -> None:
    label = ", ".join(f"{name} = {show(value)}" for name, value in zip(names, copies, strict=True))
    starts.append((branch(*copies), place, label))
    check_branch_count(len(starts))
