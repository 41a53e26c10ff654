"""`spinner grade`."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from spinner.base.diagnostics import count_of, error
from spinner.base.disk.paths import user_path
from spinner.base.disk.writing import write_text
from spinner.base.display.terminal import say, write_result
from spinner.base.units import parse_time
from spinner.classroom.grading import PATIENCE, Grader, as_csv
from spinner.classroom.lesson import Freedom, Lesson
from spinner.classroom.marking import Mark, Verdict
from spinner.classroom.notebooks import read_cells
from spinner.classroom.statements import read_actions
from spinner.scene.cell import MAY_FAIL_TAG

_LONGEST_WAIT = 24 * 60 * 60


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("lesson", metavar="LESSON", help="the notebook as it was handed out")
    parser.add_argument(
        "submissions",
        metavar="SUBMISSION",
        nargs="+",
        help="a student's notebook, or a folder that holds it under the lesson's name",
    )
    parser.add_argument("-o", "--output", metavar="OUT", help="a .csv (default: standard output)")
    parser.add_argument(
        "--timeout", metavar="SECONDS", help=f"how long a cell may run (default: {PATIENCE:g})"
    )


def run(options: Namespace) -> None:
    path = user_path(options.lesson)
    seconds = PATIENCE if options.timeout is None else _seconds(options.timeout)
    destination = _destination(options.output)
    lesson = _read_lesson(path)
    files = [(name, _notebook_at(name, path.name)) for name in options.submissions]
    rows = as_csv(_marked(Grader(lesson, seconds), files))
    if destination:
        write_text(destination, rows, [path, *(file for _, file in files)])
        say(f"Wrote {destination}")
    else:
        write_result(list(rows))


def _seconds(text: str) -> float:
    seconds = parse_time(text + "s" if text.replace(".", "", 1).isdecimal() else text) / 1000
    if not 0 < seconds <= _LONGEST_WAIT:
        raise error("E503", f"the timeout must be more than 0 and at most a day, not `{text}`")
    return seconds


def _destination(name: str | None) -> Path | None:
    if name in (None, "-"):
        return None
    path = user_path(name)
    # `-o *.ipynb`, with the name of the marks forgotten, must not cost a student their work.
    if path.suffix.lower() in (".ipynb", ".spinner"):
        raise error("E601", f"the marks cannot go into `{path}`", hint="Write `-o marks.csv`.")
    return path


def _read_lesson(path: Path) -> Lesson:
    lesson = Lesson(read_cells(path), path.parent)
    if not lesson.exercises:
        hint = f"An exercise is a cell that is tagged `{MAY_FAIL_TAG}` and has an `assert`."
        raise error("E601", f"`{path}` has no exercise", hint=hint)
    for number in lesson.demonstrations:
        say(f"note: cell {number} has neither a check nor a blank, so it is not marked")
    for cell in lesson.exercises:
        if not cell.actions():
            read_actions(cell.source)  # It raises if not even the checks can be read.
        if cell.freedom is Freedom.REWRITE:
            say(
                f"note: cell {cell.number} has no line `// Your lines go here.`, "
                "so a student may change all of it but its checks"
            )
    return lesson


def _notebook_at(name: str, lesson_name: str) -> Path:
    path = user_path(name)
    return path / lesson_name if os.path.isdir(path) else path  # noqa: PTH112 - it never raises


def _marked(grader: Grader, files: list[tuple[str, Path]]) -> Iterator[tuple[str, list[Mark]]]:
    for name, path in files:
        marks = list(grader.marks(path).values())
        solved = sum(each.verdict is Verdict.SOLVED for each in marks)
        shown = "".join(character if character.isprintable() else " " for character in name)
        say(f"{shown}: {solved} of {count_of(len(marks), 'exercise')} solved")
        yield name, marks
