"""Explains a wait that never ends: who is stuck, on which values, and what was missed."""

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from math import isclose
from typing import Any

from spinner.base import limits
from spinner.base.diagnostics import Diagnostic
from spinner.base.source import Span, shorten
from spinner.base.units import format_time
from spinner.engine.evaluation import Evaluator, evaluator, is_harmless
from spinner.engine.state import MachineState
from spinner.language import tree
from spinner.runtime.builtins import BUILTINS
from spinner.runtime.lookahead import LookAhead
from spinner.runtime.requests import Watch
from spinner.runtime.scheduler import Deadlock
from spinner.runtime.simulator import Simulator
from spinner.runtime.tasks import Task
from spinner.runtime.values import show

_BRANCHES_SHOWN = 20
_VALUES_SHOWN = 8
#: How often the search for a missed `=` may stop and look.
_MOST_LOOKS = 200
#: For this long after the scene's limit, every millisecond is tried.
_CLOSE_SEARCH = 120_000
_HOUR = 3_600_000


def explain_deadlock(deadlock: Deadlock, state: MachineState) -> Diagnostic:
    """Return the error. The simulator is left in any state: the cell is taken back anyway."""
    stuck = [_StuckBranch(task, state) for task in deadlock.tasks[:_BRANCHES_SHOWN]]
    simulator = state.simulator
    timeline = simulator.timeline()
    # Only polling to the very end shows what a condition with side effects did.
    is_predictable = all(task.is_predictable for task in deadlock.tasks)
    time = deadlock.since if is_predictable else simulator.now
    if deadlock.is_certain:
        time = max(time, timeline.settled)
    end = time if deadlock.is_certain else simulator.limits.length
    notes = [each.describe(time, end) for each in stuck]
    if len(deadlock.tasks) > len(stuck):
        notes.append(f"and {len(deadlock.tasks) - len(stuck):,} more branches are stuck")
    if deadlock.is_certain:
        message = "this wait never ends"
        hint = "Nothing can make the condition true any more. Give it a timeout, or a cause."
        needs = ""
    else:
        limit = format_time(simulator.limits.length)
        message = f"this wait never ends: its condition is still false at the limit of {limit}"
        hint = f"If it does come true later, {limits.how_to_raise('length')}"
        needs = "limit length"
    # A track answers like a motion, for any time, so the getters can now look into the past.
    simulator.motions = timeline.tracks  # type: ignore[assignment]
    missed = next((found for each in stuck[:3] for found in each.missed_equalities(end)), None)
    if not (missed or deadlock.is_certain) and (too_long := _ends_too_late(stuck, simulator)):
        return too_long
    if is_predictable and not missed and (receding := stuck[0].receding(end)):
        message, hint, needs = "this wait never ends", receding, ""
    place = stuck[0].watch.place
    return Diagnostic("E505", message, place, missed or hint, tuple(notes), time, needs)


def _ends_too_late(stuck: list["_StuckBranch"], simulator: Simulator) -> Diagnostic | None:
    """Return the error for a wait that does end, but only after the scene's limit."""
    limit = simulator.limits.length
    for each in stuck:
        if time := each.true_after(limit):
            fault = simulator.too_long()
            hint = f"The condition is true at {format_time(time)}. {limits.how_to_raise('length')}"
            place = each.watch.place
            return Diagnostic(fault.code, fault.message, place, hint, (), limit, fault.needs)
    return None


class _StuckBranch:
    def __init__(self, task: Task, state: MachineState) -> None:
        assert task.watch
        self.watch: Watch = task.watch
        self._task = task
        self._state = state
        self._condition: tree.Expression = state.namespace[task.watch.condition.__name__].condition

    def describe(self, start: int, end: int) -> str:
        """Say where the branch waits, and what its condition meets between these times."""
        branch = self._task.branch
        who = f"the branch at {branch.place.where}" if branch.place else "the program"
        label = f" with {branch.label}" if branch.label else ""
        condition = self._text(self._condition)
        values = ", ".join(list(dict.fromkeys(self._values(start, end)))[:_VALUES_SHOWN])
        line = f"{who}{label} waits at {self.watch.place.where} for `{condition}`"
        return f"{line}, where {values}" if values else line

    def _values(self, start: int, end: int) -> Iterator[str]:
        for node in tree.walk(self._condition):
            is_named = isinstance(node, tree.Name | tree.Index | tree.Call)
            if is_named and node.type.is_storable and self._is_harmless(node):
                with suppress(Exception):  # It may stand behind an `and` that guards it.
                    first, last = map(show, self._at_times(node, start, end))
                    course = f"is {first}" if first == last else f"goes from {first} to {last}"
                    yield f"{self._text(node)} {course}"

    def _at_times(self, node: tree.Expression, *times: int) -> list[Any]:
        value, values = self._evaluator(node), []
        for time in times:
            self._state.simulator.now = time
            values.append(value())
        return values

    def receding(self, end: int) -> str:
        """Return a hint if the condition steadily gets further from being true, or else ""."""
        if not self._is_harmless(self._condition):
            return ""
        return self._receding(self._condition, [end + hours * _HOUR for hours in (0, 1, 7)])

    def _receding(self, node: tree.Expression, times: list[int]) -> str:
        match node:
            case tree.Logic():
                hints = [self._receding(each, times) for each in node.operands]
                is_hopeless = any(hints) if node.operator == "and" else all(hints)
                return next(filter(None, hints)) if is_hopeless else ""
            case tree.Comparison():
                with suppress(Exception):  # A side may be null, or fail at another time.
                    return self._moving_apart(node, times)
        return ""

    def _moving_apart(self, node: tree.Comparison, times: list[int]) -> str:
        """Return a hint if the comparison is false, and its sides part at a steady rate."""
        left, right = self._at_times(node.left, *times), self._at_times(node.right, *times)
        gaps = [a - b for a, b in zip(left, right, strict=True)]
        early, late = ((gaps[n + 1] - gaps[n]) / (times[n + 1] - times[n]) for n in (0, 1))
        if not (isclose(early, late, rel_tol=1e-6) and early * gaps[0] > 0):
            return ""
        if any(self._at_times(node, *times)):
            return ""
        for moving, goals in (node.left, right), (node.right, left):
            if _is_call_of("getPosition", moving) and goals[0] == goals[-1]:
                assert isinstance(moving, tree.Call)
                [disc] = self._at_times(moving.arguments[0], times[0])
                speed = self._state.simulator.motions[int(disc)].speed(times[0])
                return (
                    f"Disc {show(disc)} is turning away from {show(goals[0])}, at a speed of "
                    f"{show(speed)}. Turn it the other way, or wait for a position ahead of it."
                )
        sides = f"`{self._text(node.left)}` and `{self._text(node.right)}`"
        return f"As time passes, {sides} only move further apart."

    def true_after(self, limit: int) -> int | None:
        """Return a time after the limit at which the condition is true, if one can be found."""
        if not self._task.is_predictable:
            return None
        simulator, value = self._state.simulator, self._evaluator(self._condition)

        def holds() -> Any:
            return value() >= 1

        look_ahead = LookAhead(simulator, lambda steps: None, is_eager=True)
        times = {look_ahead.first_chance([holds], limit + 1, limit + _CLOSE_SEARCH) or limit + 1}
        # Further on there are too many milliseconds. So look only where an answer changes.
        questions = [holds]
        for node in tree.walk(self._condition):
            if isinstance(node, tree.Comparison):
                questions.append(
                    partial(_is_less, self._evaluator(node.left), self._evaluator(node.right))
                )
        for question in questions:
            with suppress(Exception):  # A side may be null, or fail at another time.
                for time in _turning_points(question, simulator, limit):
                    times |= {time - 1, time, time + 1}
        for time in sorted(times):
            simulator.now = time
            with suppress(Exception):
                if time > limit and holds():
                    return time
        return None

    def missed_equalities(self, end: int) -> Iterator[str]:
        """Yield a hint for each `=` whose sides changed places without ever being equal."""
        for node in tree.walk(self._condition):
            if (
                isinstance(node, tree.Comparison)
                and node.operator == "="
                and self._is_harmless(node)
            ):
                with suppress(Exception):  # A side may be null, or fail at another time.
                    yield from self._missed(node, end)

    def _missed(self, node: tree.Comparison, end: int) -> Iterator[str]:
        left, right = self._evaluator(node.left), self._evaluator(node.right)
        is_angle = any(map(_is_angle, (node.left, node.right)))

        def gap() -> float:
            difference: float = left() - right()
            return (difference + 180) % 360 - 180 if is_angle else difference

        simulator = self._state.simulator
        for time, before, after in _sign_changes(gap, simulator, self.watch.since, end):
            if not is_angle or abs(after - before) < 180:
                simulator.now = time - 1
                left_before, right_before = left(), right()
                simulator.now = time
                if left() != left_before:
                    moving, other, old, new = node.left, node.right, left_before, left()
                else:
                    moving, other, old, new = node.right, node.left, right_before, right()
                steps = f"from {old:.8g} to {new:.8g}"
                advice = "use `>=` (or `<=`) instead"
                if is_angle and left() != left_before and right() != right_before:
                    advice = "compare positions with `>=` (or `<=`) instead"
                elif isinstance(moving, tree.Call) and _is_angle(moving):
                    disc = self._text(moving.arguments[0])
                    advice = f"write `pointsAt({disc}, {self._text(other)})` instead"
                yield (
                    f"`{self._text(moving)}` stepped over `{self._text(other)}` between "
                    f"{time - 1} and {time} ms, {steps}. `=` needs an exact hit: {advice}."
                )

    def _is_harmless(self, expression: tree.Expression) -> bool:
        return is_harmless(expression, self._state.environment)

    def _evaluator(self, expression: tree.Expression) -> Evaluator:
        condition = self.watch.condition
        self._state.simulator.branch = self._task.branch  # For its tempo.
        cells = zip(condition.__code__.co_freevars, condition.__closure__ or (), strict=True)
        local_values = {name: cell.cell_contents for name, cell in cells}
        source, state = self.watch.place.source, self._state
        return evaluator(source, expression, state.environment, state.namespace, local_values)

    def _text(self, node: tree.Node) -> str:
        return shorten(Span(self.watch.place.source, node.start, node.end).text)


def _sign_changes(
    gap: Evaluator, simulator: Simulator, time: int, end: int
) -> Iterator[tuple[int, float, float]]:
    """Yield each time at which the gap has jumped over zero, with its values before and then."""
    look_ahead = LookAhead(simulator, lambda steps: None, is_eager=True)
    simulator.now = time
    before = gap()
    for _ in range(_MOST_LOOKS):
        sign = before
        time += 1
        if sign:
            chance = look_ahead.first_chance([lambda: gap() * sign <= 0], time, end + 1)  # noqa: B023
            if chance is None or chance > end:
                return
            time = chance
        simulator.now = time - 1
        before = gap()
        simulator.now = time
        after = gap()
        if before * after < 0:
            yield time, before, after
        before = after


def _turning_points(question: Evaluator, simulator: Simulator, start: int) -> Iterator[int]:
    """Yield times at which the answer changes: at most one each time that the clock doubles."""

    def answer_at(time: int) -> Any:
        simulator.now = time
        return question()

    while start < limits.HIGHEST_SETTING:
        end = min(2 * start, limits.HIGHEST_SETTING)
        first = answer_at(start)
        if answer_at(end) != first:
            yield start + bisect_left(range(start, end), True, key=lambda t: answer_at(t) != first)
        start = end


def _is_less(left: Evaluator, right: Evaluator) -> Any:
    return left() < right()


def _is_angle(node: tree.Expression) -> bool:
    return _is_call_of("getAngle", node)


def _is_call_of(builtin: str, node: tree.Expression) -> bool:
    return isinstance(node, tree.Call) and node.callee is BUILTINS[builtin]
