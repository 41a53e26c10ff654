"""Finds the loop that keeps a program running. It reads Python's frames, and only when asked."""

from collections.abc import Iterable
from traceback import walk_stack, walk_tb
from types import FrameType
from typing import Any, NamedTuple

from spinner.base import limits
from spinner.base.diagnostics import WARNING, Diagnostic
from spinner.base.offers import Edit, write
from spinner.base.source import Source, Span
from spinner.engine.frames import Position, sites_of, suspended_frames
from spinner.engine.state import MachineState
from spinner.language import tree
from spinner.language.check.statements import can_complete
from spinner.language.generate.python_code import Site
from spinner.runtime.scheduler import Scheduler
from spinner.runtime.tasks import Task

_TASKS_SEEN = 20
_ASK_ABOUT_TIME = ("getTime", "getPosition", "getSpeed", "getAngle", "pointsAt")

# How likely a loop is to be endless, the likeliest first.
_HAS_NO_WAY_OUT, _DOES_NOT_COUNT, _COUNTS = range(3)


class _Loop(NamedTuple):
    source: Source
    node: tree.Loop | tree.Repeat

    @property
    def head(self) -> Span:
        """The loop without its body."""
        text = self.source.text[self.node.start : self.node.body.start]
        return Span(self.source, self.node.start, self.node.start + len(text.rstrip()))

    @property
    def rank(self) -> int:
        if not can_complete(self.node):
            return _HAS_NO_WAY_OUT
        if isinstance(self.node, tree.Loop) and self.node.over:
            return _COUNTS
        if isinstance(self.node, tree.Repeat) or not (self.node.step and self.node.condition):
            return _DOES_NOT_COUNT
        return _DOES_NOT_COUNT if _asks_about_time(self.node.condition) else _COUNTS


def running_loop(
    innermost: FrameType | None, scheduler: Scheduler, namespace: dict[str, Any]
) -> Span | None:
    positions = list(walk_stack(innermost)) if innermost else []
    return _likeliest(positions[::-1], scheduler, namespace)


def warn_of_interrupted_loop(
    interrupt: BaseException, scheduler: Scheduler, state: MachineState
) -> None:
    if loop := _likeliest(list(walk_tb(interrupt.__traceback__)), scheduler, state.namespace):
        message, hint = "this loop was still running", "Does its condition ever let it end?"
        state.simulator.output.warn(Diagnostic(WARNING, message, loop, hint))


def _likeliest(
    running: list[Position], scheduler: Scheduler, namespace: dict[str, Any]
) -> Span | None:
    tasks = sorted(scheduler.some_tasks(_TASKS_SEEN), key=lambda task: task.branch.path)
    waiting = [position for task in tasks for position in _frames_down_to(task)]
    loops = _loops_around(sites_of(waiting + running, namespace))
    return min(loops, key=lambda loop: loop.rank).head if loops else None


def blame_loop(
    failure: Diagnostic, task: Task, sites: list[Site], state: MachineState
) -> Diagnostic:
    """Return the error for a limit, with a hint about the loop that ran into it."""
    limit = failure.needs.removeprefix("limit ")
    outer = sites_of(_frames_down_to(task.parent), state.namespace)
    suspects = [loop for loop in _loops_around(outer + sites) if loop.rank != _COUNTS]
    timeless = [loop for loop in suspects if not state.environment.can_wait(loop.node.effects)]
    commands, now = state.simulator.commands, state.simulator.now
    is_clock_stuck = limit == "steps" or (
        limit == "commands" and commands[len(commands) // 2].time == now
    )
    otherwise = f"If it does end, {limits.how_to_raise(limit)}"
    if timeless and is_clock_stuck:
        loop = timeless[-1] if timeless[0].rank != _HAS_NO_WAY_OUT else timeless[0]
        return failure._replace(span=loop.head, hint=_add_a_wait(loop), notes=(otherwise,))
    if suspects and is_clock_stuck:
        hint = "No time passes in this loop: it reaches no `wait` of 1 millisecond or more."
        return failure._replace(span=suspects[-1].head, hint=hint, notes=(otherwise,))
    if suspects:
        head = min(suspects, key=lambda loop: loop.rank).head
        return failure._replace(hint=f"Does the loop at {head.where} ever end? {otherwise}")
    return failure


def _add_a_wait(loop: _Loop) -> str:
    body, text = loop.node.body, loop.source.text
    if "\n" in text[loop.node.start : body.end]:
        return "No time passes in this loop. Add a `wait` to its body, such as `wait(1);`."
    end = body.end + (not isinstance(body, tree.Block) and text.startswith(";", body.end))
    inside = text[body.start : end]
    inside = inside[1:-1] if isinstance(body, tree.Block) else inside
    block = " ".join(filter(None, ["{", inside.strip(), "wait(1); }"]))
    lead = "No time passes in this loop. Add a `wait`:"
    return write(text, Edit(body.start, end, block), lead=lead)


def _frames_down_to(task: Task | None) -> list[Position]:
    """Return the frames of the tasks that started this one, and then its own."""
    lineage = []
    while task:
        lineage.append(task)
        task = task.parent
    return [position for each in reversed(lineage) for position in suspended_frames(each)]


def _loops_around(sites: Iterable[Site]) -> list[_Loop]:
    return list(dict.fromkeys(_Loop(site.source, loop) for site in sites for loop in site.loops))


def _asks_about_time(condition: tree.Expression) -> bool:
    calls = (part for part in tree.walk(condition) if isinstance(part, tree.Call))
    return any(call.name.name in _ASK_ABOUT_TIME for call in calls)
