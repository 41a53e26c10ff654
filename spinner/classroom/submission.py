"""A student's notebook, laid out along the lesson."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from spinner.base.diagnostics import SpinnerError
from spinner.base.source import Source
from spinner.classroom.answers import Answer
from spinner.classroom.imports import expand, imported_name
from spinner.classroom.lesson import Lesson, LessonCell
from spinner.classroom.notebooks import CodeCell, holds_all_of, pair
from spinner.classroom.statements import Action, read_actions
from spinner.language import tree
from spinner.scene.cell import SKIP_TAG


class Submission:
    def __init__(self, lesson: Lesson, cells: Sequence[CodeCell], folder: Path) -> None:
        self.lesson = lesson
        self.folder = folder
        #: For each version of a cell of the lesson, the student's own cells right above it.
        self.added_above: dict[CodeCell, list[CodeCell]] = {}
        self._pairs = pair(lesson.code_cells, cells)
        self._copies: dict[int, list[CodeCell]] = defaultdict(list)
        added: list[CodeCell] = []
        for cell in cells:
            if cell in self._pairs.values():
                self.added_above[cell], added = added, []
                continue
            for exercise in lesson.exercises:
                if holds_all_of(cell.text, exercise.source.text):
                    self._copies[exercise.number].append(cell)
                    self.added_above[cell] = added.copy()
            if cell not in self.added_above and SKIP_TAG not in cell.tags:
                added.append(cell)

    def version_of(self, cell: LessonCell) -> CodeCell | None:
        return self._pairs.get(cell.number)

    def versions_of(self, exercise: LessonCell) -> list[CodeCell]:
        """Return the student's cell for an exercise, and then the copies of it."""
        return [*filter(None, [self.version_of(exercise)]), *self._copies[exercise.number]]

    def source(self, cell: CodeCell) -> Source:
        return Source(f"cell {cell.number}", cell.text, self.folder)

    def as_own(self, cell: CodeCell) -> Answer:
        source = self.source(cell)
        return Answer(source, read_actions(source), set())

    def additions_to(self, given: LessonCell, changed: CodeCell) -> Answer:
        """Return what a student declared in a cell that had to be put back as it was given."""
        source = self.source(changed)
        ours = given.actions()
        return Answer(source, [each for each in read_actions(source) if _is_new(each, ours)], set())

    def additions_to_files(self, given: LessonCell) -> Iterator[tuple[Source, Action]]:
        """Yield what a student declared in their copies of the files that the lesson imports."""
        for action in filter(imported_name, given.actions()):
            with suppress(SpinnerError):
                ours, theirs = (
                    list(expand(Source("", "", folder), action, [folder], set()))
                    for folder in (self.lesson.folder, self.folder)
                )
                known = [each for _, each in ours]
                yield from ((source, each) for source, each in theirs if _is_new(each, known))


def _is_new(action: Action, ours: list[Action]) -> bool:
    """Say whether it declares or imports something that the teacher's actions do not."""
    if isinstance(action, tree.Define | tree.Declare):
        alike = (each for each in ours if isinstance(each, type(action)))
        return action.name.name not in {each.name.name for each in alike}
    return imported_name(action) not in {None, *map(imported_name, ours)}
