"""A student's notebook, laid out along the lesson."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from spinner.base.diagnostics import SpinnerError
from spinner.base.source import Source
from spinner.classroom.answers import Answer
from spinner.classroom.imports import expand, imported_name
from spinner.classroom.lesson import Lesson, LessonCell
from spinner.classroom.notebooks import CodeCell, holds_all_of, pair
from spinner.classroom.statements import Action, declared_by, read_actions
from spinner.language import tree
from spinner.scene.cell import SKIP_TAG


class Submission:
    def __init__(self, lesson: Lesson, cells: Sequence[CodeCell], folder: Path) -> None:
        self.folder = folder
        self._lesson = lesson
        self._pairs = pair(lesson.code_cells, cells)
        self._copies: dict[int, list[CodeCell]] = defaultdict(list)
        self._added_above: dict[int, list[CodeCell]] = {}
        paired = {cell.number for cell in self._pairs.values()}
        originals = {cell.number: cell for cell in lesson.code_cells}
        added: list[CodeCell] = []
        for cell in cells:
            numbers = (exercise.number for exercise in lesson.exercises)
            others = () if cell.number in paired else numbers
            copied = [number for number in others if holds_all_of(cell, originals[number])]
            for number in copied:
                self._copies[number].append(cell)
            if copied:
                self._added_above[cell.number] = added.copy()
            elif cell.number in paired:
                self._added_above[cell.number], added = added, []
            elif SKIP_TAG not in cell.tags:
                added.append(cell)

    def version_of(self, cell: LessonCell) -> CodeCell | None:
        return self._pairs.get(cell.number)

    def versions_of(self, exercise: LessonCell) -> list[CodeCell]:
        """Return the student's cell for an exercise, and then the copies of it."""
        return [*filter(None, [self.version_of(exercise)]), *self._copies[exercise.number]]

    def added_above(self, cell: CodeCell | None) -> list[CodeCell]:
        return self._added_above[cell.number] if cell else []

    def source(self, cell: CodeCell) -> Source:
        return Source(f"cell {cell.number}", cell.text, self.folder)

    def as_own(self, cell: CodeCell) -> Answer:
        source = self.source(cell)
        return Answer(source, read_actions(source), set())

    def additions_to(self, given: LessonCell, changed: CodeCell) -> Answer:
        """Return what a student declared in a cell that had to be put back as it was given."""
        source = self.source(changed)
        return Answer(source, _new_declarations(read_actions(source), given.actions()), set())

    def additions_to_files(self, given: LessonCell) -> list[Answer]:
        """Return what a student declared in their copies of the files that the lesson imports."""
        answers = []
        for action in filter(imported_name, given.actions()):
            with suppress(SpinnerError):
                ours, theirs = (
                    list(expand(Source("", "", folder), action, [folder], set()))
                    for folder in (self._lesson.folder, self.folder)
                )
                known = [each for _, each in ours]
                for source, each in theirs:
                    if _new_declarations([each], known):
                        answers.append(Answer(source, [each], set()))
        return answers


def _new_declarations(theirs: list[Action], ours: list[Action]) -> list[Action]:
    functions = {action.name.name for action in ours if isinstance(action, tree.Define)}
    variables = declared_by(ours)
    files = {None, *map(imported_name, ours)}
    return [
        action
        for action in theirs
        if (isinstance(action, tree.Define) and action.name.name not in functions)
        or (isinstance(action, tree.Declare) and action.name.name not in variables)
        or imported_name(action) not in files
    ]
