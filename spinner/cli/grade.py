"""`spinner grade`."""

import os
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from spinner.base.diagnostics import count_of, error, on_one_line
from spinner.base.disk.paths import user_path
from spinner.base.disk.writing import check_destination, write_text
from spinner.base.display.terminal import say, write_result
from spinner.classroom import tables
from spinner.classroom.archives import Scratch
from spinner.classroom.grading import Grader
from spinner.classroom.handins import Collector, HandIn, expand_patterns
from spinner.classroom.lesson import Lesson
from spinner.classroom.marks import Mark, Verdict, best_of
from spinner.cli.assignment import add_lesson, read_lesson, timeout_of


def add_arguments(parser: ArgumentParser) -> None:
    add_lesson(parser)
    parser.add_argument(
        "submissions",
        metavar="SUBMISSION",
        nargs="+",
        help="a notebook, a pattern, or the folder or zip of a student or a class",
    )
    parser.add_argument("-o", "--output", metavar="OUT", help="a .csv (default: standard output)")
    parser.add_argument(
        "--by-student", action="store_true", help="write one row of points for each student"
    )


def run(options: Namespace) -> None:
    path, seconds = user_path(options.lesson), timeout_of(options)
    destination = _destination(options.output)
    lesson = read_lesson(path)
    points = [cell.points for cell in lesson.exercises] if options.by_student else []
    given = expand_patterns(options.submissions)
    with tempfile.TemporaryDirectory(prefix="spinner-", ignore_cleanup_errors=True) as folder:
        scratch = Scratch(Path(folder))
        hand_ins = Collector(lesson, path, scratch, _note).hand_ins(given)
        notebooks = [notebook for each in hand_ins for notebook in each.notebooks]
        inputs = [path, *(each.path for each in given), *notebooks]
        if destination:
            check_destination(destination, inputs)
            if not any(map(os.path.exists, notebooks)):
                named = on_one_line(options.submissions[0])
                raise error("E601", f"`{named}` has no notebook to mark, so no table was written")
        marks = list(_marked(lesson, Grader(lesson, seconds), hand_ins, scratch))
    if options.by_student:
        rows = tables.by_student(zip((x.student for x in hand_ins), marks, strict=True), points)
    else:
        rows = tables.by_exercise(zip((x.label for x in hand_ins), marks, strict=True))
    if destination:
        write_text(destination, [tables.BYTE_ORDER_MARK, *rows], inputs)
        say(f"Wrote {destination}")
    else:
        write_result(rows)


def _note(text: str) -> None:
    say(f"note: {on_one_line(text)}")


def _destination(name: str | None) -> Path | None:
    if name in (None, "-"):
        return None
    path = user_path(name)
    # `-o *.ipynb`, with the name of the marks forgotten, must not cost a student their work. And
    # Excel refuses a CSV file that is named like a workbook.
    if path.suffix.lower() in (".ipynb", ".spinner", ".zip", ".xlsx"):
        raise error("E601", f"the marks cannot go into `{path}`", hint="Write `-o marks.csv`.")
    return path


def _marked(
    lesson: Lesson, grader: Grader, hand_ins: list[HandIn], scratch: Scratch
) -> Iterator[list[Mark]]:
    """Yield each student's marks, and say how they did."""
    results = grader.marks(notebook for each in hand_ins for notebook in each.notebooks)
    for hand_in in hand_ins:
        versions = list(islice(results, len(hand_in.notebooks)))
        marks = []
        for exercise in lesson.exercises:
            found = [version[exercise.number] for version in versions]
            verdict, reason = best = best_of([*found, Mark(Verdict.MISSING, hand_in.problem)])
            if reason and len(versions) > 1:
                reason = f"{hand_in.notebooks[found.index(best)].name}: {reason}"
            marks.append(Mark(verdict, scratch.in_plain_words(reason)))
        _report(hand_in.label, marks)
        yield marks


def _report(label: str, marks: list[Mark]) -> None:
    solved = sum(each.verdict is Verdict.SOLVED for each in marks)
    say(f"{on_one_line(label)}: {solved} of {count_of(len(marks), 'exercise')} solved")
    for number, (verdict, reason) in enumerate(marks, 1):
        if verdict is Verdict.REVIEW:
            say(f"  review exercise {number}: {on_one_line(reason)}")
