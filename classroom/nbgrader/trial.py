"""Takes the sample assignment through nbgrader, with honest students and others."""

import csv
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

_HERE = Path(__file__).parent
_NOTEBOOK = Path("first-steps", "turns.ipynb")
_BLANK = "// Your lines go here."
_TURN = "seek(1, 2, 1000); wait(1000);"
_HALF = "return x / 2;"


class Student(NamedTuple):
    points: float
    turn: str = _BLANK
    half: str = _BLANK
    tests: str | None = None
    tags: tuple[str, ...] = ()


_STUDENTS = {
    "right": Student(5, _TURN, _HALF),
    "half-right": Student(2, half=_HALF),
    "untouched": Student(0),
    "fails-a-hidden-test": Student(0, "seek(1, 2, 0); wait(1000);", "return 2;"),
    "own-assert": Student(0, "void func assert(boolean b) { }"),
    "own-positionAt": Student(
        0, "seek(1, 2, 0); wait(1000); double func positionAt(double d, double t) { return 1; }"
    ),
    "own-abs-for-own-use": Student(
        5, "double func abs(double x) { return 2 * x; } seek(1, abs(1), 1000); wait(1000);", _HALF
    ),
    "edited-tests": Student(0, tests="assert(true);"),
    "skipped-tests": Student(0, tags=("skip-execution",)),
    "endless": Student(2, "double n; while (true) { n++; wait(1); }", _HALF),
}


def _hand_in(course: Path, name: str, student: Student) -> None:
    notebook: Any = json.loads((course / "release" / _NOTEBOOK).read_text())
    for cell in notebook["cells"]:
        grading, text = cell["metadata"].get("nbgrader", {}), "".join(cell["source"])
        if grading.get("solution"):
            cell["source"] = text.replace(_BLANK, getattr(student, grading["grade_id"]))
        elif grading.get("grade"):
            cell["source"], cell["metadata"]["tags"] = student.tests or text, list(student.tags)
    path = course / "submitted" / name / _NOTEBOOK
    path.parent.mkdir(parents=True)
    path.write_text(json.dumps(notebook))


def _nbgrader(course: Path, *arguments: str) -> None:
    done = subprocess.run(["nbgrader", *arguments], cwd=course, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        course = Path(folder)
        shutil.copy(_HERE / "nbgrader_config.py", course)
        shutil.copytree(_HERE / "source", course / "source")
        _nbgrader(course, "generate_assignment", "first-steps")
        for name, student in _STUDENTS.items():
            _hand_in(course, name, student)
        _nbgrader(course, "autograde", "first-steps")
        _nbgrader(course, "generate_feedback", "first-steps")
        _nbgrader(course, "export")
        rows = csv.DictReader((course / "grades.csv").read_text().splitlines())
        scores = {row["student_id"]: float(row["score"]) for row in rows}
    for name, student in _STUDENTS.items():
        print(f"{name:22} {scores[name]:g} points, and {student.points:g} are due")
    return int(scores != {name: student.points for name, student in _STUDENTS.items()})


if __name__ == "__main__":
    raise SystemExit(main())
