"""What `spinner grade` and `spinner tryout` share: the lesson, and how long a cell may run."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from spinner.base.diagnostics import error
from spinner.base.display.terminal import say
from spinner.base.units import parse_time
from spinner.classroom.grading import PATIENCE
from spinner.classroom.lesson import BLANK_MARK, Freedom, Lesson
from spinner.classroom.notebooks import read_cells
from spinner.classroom.statements import read_actions
from spinner.scene.cell import MAY_FAIL_TAG

_LONGEST_WAIT = 24 * 60 * 60


def add_lesson(parser: ArgumentParser) -> None:
    parser.add_argument("lesson", metavar="LESSON", help="the notebook as it is handed out")
    parser.add_argument(
        "--timeout", metavar="SECONDS", help=f"how long a cell may run (default: {PATIENCE:g})"
    )


def timeout_of(options: Namespace) -> float:
    if (text := options.timeout) is None:
        return PATIENCE
    seconds = parse_time(text + "s" if text.replace(".", "", 1).isdecimal() else text) / 1000
    if not 0 < seconds <= _LONGEST_WAIT:
        raise error("E503", f"the timeout must be more than 0 and at most a day, not `{text}`")
    return seconds


def read_lesson(path: Path) -> Lesson:
    """Read a lesson, and say what in it may not be as its author meant."""
    lesson = Lesson(read_cells(path), path.parent)
    if not lesson.exercises:
        hint = f"An exercise is a cell that is tagged `{MAY_FAIL_TAG}` and has an `assert`."
        raise error("E601", f"`{path}` has no exercise", hint=hint)
    for number in lesson.demonstrations:
        say(f"note: cell {number} has neither a check nor a blank, so it is not marked")
    for cell in lesson.cells:
        checks = lesson.checks_in(cell.lines)
        if not cell.is_exercise:
            if cell.blanks and checks:
                say(f"note: cell {cell.number} is not tagged `{MAY_FAIL_TAG}`, so it is not marked")
            continue
        if not checks:
            read_actions(cell.source)  # It raises if not even the checks can be read.
        if cell.freedom is Freedom.REWRITE:
            say(
                f"note: cell {cell.number} has no comment `// {BLANK_MARK}`, "
                "so a student may change all of it but its checks"
            )
    return lesson
