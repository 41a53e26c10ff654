"""A lesson as the teacher wrote it: its exercises, its checks and the blanks to fill in."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.source import Source
from spinner.classroom.imports import expand
from spinner.classroom.notebooks import CodeCell
from spinner.classroom.statements import Action, call_of, called_in, is_reset, read_actions
from spinner.language import tree
from spinner.language.parse.scanner import LEXEMES
from spinner.runtime.builtins import BUILTINS
from spinner.scene.cell import MAY_FAIL_TAG, SKIP_TAG
from spinner.scene.parts import cell_magic_line

_LEXEME = re.compile(LEXEMES, re.VERBOSE)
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
    number: int
    source: Source
    is_exercise: bool
    freedom: Freedom
    #: Where the comments stand that invite an answer.
    blanks: list[int]
    resets: bool

    @property
    def is_guest(self) -> bool:
        return bool(cell_magic_line(self.source))

    def actions(self) -> list[Action]:
        """Return fresh trees, since a run ties them to its scene."""
        return _readable_actions(self.source)


class Lesson:
    def __init__(self, cells: Sequence[CodeCell], folder: Path) -> None:
        self.folder = folder
        self.code_cells = cells
        self.cells: list[LessonCell] = []
        #: The numbers of the tagged cells that have neither a check nor a blank.
        self.demonstrations: list[int] = []
        #: `assert`, and the lesson's functions that use it.
        self.checkers = {"assert"}
        #: The functions that stay the teacher's, whatever a student defines under their names.
        self.reserved = {name for name, builtin in BUILTINS.items() if builtin.is_library}
        for cell in cells:
            if SKIP_TAG not in cell.tags:
                self._add(cell)
        for each in self.cells:
            self._reserve_functions(each)

    @property
    def exercises(self) -> list[LessonCell]:
        return [cell for cell in self.cells if cell.is_exercise]

    def cells_that_matter(self) -> list[LessonCell]:
        """Return the exercises, and the cells that they build on."""
        return [cell for cell in self.cells if cell.is_exercise or self.is_built_on(cell)]

    def is_built_on(self, cell: LessonCell) -> bool:
        """Say whether an exercise further down goes on from the scene that this cell is part of."""
        for below in self.cells[self.cells.index(cell) + 1 :]:
            # An unsolved exercise is taken back, and its `%reset` with it.
            if below.is_exercise != below.resets:
                return below.is_exercise
        return False

    def holds_check(self, action: Action) -> bool:
        return bool(called_in([action]) & self.checkers)

    def _add(self, cell: CodeCell) -> None:
        source = Source(f"cell {cell.number}", cell.text, self.folder)
        actions, blanks = _readable_actions(source), _blanks(source.text)
        for definition in self._definitions(source, actions):
            if self.holds_check(definition):
                self.checkers.add(definition.name.name)
        is_exercise = MAY_FAIL_TAG in cell.tags
        is_parsed = actions and not cell_magic_line(source)
        has_check = any(map(self.holds_check, actions)) if is_parsed else "assert(" in source.text
        if is_exercise and not blanks and not has_check:
            self.demonstrations.append(cell.number)
            return
        if is_exercise and not blanks and self._only_checks(actions):
            self._open_cell_above()
        without_blanks = Freedom.REWRITE if is_exercise else Freedom.ADD
        freedom = Freedom.FILL_IN if blanks else without_blanks
        resets = bool(actions) and is_reset(actions[0])
        self.cells.append(LessonCell(cell.number, source, is_exercise, freedom, blanks, resets))

    def _only_checks(self, actions: list[Action]) -> bool:
        return all(self.holds_check(action) or call_of(action, "print") for action in actions)

    def _open_cell_above(self) -> None:
        """An exercise that has no room for an answer is answered in the cell above it."""
        if self.cells and self.cells[-1].freedom is Freedom.ADD:
            self.cells[-1] = self.cells[-1]._replace(freedom=Freedom.REWRITE)

    def _reserve_functions(self, cell: LessonCell) -> None:
        for definition in self._definitions(cell.source, cell.actions()):
            self.reserved.add(definition.name.name)
        for action in cell.actions():
            if isinstance(action, tree.Define) and self.is_to_be_written(action, cell):
                self.reserved.discard(action.name.name)

    def is_to_be_written(self, definition: tree.Define, cell: LessonCell) -> bool:
        if self.holds_check(definition):
            return False
        has_blank = any(definition.start <= blank < definition.end for blank in cell.blanks)
        return has_blank or cell.freedom is Freedom.REWRITE

    def _definitions(self, source: Source, actions: list[Action]) -> Iterator[tree.Define]:
        seen: set[Path] = set()
        for action in actions:
            with suppress(SpinnerError):  # The cell's run reports a file that cannot be read.
                expanded = expand(source, action, [self.folder], seen)
                yield from (each for _, each in expanded if isinstance(each, tree.Define))


def _readable_actions(source: Source) -> list[Action]:
    """Return a cell's actions. If it has a mistake for the student to mend, return its checks."""
    with suppress(SpinnerError):
        return read_actions(source)
    checks = r"(?m)^([^\S\n]*assert\s*\((?:[^;\"]|\"[^\"\n]*\")*;)|[^\n]"
    only_checks = re.sub(checks, lambda match: match[1] or " ", source.text)
    with suppress(SpinnerError):
        return read_actions(Source(source.name, only_checks, source.folder))
    return []


def _is_blank(comment: str) -> bool:
    """Say whether a comment invites an answer, as `// Your lines go here.` does."""
    return bool(_INVITES.search(comment)) and not _ASKS_FOR_CHANGES.search(comment)


def _blanks(text: str) -> list[int]:
    comments = (match for match in _LEXEME.finditer(text) if match["comment"])
    return [match.start() for match in comments if _is_blank(match[0])]
