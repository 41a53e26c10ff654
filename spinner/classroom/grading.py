"""Marks many notebooks on all cores, so that none of them can stop the others."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from spinner.base.diagnostics import SpinnerError
from spinner.base.limits import room_to_nest
from spinner.classroom.lesson import Lesson
from spinner.classroom.marking import mark
from spinner.classroom.marks import AFTER_STOP, Mark, Verdict, best_of
from spinner.classroom.notebooks import NumberedCell, read_cells
from spinner.classroom.rehearsal import Rehearsed, rehearse
from spinner.classroom.submission import Submission
from spinner.classroom.supervision import Begin, Stop, Work, supervise

#: Seconds for one cell.
PATIENCE = 10.0

#: So many cells may use up their time, besides the exercises, before a submission is given up.
_SPARE_CELLS = 4

#: By the number of each exercise's cell.
Marks = dict[int, Mark]


class Grader:
    def __init__(self, lesson: Lesson, seconds: float = PATIENCE) -> None:
        self._lesson = lesson
        self._seconds = seconds
        self._in_all = seconds * (3 * len(lesson.exercises) + _SPARE_CELLS)
        (found,) = supervise([partial(rehearse, lesson)], seconds, self._in_all)
        self._rehearsed = dict(each for each in found if not isinstance(each, Stop))

    def marks(self, paths: Iterable[Path]) -> Iterator[Marks]:
        """Yield the marks of each notebook, in their order."""
        return self._marks(partial(_mark_file, self._lesson, self._rehearsed, x) for x in paths)

    def marks_of(self, cells: Sequence[NumberedCell], folder: Path) -> Marks:
        (marks,) = self._marks([partial(_mark_cells, self._lesson, self._rehearsed, cells, folder)])
        return marks

    def _marks(self, works: Iterable[Work[tuple[int, Mark]]]) -> Iterator[Marks]:
        for found in supervise(works, self._seconds, self._in_all):
            stops = [each for each in found if isinstance(each, Stop)]
            unfinished = AFTER_STOP[stops[0] if stops else Stop.CRASHED]
            marks: Marks = {}
            for number, each in (item for item in found if not isinstance(item, Stop)):
                marks[number] = best_of([marks.get(number, each), each])
            yield {x.number: marks.get(x.number, unfinished) for x in self._lesson.exercises}


def _mark_file(
    lesson: Lesson, rehearsed: Mapping[int, Rehearsed], path: Path, begin: Begin
) -> Iterator[tuple[int, Mark]]:
    try:
        cells = read_cells(path)
    except SpinnerError as failure:
        missing = Mark(Verdict.MISSING, failure.diagnostics[0].message)
        return ((cell.number, missing) for cell in lesson.exercises)
    return _mark_cells(lesson, rehearsed, cells, path.parent, begin)


def _mark_cells(
    lesson: Lesson,
    rehearsed: Mapping[int, Rehearsed],
    cells: Sequence[NumberedCell],
    folder: Path,
    begin: Begin,
) -> Iterator[tuple[int, Mark]]:
    with room_to_nest():
        yield from mark(Submission(lesson, cells, folder, begin), rehearsed, begin)
