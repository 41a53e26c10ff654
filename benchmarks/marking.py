"""Measures `spinner grade` on a class's zip, against `spinner compile` of one submission."""

import csv
import json
import zipfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import SPINNER, race
from support.lessons import answered, lesson_path

_STUDENTS = 100
#: Orrery has the most code, and its exercise builds on the whole piece.
_LESSON = 9


def table(folder: Path) -> Iterator[list[str]]:
    yield ["the class", "in all", "per submission", "`spinner compile` of one", "ratio"]
    lesson = lesson_path(_LESSON)
    right, untouched = json.dumps(answered(_LESSON)), json.dumps(answered(_LESSON, {}))
    moves = lesson.with_name("moves.spinner").read_text(encoding="utf-8")
    (folder / "moves.spinner").write_text(moves, encoding="utf-8")
    (folder / lesson.name).write_text(right)
    for name, notebook, result in (
        ("all right", right, "solved"),
        ("all wrong", untouched, "failed"),
    ):
        with zipfile.ZipFile(folder / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for number in range(_STUDENTS):
                student = f"Student {number}_{number}_assignsubmission_file"
                archive.writestr(f"{student}/{lesson.name}", notebook)
                archive.writestr(f"{student}/moves.spinner", moves)
        graded, compiled = race(
            [SPINNER, "grade", lesson, folder / "class.zip"],
            [SPINNER, "compile", folder / lesson.name],
        )
        results = Counter(row["result"] for row in csv.DictReader(graded.output.splitlines()))
        if results != {result: _STUDENTS}:
            raise SystemExit(f"the marks are wrong: {results}")
        each = graded.seconds / _STUDENTS
        times = [f"{seconds * 1000:.0f} ms" for seconds in (each, compiled.seconds)]
        ratio = f"{each / compiled.seconds:.2f}"
        yield [f"{_STUDENTS} submissions, {name}", f"{graded.seconds:.1f} s", *times, ratio]
