"""Lets nbgrader mark as `spinner grade` does. classroom/nbgrader/nbgrader_config.py plugs it in.

nbgrader gives the points for any test cell that shows no error. In a kernel, a student's own
`assert` or a tag `skip-execution` is enough for that. So this step takes the kernel's place.
"""

from pathlib import Path
from typing import Any

import nbformat
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import NbGraderPreprocessor
from nbgrader.utils import is_grade, is_solution

from spinner.classroom.grading import Grader
from spinner.classroom.lesson import Lesson
from spinner.classroom.marks import Mark, Verdict
from spinner.classroom.notebooks import NumberedCell
from spinner.scene.cell import MAY_FAIL_TAG


class MarkTests(NbGraderPreprocessor):  # type: ignore[misc]
    def preprocess(self, notebook: Any, resources: Any) -> tuple[Any, Any]:
        course, names = CourseDirectory(parent=self), resources["nbgrader"]
        file = f"{names['notebook']}.ipynb"
        source, release = (
            Path(course.format_path(step, ".", names["assignment"]), file)
            for step in (course.source_directory, course.release_directory)
        )
        given = _lesson_cells(nbformat.read(source, 4), nbformat.read(release, 4))
        folder = Path(resources["metadata"]["path"])
        marks = Grader(Lesson(given, source.parent)).marks_of(_code_cells(notebook), folder)
        ids = {cell.number: cell.id for cell in given}
        by_id = {ids[number]: mark for number, mark in marks.items()}
        for cell in filter(_is_test, notebook.cells):
            cell.outputs = [_output_for(by_id.get(_id_of(cell)))]
        return notebook, resources


def _lesson_cells(source: Any, release: Any) -> list[NumberedCell]:
    """Return the tests with their hidden parts, and all other cells as they were handed out."""
    handed_out = {cell.id: cell.text for cell in _code_cells(release)}
    tests = {_id_of(cell) for cell in source.cells if _is_test(cell)}
    return [
        cell._replace(tags=(MAY_FAIL_TAG,))
        if cell.id in tests
        else cell._replace(text=handed_out.get(cell.id, cell.text))
        for cell in _code_cells(source)
    ]


def _code_cells(notebook: Any) -> list[NumberedCell]:
    return [
        NumberedCell(number, _id_of(cell), cell.source, tuple(cell.metadata.get("tags", [])))
        for number, cell in enumerate(notebook.cells, 1)
        if cell.cell_type == "code"
    ]


def _id_of(cell: Any) -> str:
    return str(cell.metadata.get("nbgrader", {}).get("grade_id") or cell.get("id") or cell.source)


def _is_test(cell: Any) -> bool:
    return bool(cell.cell_type == "code" and is_grade(cell) and not is_solution(cell))


def _output_for(mark: Mark | None) -> Any:
    if mark and mark.verdict is Verdict.SOLVED:
        return nbformat.v4.new_output("stream", name="stdout", text="Passed.\n")
    verdict, reason = mark or (Verdict.FAILED, "this test cell has no `assert`")
    return nbformat.v4.new_output("error", ename=str(verdict), evalue=reason, traceback=[reason])
