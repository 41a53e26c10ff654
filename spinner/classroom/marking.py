"""Marks one submission: the lesson runs from top to bottom, with the student's lines in it."""

from collections import Counter
from collections.abc import Callable, Generator, Hashable, Iterator, Mapping
from enum import StrEnum
from functools import partial
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.limits import room_to_nest
from spinner.base.source import shorten
from spinner.classroom.answers import Answer, Tampered, as_given, fit
from spinner.classroom.guest_answers import fit_guest, guest_checks
from spinner.classroom.lesson import Freedom, Lesson, LessonCell
from spinner.classroom.notebooks import CodeCell
from spinner.classroom.rehearsal import least_counts
from spinner.classroom.runner import Carried, Runner
from spinner.classroom.statements import is_reset
from spinner.classroom.submission import Submission
from spinner.classroom.supervision import Begins, Stop


class Verdict(StrEnum):
    SOLVED = "solved"
    FAILED = "failed"
    MISSING = "missing"
    TIMED_OUT = "timed out"


class Mark(NamedTuple):
    #: The number of the exercise's cell in the lesson.
    cell: int
    verdict: Verdict
    reason: str = ""


class _Tried(NamedTuple):
    state: Carried
    verdict: Verdict = Verdict.SOLVED
    reason: str = ""

    @property
    def went_well(self) -> bool:
        return self.verdict is Verdict.SOLVED


_Attempts = Generator[Begins, None, _Tried]

#: How a submission fares where its process had to be stopped.
AFTER_STOP = {
    Stop.TOOK_TOO_LONG: (Verdict.TIMED_OUT, "it was still running when the time was up"),
    Stop.CRASHED: (Verdict.FAILED, "it could not be run to its end, perhaps for lack of memory"),
}


def mark(
    lesson: Lesson,
    rehearsed: Mapping[int, Counter[int]],
    submission: Submission,
    stopped: Mapping[Hashable, Stop],
) -> Iterator[Begins | Mark]:
    """Yield a mark for each exercise. A later one for the same exercise is better."""
    with room_to_nest():
        first = _Marker(lesson, rehearsed, submission, stopped, with_additions=True)
        yield from first.run()
        # What a student tried out on the side must not cost them a right answer.
        if first.has_run_additions and len(first.solved) < len(lesson.exercises):
            second = _Marker(lesson, rehearsed, submission, stopped, with_additions=False)
            for item in second.run():
                if isinstance(item, Begins) or item.verdict is Verdict.SOLVED:
                    yield item


class _Marker:
    def __init__(
        self,
        lesson: Lesson,
        rehearsed: Mapping[int, Counter[int]],
        submission: Submission,
        stopped: Mapping[Hashable, Stop],
        with_additions: bool,
    ) -> None:
        self.solved: list[int] = []
        self.has_run_additions = False
        self._lesson = lesson
        self._rehearsed = rehearsed
        self._submission = submission
        self._stopped = stopped
        self._with_additions = with_additions
        self._runner = Runner(lesson, submission.folder)
        #: Since the lesson's last `%reset`: whether it has set anything up, the cell of it that
        #: a student's lines have broken, and the last cell that had to be put back.
        self._has_set_up = False
        self._broken: _Tried | None = None
        self._remark = ""

    def run(self) -> Iterator[Begins | Mark]:
        state = self._runner.empty
        for cell in self._lesson.cells_that_matter():
            if cell.is_exercise:
                outcome = yield from self._exercise(cell, state)
                if outcome.went_well:
                    self.solved.append(cell.number)
                yield Mark(cell.number, outcome.verdict, outcome.reason)
            else:
                outcome = yield from self._given(cell, state)
            if cell.resets and outcome.went_well:
                self._has_set_up, self._broken, self._remark = False, None, ""
            self._has_set_up |= not cell.is_exercise and bool(cell.actions())
            state = outcome.state

    # The cells between the exercises

    def _added(self, cells: list[CodeCell], state: Carried) -> _Attempts:
        """Run a student's own cells. One that fails is left out, as it is in their notebook."""
        for cell in cells if self._with_additions else []:
            self.has_run_additions = True
            state = (yield from self._own(cell, state)).state
        return _Tried(state)

    def _own(self, cell: CodeCell, state: Carried) -> _Attempts:
        return self._try(cell.number, lambda: self._submission.as_own(cell), state)

    def _given(self, cell: LessonCell, state: Carried) -> _Attempts:
        submission = self._submission
        theirs = submission.version_of(cell)
        if not cell.resets:
            state = (yield from self._added(submission.added_above(theirs), state)).state
        is_changed = theirs and submission.source(theirs).text != cell.source.text
        may_differ = self._with_additions or cell.freedom is not Freedom.ADD
        outcome = None
        if theirs and is_changed and may_differ:
            self.has_run_additions |= cell.freedom is Freedom.ADD
            outcome = yield from self._try(theirs.number, self._fitting(cell, theirs), state, cell)
            if not outcome.went_well:
                self._remark = f"cell {theirs.number} ran as it was handed out: {outcome.reason}"
        if not outcome or not outcome.went_well:
            was_refused = outcome is not None
            outcome = yield from self._try(-cell.number, lambda: as_given(cell), state, cell)
            if not outcome.went_well and cell.number in self._rehearsed:
                self._broken = outcome
            if theirs and was_refused:
                kept = yield from self._try(
                    theirs.number, lambda: submission.additions_to(cell, theirs), outcome.state
                )
                outcome = outcome._replace(state=kept.state)
        return outcome._replace(state=(yield from self._from_files(cell, outcome.state)).state)

    def _from_files(self, cell: LessonCell, state: Carried) -> _Attempts:
        for answer in self._submission.additions_to_files(cell) if self._with_additions else []:
            self.has_run_additions = True
            state = (yield from self._try(("file", cell.number), _constant(answer), state)).state
        return _Tried(state)

    # Exercises

    def _exercise(self, cell: LessonCell, before: Carried) -> _Attempts:
        submission, failure = self._submission, None
        versions = submission.versions_of(cell)
        if not versions:
            return _Tried(before, Verdict.MISSING, "the notebook has no cell for this exercise")
        if self._broken and not cell.resets:
            reason = f"a given cell above it fails: {self._broken.reason}"
            return _Tried(before, self._broken.verdict, reason)
        state = before
        done: list[CodeCell] = []
        for theirs in versions:
            if not cell.resets or self._lesson.is_built_on(cell):
                added = [each for each in submission.added_above(theirs) if each not in done]
                state, done = (yield from self._added(added, state)).state, done + added
            outcome = yield from self._try(theirs.number, self._fitting(cell, theirs), state, cell)
            if outcome.went_well:
                return outcome
            failure = failure or outcome
        assert failure
        if self._remark and not cell.resets:
            failure = failure._replace(reason=f"{failure.reason} ({self._remark})")
        if failure.verdict is Verdict.FAILED and self._lesson.is_built_on(cell):
            # Without its checks it may run in the student's notebook, and later answers need it.
            own = yield from self._own(versions[0], failure.state)
            failure = failure._replace(state=own.state)
        return failure

    def _fitting(self, cell: LessonCell, theirs: CodeCell) -> Callable[[], Answer]:
        fitting = fit_guest if cell.is_guest else partial(fit, self._lesson)
        return partial(fitting, cell, self._submission.source(theirs))

    # Running

    def _try(
        self,
        task: Hashable,
        prepare: Callable[[], Answer],
        state: Carried,
        cell: LessonCell | None = None,
    ) -> _Attempts:
        """Run something whole or not at all. It stands for the lesson's `cell`, if one is given."""
        if task in self._stopped:
            return _Tried(state, *AFTER_STOP[self._stopped[task]])
        yield Begins(task)
        remark = ""
        try:
            answer = prepare()
            if answer.has_strays:
                remark = " (lines that stand outside the place for the answer were left out)"
            self._forbid_reset(answer, cell)
            after, counts = self._runner.run(answer, state)
            if cell and cell.is_exercise:
                self._require_checks(cell, counts)
            return _Tried(after)
        except Tampered as refusal:
            return _Tried(state, Verdict.FAILED, str(refusal))
        except SpinnerError as failure:
            first = failure.diagnostics[0]
            is_endless = first.code == "E506" and first.needs.startswith("limit ")
            place = (
                f"{first.span.source.short_name}, line {first.span.line}: " if first.span else ""
            )
            reason = shorten("; ".join([place + first.message, *first.values]), 300) + remark
            return _Tried(state, Verdict.TIMED_OUT if is_endless else Verdict.FAILED, reason)
        except (MemoryError, RecursionError):
            return _Tried(state, Verdict.FAILED, "it needs too much memory")

    def _forbid_reset(self, answer: Answer, cell: LessonCell | None) -> None:
        is_expected = cell and any(map(is_reset, cell.actions()))
        if self._has_set_up and not is_expected and any(map(is_reset, answer.actions)):
            raise Tampered("a `%reset` throws the given cells above it away")

    def _require_checks(self, cell: LessonCell, counts: Counter[int]) -> None:
        if cell.is_guest and not all(counts[index] for index in guest_checks(cell)):
            raise Tampered("a check was never reached")
        rehearsed = self._rehearsed.get(cell.number, Counter())
        for offset, least in least_counts(self._lesson, cell.actions(), rehearsed).items():
            if counts[offset] < least:
                line = cell.source.line_text(cell.source.locate(offset)[0])
                raise Tampered(f"the check `{shorten(line)}` was skipped")


def _constant(answer: Answer) -> Callable[[], Answer]:
    return lambda: answer
