"""Runs the lesson alone, to learn what must also happen when a student's lines are in it."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.limits import room_to_nest
from spinner.classroom.answers import Answer, Tampered, as_given, fit
from spinner.classroom.lesson import Lesson, LessonCell
from spinner.classroom.runner import Runner
from spinner.classroom.statements import Action, bodies, statements_in
from spinner.classroom.supervision import Begins, Stop
from spinner.language import tree


class Rehearsed(NamedTuple):
    """A cell that runs well with no exercise above it solved."""

    number: int
    #: How often each of its checks comes up, by its offset.
    counts: Counter[int]


def rehearse(lesson: Lesson, stopped: Mapping[Hashable, Stop]) -> Iterator[Begins | Rehearsed]:
    runner = Runner(lesson, lesson.folder)
    state = runner.empty
    with room_to_nest():
        for cell in lesson.cells_that_matter():
            if cell.number in stopped or (cell.is_exercise and not _has_loop(lesson, cell)):
                continue
            yield Begins(cell.number)
            with suppress(SpinnerError, Tampered, MemoryError):
                answer = _without_checks(lesson, cell) if cell.is_exercise else as_given(cell)
                after, counts = runner.run(answer, state)
                state = state if cell.is_exercise else after
                yield Rehearsed(cell.number, counts)


def least_counts(
    lesson: Lesson, actions: Iterable[Action], rehearsed: Counter[int]
) -> dict[int, int]:
    """Return how often each check has to run, by its offset. One under an `if` need not."""
    least = {}
    for action in filter(lesson.holds_check, actions):
        assert isinstance(action, tree.Statement)
        if not bodies(action):
            least[action.start] = max(1, rehearsed[action.start])
        elif not isinstance(action, tree.If):
            # Only the rounds of a `for` are sure not to depend on the answer.
            is_fixed = isinstance(action, tree.Block | tree.Parallel) or _is_for(action)
            for body in bodies(action):
                least |= least_counts(lesson, body, rehearsed if is_fixed else Counter())
    return least


def _is_for(action: Action) -> bool:
    return isinstance(action, tree.Loop) and action.step is not None


def _has_loop(lesson: Lesson, cell: LessonCell) -> bool:
    return any(_is_for(each) and lesson.holds_check(each) for each in statements_in(cell.actions()))


def _without_checks(lesson: Lesson, cell: LessonCell) -> Answer:
    """Return an exercise in which the checks are only counted."""
    answer = fit(lesson, cell, cell.source)
    lists = [
        answer.actions,
        *(body for each in statements_in(answer.actions) for body in bodies(each)),
    ]
    for actions in lists:
        assert isinstance(actions, list)
        actions[:] = [
            action for action in actions if bodies(action) or not lesson.holds_check(action)
        ]
    return answer
