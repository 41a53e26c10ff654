"""Marks many submissions, so that none of them can stop the others."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from spinner.base.diagnostics import SpinnerError
from spinner.classroom.lesson import Lesson
from spinner.classroom.marking import AFTER_STOP, Mark, Verdict, mark
from spinner.classroom.notebooks import CodeCell, read_cells
from spinner.classroom.rehearsal import rehearse
from spinner.classroom.submission import Submission
from spinner.classroom.supervision import Begin, Stop, supervise

#: Seconds for one cell.
PATIENCE = 10.0

#: So many cells may use up their time, besides the exercises, before a submission is given up.
_SPARE_CELLS = 4
_COLUMNS = ("submission", "exercise", "result", "reason")


class Grader:
    def __init__(self, lesson: Lesson, seconds: float = PATIENCE) -> None:
        self._lesson = lesson
        self._seconds = seconds
        self._in_all = seconds * (2 * len(lesson.exercises) + _SPARE_CELLS)
        found = supervise(partial(rehearse, lesson), seconds, self._in_all)
        self._rehearsed = dict(each for each in found if not isinstance(each, Stop))

    def marks(self, path: Path, cells: Sequence[CodeCell] | None = None) -> dict[int, Mark]:
        """Mark each exercise, by its cell's number. If `cells` is given, the file is not read."""
        work = partial(_mark_file, self._lesson, self._rehearsed, path, cells)
        marks: dict[int, Mark] = {}
        stop = Stop.CRASHED
        for item in supervise(work, self._seconds, self._in_all):
            if isinstance(item, Stop):
                stop = item
            elif item[0] not in marks or item[1].verdict is Verdict.SOLVED:
                marks[item[0]] = item[1]
        numbers = (cell.number for cell in self._lesson.exercises)
        return {number: marks.get(number, AFTER_STOP[stop]) for number in numbers}


def _mark_file(
    lesson: Lesson,
    rehearsed: Mapping[int, Counter[int]],
    path: Path,
    cells: Sequence[CodeCell] | None,
    begin: Begin,
) -> Iterator[tuple[int, Mark]]:
    try:
        submission = Submission(lesson, read_cells(path) if cells is None else cells, path.parent)
    except SpinnerError as failure:
        missing = Mark(Verdict.MISSING, failure.diagnostics[0].message)
        return ((cell.number, missing) for cell in lesson.exercises)
    return mark(submission, rehearsed, begin)


def as_csv(marked: Iterable[tuple[str, list[Mark]]]) -> Iterator[str]:
    """Yield the table, a row at a time. Exercises are numbered from 1."""
    yield _row(_COLUMNS)
    for name, marks in marked:
        for number, each in enumerate(marks, 1):
            yield _row([_as_text(name), str(number), each.verdict, _as_text(each.reason)])


def _row(fields: Sequence[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(fields)
    return line.getvalue()


def _as_text(text: str) -> str:
    """Keep a spreadsheet from taking a text for a formula, a number or a date."""
    line = "".join(character if character.isprintable() else " " for character in text)
    is_risky = re.match(r"\s*[-+=@＝＋－＠]", line) or re.fullmatch(r"[\d\s.,:/%eE+-]+", line)
    line = re.sub(r';(?=[\s"]*[-+=@])', ";'", line)  # Some spreadsheets split at `;`.
    return f"'{line}" if is_risky else line
