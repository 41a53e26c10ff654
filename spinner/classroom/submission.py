"""A student's notebook as one list of lines, and the places in it where an exercise is tried."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.source import Span
from spinner.classroom.alignment import TIER, align
from spinner.classroom.lesson import Freedom, Lesson, LessonCell
from spinner.classroom.lines import Body, Line, flattened, read_lines, readable_lines
from spinner.classroom.marks import AFTER_STOP, mark_for
from spinner.classroom.notebooks import NumberedCell
from spinner.classroom.runner import machine_for
from spinner.classroom.supervision import Begin
from spinner.magics import MAGICS
from spinner.scene.cell import SKIP_TAG, Cell, Written
from spinner.scene.magic import Role
from spinner.scene.page import Page

#: So many copies of an exercise are looked for.
_MOST_COPIES = 20


class Attempt(NamedTuple):
    #: The cell in which it ends.
    cell: NumberedCell
    #: The notebook's lines down to the exercise's last check.
    lines: list[Line]

    @property
    def failure(self) -> str:
        """Why its cell cannot run at all."""
        return self.lines[-1].failure if self.lines and self.lines[-1].cell is self.cell else ""


class Submission:
    def __init__(
        self, lesson: Lesson, cells: Sequence[NumberedCell], folder: Path, begin: Begin
    ) -> None:
        self.lesson = lesson
        self.folder = folder
        self._cells = [cell for cell in cells if cell.kind == "code" or self._was_code(cell)]
        self._lines = [line for cell in self._cells for line in self._read(cell, begin)]
        #: By a lesson cell's number: the index of its last check in each copy, and the cells in
        #: which any of its lines stand.
        self._ends: dict[int, list[int]] = defaultdict(list)
        self._homes: dict[int, list[NumberedCell]] = defaultdict(list)
        self._locate()

    @cached_property
    def edits_list(self) -> bool:
        """Whether any cell has an `%undo`, a `%drop` or a `%move`."""
        return any(map(self._list_edits_in, self._cells))

    def attempts_at(self, exercise: LessonCell) -> list[Attempt]:
        """Return an attempt for each copy of the checks.

        Where the last check is gone, the answer may go on to the end of the cell.
        """
        ends = self._ends[exercise.number]
        attempts = [Attempt(self._lines[end].cell, self._lines[: end + 1]) for end in ends]
        last = {check.key for check in self.lesson.checks_in(exercise.lines)[-1:]}
        cells = [self._lines[end].cell for end in ends if not last & self._lines[end].keys]
        for cell in filter(None, cells if ends else [self._cell_for(exercise)]):
            attempts.append(Attempt(cell, [x for x in self._lines if x.cell.number <= cell.number]))
        return sorted(map(self._without_skipped, attempts), key=lambda each: bool(each.failure))

    def as_on_its_page(self, attempt: Attempt) -> Attempt:
        """Run the cells above, and keep those that Jupyter would build on, as after `%undo`."""
        cells = [x for x in self._cells if x.kind == "code" and x.number < attempt.cell.number]
        cells.append(attempt.cell._replace(text=self._list_edits_in(attempt.cell), tags=()))
        page = Page(machine_for(self.lesson, self.folder), MAGICS, self.folder)
        page.update(Written(str(cell.number), "code", cell.text, cell.tags) for cell in cells)
        order = [cell.id for cell in page.down_to(len(cells)).lineup.cells]
        lines = [x for id in order for x in attempt.lines if str(x.cell.number) == id]
        return Attempt(
            attempt.cell, [*lines, *(x for x in attempt.lines if x.cell is attempt.cell)]
        )

    def _list_edits_in(self, cell: NumberedCell) -> str:
        magics = Cell(cell.source(self.folder), MAGICS).magic_lines
        return "\n".join(line.span.text for line in magics if line.role is Role.EDITS_LIST)

    def _was_code(self, cell: NumberedCell) -> bool:
        """Say whether a Markdown or raw cell looks like one of the lesson's code cells."""
        if any(cell.text == each.text for each in self.lesson.stored if each.kind != "code"):
            return False
        has_check = any(f"{name}(" in cell.text for name in self.lesson.checkers)
        return has_check or self.lesson.has_cell_with_id_of(cell)

    def _read(self, cell: NumberedCell, begin: Begin) -> list[Line]:
        source = cell.source(self.folder)
        whole = Span(source, 0, len(source.text))
        if stop := begin(("read", cell.number)):
            return [Line(cell, whole, "", failure=f"{source.name}: {AFTER_STOP[stop].reason}")]
        kind = "Markdown" if cell.kind == "markdown" else cell.kind
        failure = f"{source.name} is a {kind} cell and not a code cell, so it does not run"
        if cell.kind == "code":
            try:
                return read_lines(cell, source)
            except SpinnerError as cause:
                failure = mark_for(cause).reason
        body = Body(whole, readable_lines(cell, source))
        return [Line(cell, whole, "", bodies=[body], failure=failure)]

    def _locate(self) -> None:
        """Lay the lesson along the notebook, and then its exercises along what is left over."""
        theirs = [(n, each) for n, line in enumerate(self._lines) for each in flattened([line])]
        cells = self.lesson.cells
        for _ in range(_MOST_COPIES + len(self.lesson.exercises)):
            ours = [each for cell in cells for each in self._signs_of(cell)]
            keys = {sign.line.key for sign in ours}
            theirs = [each for each in theirs if each[1].key in keys]
            ends, left_over = {}, []
            for _, sign, found in align(ours, theirs, _weigh):
                if sign and found:
                    self._homes[sign.line.cell.number].append(found[1].cell)
                    if sign.is_proof:
                        ends[sign.line.cell.number] = found[0]
                elif found:
                    left_over.append(found)
            for number, end in ends.items():
                self._ends[number].append(end)
            if not ends and cells is not self.lesson.cells:
                return
            cells, theirs = self.lesson.exercises, left_over

    def _signs_of(self, cell: LessonCell) -> Iterator["_Sign"]:
        checks = self.lesson.checks_in(cell.lines) if cell.is_exercise else []
        return (_Sign(line, line in checks) for line in flattened(cell.lines))

    def _cell_for(self, exercise: LessonCell) -> NumberedCell | None:
        """Return the student's version of an exercise, or else of the cell for its answer."""
        above = self.lesson.cells_above(exercise)[-1:]
        for_answer = [x for x in above if not x.is_exercise and x.freedom is not Freedom.ADD]
        for ours in exercise, *for_answer:
            same_id = [cell for cell in self._cells if cell.has_id_of(ours.stored)]
            if found := same_id or self._homes[ours.number]:
                return max(reversed(found), key=self._homes[ours.number].count)
        return None

    def _without_skipped(self, attempt: Attempt) -> Attempt:
        """A student may tag their own cells to be skipped, but not the teacher's."""

        def counts(cell: NumberedCell) -> bool:
            if SKIP_TAG not in cell.tags or cell is attempt.cell:
                return True
            return self.lesson.has_cell_with_id_of(cell)

        return attempt._replace(lines=[line for line in attempt.lines if counts(line.cell)])


class _Sign(NamedTuple):
    """A line of the lesson, by which its cell can be found."""

    line: Line
    #: Whether it is a check of an exercise.
    is_proof: bool


def _weigh(sign: _Sign, found: tuple[int, Line], place: int) -> int:
    line = found[1]
    if sign.line.key != line.key:
        return 0
    return TIER**2 * (1 + sign.is_proof) + TIER * line.cell.has_id_of(sign.line.cell) + place
