"""Marks one submission, by running each attempt with the teacher's real checks.

An attempt is read in two ways: with the given lines as they were handed out, and as the student
wrote it. It is solved if the checks hold either way, and failed if they hold neither way. If it
makes a difference, the teacher is asked to review it.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.classroom.dodges import dodges_in, least_counts
from spinner.classroom.fitting import Change, Reading, fit
from spinner.classroom.frames import frame_of
from spinner.classroom.lesson import LessonCell
from spinner.classroom.marks import Mark, Verdict
from spinner.classroom.patchwork import Patchwork
from spinner.classroom.rehearsal import UNREHEARSED, Rehearsed
from spinner.classroom.submission import Attempt, Submission
from spinner.classroom.supervision import Begin
from spinner.classroom.trials import Trials

_MOST_CHANGES_NAMED = 3


class _Finding(NamedTuple):
    """What one reading of an attempt gives."""

    failure: Mark | None
    changes: list[Change]
    #: Why the teacher should look, even though the checks hold.
    doubts: list[str]


def mark(
    submission: Submission, rehearsed: Mapping[int, Rehearsed], begin: Begin
) -> Iterator[tuple[int, Mark]]:
    """Yield each exercise's cell number with a mark for each attempt. The best one counts."""
    trials = Trials(submission.lesson, submission.folder, begin)
    for exercise in submission.lesson.exercises:
        marker = _Marker(submission, exercise, rehearsed.get(exercise.number), trials, begin)
        for each in marker.marks():
            yield exercise.number, each
            if each.verdict is Verdict.SOLVED:
                break


class _Marker:
    def __init__(
        self,
        submission: Submission,
        exercise: LessonCell,
        rehearsed: Rehearsed | None,
        trials: Trials,
        begin: Begin,
    ) -> None:
        self._submission, self._lesson = submission, submission.lesson
        self._exercise = exercise
        self._frame = frame_of(self._lesson, exercise)
        self._rehearsed = rehearsed or UNREHEARSED
        self._trials = trials
        self._begin = begin
        self._has_left_out = False

    def marks(self) -> Iterator[Mark]:
        attempts = self._submission.attempts_at(self._exercise)
        if not attempts:
            yield Mark(Verdict.MISSING, "the notebook has no cell for this exercise")
        for attempt in attempts:
            if attempt.failure:
                yield Mark(Verdict.FAILED, attempt.failure)
                continue
            yield self._judge(attempt)
            # `%undo`, or a cell with a `%reset` that fails, changes what the attempt builds on.
            may_differ = self._has_left_out or self._submission.edits_list
            if may_differ and not self._begin("page"):
                with suppress(SpinnerError, MemoryError, RecursionError):
                    yield self._judge(self._submission.as_on_its_page(attempt))

    def _judge(self, attempt: Attempt) -> Mark:
        restored = self._read(attempt, Reading.AS_HANDED_OUT)
        # Neither a wrong guess nor what a student tried on the side must cost a right answer.
        for reading in Reading.UNGUESSED, Reading.BARE:
            if restored.failure and not (other := self._read(attempt, reading)).failure:
                restored = other
        changes = sorted(restored.changes, key=lambda each: not each.is_in_exercise)
        named = "; ".join(each.words for each in changes[:_MOST_CHANGES_NAMED])
        # A change above the exercise is only play, as long as the answer does without it.
        is_same = not restored.failure and not any(each.is_in_exercise for each in changes)
        written = restored if is_same else self._read(attempt, Reading.AS_WRITTEN)
        if restored.failure and written.failure:
            verdict, reason = written.failure
            return Mark(verdict, f"{reason} ({changes[0].words})" if changes else reason)
        if restored.failure:
            cause = named or restored.failure.reason
            return Mark(Verdict.REVIEW, f"the checks hold only as the student wrote it: {cause}")
        if written.failure:
            cause = named or written.failure.reason
            return Mark(Verdict.REVIEW, f"the checks hold only as it was handed out: {cause}")
        if doubts := [each.words for each in changes if each.is_check] + restored.doubts:
            return Mark(Verdict.REVIEW, f"the checks hold, but {doubts[0]}")
        return Mark(Verdict.SOLVED)

    def _read(self, attempt: Attempt, reading: Reading) -> _Finding:
        lesson, exercise = self._lesson, self._exercise
        parts, changes = fit(self._frame, exercise, attempt.lines, reading)
        needed = {exercise.number, *self._rehearsed.sound_cells}
        failure, counts, left_out = self._trials.run(parts, needed, reading is not Reading.BARE)
        self._has_left_out |= bool(left_out)
        if failure:
            remark = f" (a cell was left out: {left_out[-1][1].reason})" if left_out else ""
            return _Finding(failure._replace(reason=failure.reason + remark), changes, [])
        dodges = [
            dodge
            for part in parts
            if part.cell and lesson.checks_in(part.cell.lines) and isinstance(part.text, Patchwork)
            for dodge in dodges_in(part.text, lesson, exercise)
        ]
        doubts = dodges.copy()
        for check, least in least_counts(lesson, exercise.lines, self._rehearsed.counts):
            if (count := counts[check.span.start]) >= least:
                continue
            if dodges or not count:
                reason = "; ".join([f"the check {check.quoted} was skipped", *dodges])
                return _Finding(Mark(Verdict.FAILED, reason), changes, [])
            doubts.append(f"the check {check.quoted} ran in only {count} of {least} rounds")
        return _Finding(None, changes, doubts)
