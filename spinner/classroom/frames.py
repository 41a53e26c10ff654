"""The frame of an exercise: the teacher's lines that lead up to its checks, and their gaps."""

from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from spinner.classroom.lesson import Freedom, Lesson, LessonCell
from spinner.classroom.lines import Line, code_end, flattened
from spinner.language import tree


class Purpose(Enum):
    #: A check, or a line with a check in it. It always runs as the teacher wrote it.
    CHECK = auto()
    #: A function or an import, which the checks may need.
    TOOL = auto()
    #: A function that is the student's to write.
    STUB = auto()
    #: Any other line that should stay.
    SET_UP = auto()
    #: A line of an earlier exercise. It only shows where that exercise stands.
    LANDMARK = auto()


class Given(NamedTuple):
    line: Line
    cell: LessonCell
    purpose: Purpose
    bodies: list["Frame"]


class Frame(NamedTuple):
    givens: list[Given]
    #: For the gap before each line, and the one after the last: whether an answer belongs there.
    is_open: list[bool]


def frame_of(lesson: Lesson, exercise: LessonCell) -> Frame:
    """Return the lines from the lesson's last `%reset` to the exercise's last check."""
    givens: list[Given] = []
    is_open: list[bool] = []
    for cell in [*lesson.cells_above(exercise), exercise]:
        frame = _Framer(lesson, cell).whole(is_earlier=cell.is_exercise and cell is not exercise)
        givens += frame.givens
        is_open += frame.is_open[:-1]
    checks = [n for n, x in enumerate(givens) if x.cell is exercise and x.purpose is Purpose.CHECK]
    if not checks:
        return Frame(givens, [*is_open, True])
    return Frame(givens[: checks[-1] + 1], [*is_open[: checks[-1] + 1], False])


def since_reset(lines: list[Line]) -> list[Line]:
    return lines[max((n + 1 for n, line in enumerate(lines) if line.is_reset), default=0) :]


class _Framer:
    def __init__(self, lesson: Lesson, cell: LessonCell) -> None:
        self._lesson = lesson
        self._cell = cell
        self._blanks = cell.blanks or [len(cell.source.text)]
        self._is_free = cell.freedom is Freedom.REWRITE

    def whole(self, is_earlier: bool) -> Frame:
        lines = since_reset(self._cell.lines)
        if not is_earlier:
            return self._frame(lines, 0, len(self._cell.source.text) + 1)
        givens = [
            self._given(line)
            if _is_tool(line) and not self._lesson.is_to_be_written(line, self._cell)
            else Given(line, self._cell, Purpose.LANDMARK, [])
            for line in lines
        ]
        return Frame(givens, [True] * (len(givens) + 1))

    def _frame(self, lines: list[Line], start: int, end: int) -> Frame:
        kept = list(filter(self._must_stay, lines))
        blanks = [blank for blank in self._blanks if start <= blank < end]
        gaps = pairwise([None, *kept, None])
        is_open = [self._is_open(above, below, blanks) for above, below in gaps]
        return Frame(list(map(self._given, kept)), is_open)

    def _given(self, line: Line) -> Given:
        if self._lesson.is_to_be_written(line, self._cell):
            return Given(line, self._cell, Purpose.STUB, [])
        bodies = [
            self._guest_frame(body.lines)
            if line.is_guest
            else self._frame(body.lines, body.span.start, code_end(body.span))
            for body in line.bodies
        ]
        plain = Purpose.TOOL if _is_tool(line) else Purpose.SET_UP
        return Given(line, self._cell, Purpose.CHECK if self._is_check(line) else plain, bodies)

    def _is_check(self, line: Line) -> bool:
        """An `assert` in a given cell is a line like any other, unless it is in a function."""
        tools = flattened(filter(_is_tool, self._cell.lines))
        return self._lesson.holds_check(line) and (self._cell.is_exercise or line in tools)

    def _must_stay(self, line: Line) -> bool:
        if self._lesson.holds_check(line) or line.is_guest or line.name == "import":
            return True
        if self._is_free:
            return _is_tool(line) and line.name in self._lesson.called_by_checks
        # In `double turns := 0;  // [blank]`, the statement itself is the blank.
        source = self._cell.source
        rows = range(line.span.line, source.locate(code_end(line.span))[0] + 1)
        is_blank = any(source.locate(blank)[0] in rows for blank in self._cell.blanks)
        return bool(line.bodies) or not (line.is_print or is_blank)

    def _is_open(self, above: Line | None, below: Line | None, blanks: list[int]) -> bool:
        """Say whether an answer belongs between two lines of a body that has these blanks."""
        start = above.span.start if above else 0
        end = below.span.start if below else len(self._cell.source.text)
        if self._is_free:
            are_checks = all(each and self._lesson.holds_check(each) for each in (above, below))
            between = self._cell.source.text[code_end(above.span) if above else 0 : end]
            return not are_checks or bool(between.strip(" \t\n;"))
        if not blanks:
            return False
        if end <= blanks[0]:
            return True
        # A blank reaches to the next given line, also out of a loop, but not out of a function.
        inside = flattened([above] if above else [])
        last = max((line.span.start for line in inside if self._must_stay(line)), default=start)
        if above and isinstance(above.action, tree.Define):
            last = code_end(above.span)
        return any(last <= blank <= end for blank in blanks)

    def _guest_frame(self, lines: list[Line]) -> Frame:
        """A check is tied to the lines above it, up to its block's brace or a blank."""
        kept: list[Line] = []
        is_open = [True]
        is_tied = False
        for index, line in reversed(list(enumerate(lines))):
            above = lines[index - 1] if index else None
            is_tied |= self._lesson.holds_check(line)
            if not above or is_tied or self._must_stay(line):
                kept.append(line)
                start = above.span.start if above else 0
                has_blank = any(start <= blank < line.span.start for blank in self._cell.blanks)
                is_tied &= line.key != "{" and not has_blank
                is_open.append(bool(above) and not is_tied)
        return Frame(list(map(self._given, reversed(kept))), is_open[::-1])


def _is_tool(line: Line) -> bool:
    return isinstance(line.action, tree.Define) or line.name == "import"
