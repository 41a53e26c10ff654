"""Runs the lesson alone, to learn what must also happen when a student's lines are in it."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from spinner.base.limits import room_to_nest
from spinner.classroom.dodges import has_fixed_rounds
from spinner.classroom.fitting import Reading, fit
from spinner.classroom.frames import frame_of
from spinner.classroom.lesson import Lesson
from spinner.classroom.lines import flattened
from spinner.classroom.supervision import Begin
from spinner.classroom.trials import Trials


class Rehearsed(NamedTuple):
    #: The numbers of the given cells above the exercise that run well without any answer.
    sound_cells: frozenset[int]
    #: How often each check in a `for` comes up, by its offset.
    counts: Counter[int]


UNREHEARSED = Rehearsed(frozenset(), Counter())


def rehearse(lesson: Lesson, begin: Begin) -> Iterator[tuple[int, Rehearsed]]:
    """Yield each exercise's cell number, with what was learnt."""
    trials = Trials(lesson, lesson.folder, begin)
    with room_to_nest():
        for exercise in lesson.exercises:
            above = lesson.cells_above(exercise)
            lines = [line for cell in [*above, exercise] for line in cell.lines]
            parts = fit(frame_of(lesson, exercise), exercise, lines, Reading.COUNTING).parts
            if not any(
                map(lesson.holds_check, filter(has_fixed_rounds, flattened(exercise.lines)))
            ):
                # There is nothing to count, and without an answer it might never end.
                parts = [part for part in parts if part.cell is not exercise]
            trial = trials.run(parts, (), with_own_files=False)
            failed = {part.cell.number for part, _ in trial.left_out if part.cell}
            sound = frozenset(cell.number for cell in above if not cell.is_exercise) - failed
            yield exercise.number, Rehearsed(sound, trial.counts)
