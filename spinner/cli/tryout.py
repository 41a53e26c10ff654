"""`spinner tryout`."""

from argparse import ArgumentParser, Namespace

from spinner.base.diagnostics import count_of, error, on_one_line
from spinner.base.disk.paths import user_path
from spinner.base.display.terminal import write_result
from spinner.classroom.grading import Grader
from spinner.classroom.marks import Mark, Verdict
from spinner.classroom.notebooks import read_cells
from spinner.classroom.tables import as_number
from spinner.cli.assignment import add_lesson, read_lesson, timeout_of


def add_arguments(parser: ArgumentParser) -> None:
    add_lesson(parser)
    parser.add_argument("model", metavar="MODEL", help="a copy of it with your answers filled in")


def run(options: Namespace) -> None:
    path, model, seconds = user_path(options.lesson), user_path(options.model), timeout_of(options)
    lesson = read_lesson(path)
    read_cells(model)  # A file that cannot be read is an error, and not a wrong answer.
    answered, untouched = Grader(lesson, seconds).marks([model, path])
    report, unready = [], 0
    for number, cell in enumerate(lesson.exercises, 1):
        answer, blank = answered[cell.number], untouched[cell.number]
        passes = answer.verdict is Verdict.SOLVED
        fails = blank.verdict in (Verdict.FAILED, Verdict.TIMED_OUT)
        unready += not (passes and fails)
        state = "ready" if passes and fails else "NOT ready"
        points = f"{as_number(cell.points)} point{'s' * (cell.points != 1)}"
        report += [
            f"exercise {number} (cell {cell.number}, {points}): {state}",
            f"  the model answer {'passes' if passes else 'does not pass'}{_reason(answer)}",
            f"  the untouched exercise {'fails' if fails else 'does not fail'}{_reason(blank)}",
        ]
    write_result(f"{line}\n" for line in report)
    if unready:
        exercises = count_of(len(lesson.exercises), "exercise")
        raise error("E507", f"`{path}` is not ready: mend {unready} of its {exercises}")


def _reason(mark: Mark) -> str:
    return f": {on_one_line(mark.reason)}" if mark.reason else ""
