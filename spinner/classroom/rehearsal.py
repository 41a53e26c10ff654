"""Runs the lesson alone, to learn what must also happen when a student's lines are in it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress

from spinner.base.diagnostics import SpinnerError
from spinner.base.limits import room_to_nest
from spinner.base.source import shorten
from spinner.classroom.answers import Tampered, as_given, fit
from spinner.classroom.guest_answers import guest_checks
from spinner.classroom.lesson import Lesson, LessonCell
from spinner.classroom.runner import Runner
from spinner.classroom.statements import Action, bodies, statements_in
from spinner.classroom.supervision import Begin
from spinner.language import tree


def rehearse(lesson: Lesson, begin: Begin) -> Iterator[tuple[int, Counter[int]]]:
    """Yield the number of each cell that runs well, and how often each of its checks comes up."""
    runner = Runner(lesson, lesson.folder)
    scene = runner.machine.beginning
    for cell in lesson.cells_that_matter():
        loops = filter(_is_for, statements_in(cell.actions()))
        if (cell.is_exercise and not any(map(lesson.holds_check, loops))) or begin(cell.number):
            continue
        with room_to_nest(), suppress(SpinnerError, Tampered, MemoryError):
            if cell.is_exercise:
                _, counts = runner.run(fit(lesson, cell, cell.source, only_counts=True), scene)
            else:
                scene, counts = runner.run(as_given(cell), scene)
            yield cell.number, counts


def require_checks(
    lesson: Lesson, cell: LessonCell, counts: Counter[int], rehearsed: Counter[int]
) -> None:
    """Raise if one of an exercise's checks has run less often than it must."""
    if cell.is_guest and not all(counts[index] for index in guest_checks(cell)):
        raise Tampered("a check was never reached")
    for offset, least in _least_counts(lesson, cell.actions(), rehearsed):
        if counts[offset] < least:
            line = cell.source.line_text(cell.source.locate(offset)[0])
            raise Tampered(f"the check `{shorten(line)}` was skipped")


def _least_counts(
    lesson: Lesson, actions: Iterable[Action], rehearsed: Counter[int]
) -> Iterator[tuple[int, int]]:
    """Yield each check's offset, and how often it has to run. One under an `if` need not."""
    for action in filter(lesson.holds_check, actions):
        assert isinstance(action, tree.Statement)
        if not bodies(action):
            yield action.start, max(1, rehearsed[action.start])
        elif not isinstance(action, tree.If):
            # Only the rounds of a `for` are sure not to depend on the answer.
            is_fixed = isinstance(action, tree.Block | tree.Parallel) or _is_for(action)
            for body in bodies(action):
                yield from _least_counts(lesson, body, rehearsed if is_fixed else Counter())


def _is_for(action: Action) -> bool:
    return isinstance(action, tree.Loop) and action.step is not None
