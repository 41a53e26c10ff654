"""A lesson as the teacher wrote it: its exercises, its checks and the blanks to fill in."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError, error
from spinner.base.limits import room_to_nest
from spinner.base.source import Source, shorten
from spinner.classroom.imports import expand
from spinner.classroom.lines import Line, code_end, comments_in, flattened, readable_lines
from spinner.classroom.notebooks import NumberedCell
from spinner.classroom.statements import called_in
from spinner.language import tree
from spinner.runtime.builtins import BUILTINS
from spinner.scene.cell import MAY_FAIL_TAG, SKIP_TAG

#: In a comment, this makes it a blank.
BLANK_MARK = "[blank]"

_INVITES = re.compile(r"(?i)\b(your|(go|goes|write|code|answer|solution|fill)\b.* here|todo)\b")
_ASKS_FOR_CHANGES = re.compile(r"(?i)\b(fix|mend|change|correct|edit|bug|checks?|tests?)\b")


class Freedom(Enum):
    """What a student may do in a cell."""

    #: Add lines to it, outside all brackets.
    ADD = auto()
    #: Write where its blanks are, and above the first.
    FILL_IN = auto()
    #: Change everything but its checks.
    REWRITE = auto()


class LessonCell(NamedTuple):
    stored: NumberedCell
    source: Source
    lines: list[Line]
    is_exercise: bool
    freedom: Freedom
    #: Where the comments stand that invite an answer.
    blanks: list[int]

    @property
    def number(self) -> int:
        return self.stored.number

    @property
    def points(self) -> Decimal:
        """What the exercise is worth, by a tag such as `points:3`."""
        tags = [tag for tag in self.stored.tags if re.match(r"(?i)points?\b", tag)]
        if not tags:
            return Decimal(1)
        written = re.fullmatch(r"(?i)points: ?([0-9]{1,6}(?:[.,][0-9]{1,3})?)", " and ".join(tags))
        if not written:
            message = f"cell {self.number} has the tag `{shorten('` and `'.join(tags))}`"
            hint = "Give it one tag such as `points:3` or `points:0.5`."
            raise error("E601", f"{message}, which does not say what it is worth", hint=hint)
        return Decimal(written[1].replace(",", "."))


class Lesson:
    def __init__(self, cells: Sequence[NumberedCell], folder: Path) -> None:
        self.folder = folder
        self.stored = cells
        self.cells: list[LessonCell] = []
        #: The numbers of the tagged cells that have neither a check nor a blank.
        self.demonstrations: list[int] = []
        #: `assert`, and the lesson's functions that use it.
        self.checkers = {"assert"}
        #: The functions that stay the teacher's, whatever a student defines under their names.
        self.reserved = {name for name, builtin in BUILTINS.items() if builtin.is_library}
        #: The files that it imports.
        self.files: set[Path] = set()
        with room_to_nest():
            for cell in cells:
                if cell.kind == "code" and SKIP_TAG not in cell.tags:
                    self._add(cell)
            for each in self.cells:
                self._reserve_functions(each)
            checks = self.checks_in([line for each in self.cells for line in each.lines])
            self.called_by_checks = {name for check in checks for name in check.calls}

    def __reduce__(self) -> tuple[object, ...]:
        """Another process reads the cells again, since trees may be too deep to pickle."""
        return Lesson, (self.stored, self.folder)

    @property
    def exercises(self) -> list[LessonCell]:
        return [cell for cell in self.cells if cell.is_exercise]

    def cells_above(self, exercise: LessonCell) -> list[LessonCell]:
        """Return the cells that an exercise builds on: those since the last `%reset`."""
        cells = [cell for cell in self.cells if cell.number <= exercise.number]
        resets = (n for n, cell in enumerate(cells) if any(line.is_reset for line in cell.lines))
        return cells[max(resets, default=0) : -1]

    def holds_check(self, line: Line) -> bool:
        return not line.calls.isdisjoint(self.checkers)

    def has_cell_with_id_of(self, cell: NumberedCell) -> bool:
        return any(cell.has_id_of(each.stored) for each in self.cells)

    def checks_in(self, lines: list[Line]) -> list[Line]:
        return [line for line in flattened(lines) if not line.bodies and self.holds_check(line)]

    def is_to_be_written(self, line: Line, cell: LessonCell) -> bool:
        """Say whether a line is a function that is the student's to write."""
        if not isinstance(line.action, tree.Define) or self.holds_check(line):
            return False
        has_blank = any(line.span.start <= blank < code_end(line.span) for blank in cell.blanks)
        return has_blank or cell.freedom is Freedom.REWRITE

    def _add(self, cell: NumberedCell) -> None:
        source = cell.source(self.folder)
        lines, blanks = readable_lines(cell, source), _blanks(source.text)
        for definition in self._definitions(source, lines):
            if called_in([definition]) & self.checkers:
                self.checkers.add(definition.name.name)
        is_exercise = MAY_FAIL_TAG in cell.tags
        is_parsed = any(isinstance(line.action, tree.Statement) for line in lines)
        has_check = self.checks_in(lines) or (not is_parsed and "assert(" in source.text)
        if is_exercise and not blanks and not has_check:
            self.demonstrations.append(cell.number)
            return
        if is_exercise and not blanks and self._only_checks(lines):
            self._open_cell_above()
        without_blanks = Freedom.REWRITE if is_exercise else Freedom.ADD
        freedom = Freedom.FILL_IN if blanks else without_blanks
        self.cells.append(LessonCell(cell, source, lines, is_exercise, freedom, blanks))

    def _only_checks(self, lines: list[Line]) -> bool:
        return all(
            (self.holds_check(line) and not line.is_guest) or line.is_print for line in lines
        )

    def _open_cell_above(self) -> None:
        """An exercise that has no room for an answer is answered in the cell above it."""
        if self.cells and self.cells[-1].freedom is Freedom.ADD:
            self.cells[-1] = self.cells[-1]._replace(freedom=Freedom.REWRITE)

    def _reserve_functions(self, cell: LessonCell) -> None:
        self.reserved |= {each.name.name for each in self._definitions(cell.source, cell.lines)}
        self.reserved -= {line.name for line in cell.lines if self.is_to_be_written(line, cell)}

    def _definitions(self, source: Source, lines: list[Line]) -> Iterator[tree.Define]:
        seen: set[Path] = set()
        for action in filter(None, (line.action for line in lines)):
            with suppress(SpinnerError):  # The cell's run reports a file that cannot be read.
                expanded = expand(source, action, [self.folder], seen)
                yield from (each for _, each in expanded if isinstance(each, tree.Define))
        self.files |= seen


def _blanks(text: str) -> list[int]:
    """Return where the marked comments are, or if there is none, those that invite in English."""
    comments = comments_in(text)
    marked = [each for each in comments if BLANK_MARK in each[0].lower()]
    inviting = [x for x in comments if _INVITES.search(x[0]) and not _ASKS_FOR_CHANGES.search(x[0])]
    return [each.start() for each in marked or inviting]
