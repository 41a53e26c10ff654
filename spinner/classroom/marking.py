"""Marks one submission: the lesson runs from top to bottom, with the student's lines in it."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping
from enum import StrEnum
from functools import partial
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.limits import room_to_nest
from spinner.base.source import shorten
from spinner.classroom.answers import Answer, Tampered, as_given, fit
from spinner.classroom.guest_answers import fit_guest
from spinner.classroom.lesson import Freedom, LessonCell
from spinner.classroom.notebooks import CodeCell
from spinner.classroom.rehearsal import require_checks
from spinner.classroom.runner import Runner
from spinner.classroom.statements import is_reset
from spinner.classroom.submission import Submission
from spinner.classroom.supervision import Begin, Stop


class Verdict(StrEnum):
    SOLVED = "solved"
    FAILED = "failed"
    MISSING = "missing"
    TIMED_OUT = "timed out"


class Mark(NamedTuple):
    verdict: Verdict
    reason: str = ""


#: How a submission fares where its process had to be stopped.
AFTER_STOP = {
    Stop.TOOK_TOO_LONG: Mark(Verdict.TIMED_OUT, "it was still running when the time was up"),
    Stop.CRASHED: Mark(
        Verdict.FAILED, "it could not be run to its end, perhaps for lack of memory"
    ),
}


def mark(
    submission: Submission, rehearsed: Mapping[int, Counter[int]], begin: Begin
) -> Iterator[tuple[int, Mark]]:
    """Yield each exercise's cell number and mark. A later mark counts only if it is `solved`."""
    with room_to_nest():
        first = _Marker(submission, rehearsed, begin, with_additions=True)
        yield from first.run()
        # What a student tried out on the side must not cost them a right answer.
        if first.has_run_additions and first.has_unsolved:
            yield from _Marker(submission, rehearsed, begin, with_additions=False).run()


class _Marker:
    """One pass down the lesson. Its methods return a mark for a failure, and None for success."""

    def __init__(
        self,
        submission: Submission,
        rehearsed: Mapping[int, Counter[int]],
        begin: Begin,
        with_additions: bool,
    ) -> None:
        self.has_run_additions = self.has_unsolved = False
        self._submission, self._lesson = submission, submission.lesson
        self._rehearsed = rehearsed
        self._begin = begin
        self._with_additions = with_additions
        self._runner = Runner(self._lesson, submission.folder)
        self._scene = self._runner.machine.beginning
        #: Since the lesson's last `%reset`: whether it has set anything up, the failure of a cell
        #: of it that a student's lines have broken, and the last cell that had to be put back.
        self._has_set_up = False
        self._broken: Mark | None = None
        self._remark = ""

    def run(self) -> Iterator[tuple[int, Mark]]:
        for cell in self._lesson.cells_that_matter():
            failure = self._exercise(cell) if cell.is_exercise else self._given(cell)
            if cell.is_exercise:
                self.has_unsolved |= bool(failure)
                yield cell.number, failure or Mark(Verdict.SOLVED)
            if cell.resets and not failure:
                self._has_set_up, self._broken, self._remark = False, None, ""
            self._has_set_up |= not cell.is_exercise and bool(cell.actions())

    def _given(self, cell: LessonCell) -> Mark | None:
        """Run the student's version of a given cell, or else the teacher's."""
        submission, refusal, failure = self._submission, None, None
        theirs = submission.version_of(cell)
        if theirs and not cell.resets:
            self._add(submission.added_above[theirs])
        is_changed = theirs and submission.source(theirs).text != cell.source.text
        is_tried = is_changed and (self._with_additions or cell.freedom is not Freedom.ADD)
        if theirs and is_tried:
            self.has_run_additions |= cell.freedom is Freedom.ADD
            if refusal := self._try_version(cell, theirs):
                self._remark = f"cell {theirs.number} ran as it was handed out: {refusal.reason}"
        if refusal or not is_tried:
            failure = self._try(-cell.number, partial(as_given, cell), cell)
            if failure and cell.number in self._rehearsed:
                self._broken = failure
        if theirs and refusal:
            self._try(theirs.number, partial(submission.additions_to, cell, theirs))
        for source, action in submission.additions_to_files(cell) if self._with_additions else []:
            self.has_run_additions = True
            self._try(("file", cell.number), partial(Answer, source, [action], set()))
        return failure

    def _exercise(self, cell: LessonCell) -> Mark | None:
        submission, is_built_on = self._submission, self._lesson.is_built_on(cell)
        if not (versions := submission.versions_of(cell)):
            return Mark(Verdict.MISSING, "the notebook has no cell for this exercise")
        if self._broken and not cell.resets:
            return Mark(self._broken.verdict, f"a given cell above it fails: {self._broken.reason}")
        failures = []
        done: list[CodeCell] = []
        for theirs in versions:
            if is_built_on or not cell.resets:
                self._add([each for each in submission.added_above[theirs] if each not in done])
                done += submission.added_above[theirs]
            if not (failure := self._try_version(cell, theirs)):
                return None
            failures.append((failure, self._scene))
        (verdict, reason), self._scene = failures[0]
        if verdict is Verdict.FAILED and is_built_on:
            # Without its checks it may run in the student's notebook, and later answers need it.
            self._try(versions[0].number, partial(submission.as_own, versions[0]))
        remark = f" ({self._remark})" if self._remark and not cell.resets else ""
        return Mark(verdict, reason + remark)

    def _add(self, cells: list[CodeCell]) -> None:
        """Run a student's own cells. One that fails is left out, as it is in their notebook."""
        for cell in cells if self._with_additions else []:
            self.has_run_additions = True
            self._try(cell.number, partial(self._submission.as_own, cell))

    def _try_version(self, cell: LessonCell, theirs: CodeCell) -> Mark | None:
        fitting = fit_guest if cell.is_guest else partial(fit, self._lesson)
        source = self._submission.source(theirs)
        return self._try(theirs.number, partial(fitting, cell, source), cell)

    def _try(
        self, task: Hashable, prepare: Callable[[], Answer], cell: LessonCell | None = None
    ) -> Mark | None:
        """Run something whole or not at all. It stands for the lesson's `cell`, if one is given."""
        if stop := self._begin(task):
            return AFTER_STOP[stop]
        remark = ""
        try:
            answer = prepare()
            if answer.has_strays:
                remark = " (lines that stand outside the place for the answer were left out)"
            may_reset = not self._has_set_up or (cell and any(map(is_reset, cell.actions())))
            if not may_reset and any(map(is_reset, answer.actions)):
                raise Tampered("a `%reset` throws the given cells above it away")
            after, counts = self._runner.run(answer, self._scene)
            if cell and cell.is_exercise:
                rehearsed = self._rehearsed.get(cell.number, Counter())
                require_checks(self._lesson, cell, counts, rehearsed)
        except Tampered as refusal:
            return Mark(Verdict.FAILED, str(refusal))
        except SpinnerError as failure:
            first, span = failure.diagnostics[0], failure.diagnostics[0].span
            is_endless = first.code == "E506" and first.needs.startswith("limit ")
            place = f"{span.source.short_name}, line {span.line}: " if span else ""
            reason = shorten("; ".join([place + first.message, *first.values]), 300) + remark
            return Mark(Verdict.TIMED_OUT if is_endless else Verdict.FAILED, reason)
        except (MemoryError, RecursionError):
            return Mark(Verdict.FAILED, "it needs too much memory")
        self._scene = after
        return None
