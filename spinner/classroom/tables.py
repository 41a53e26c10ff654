"""The two tables of marks, as CSV."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from spinner.base.diagnostics import on_one_line
from spinner.classroom.marks import Mark, Verdict

#: Without it, Excel takes a file for the system's old code page, and garbles every accent.
BYTE_ORDER_MARK = "\ufeff"

Marked = Iterable[tuple[str, list[Mark]]]


def by_exercise(marked: Marked) -> Iterator[str]:
    """Yield a row for each submission and exercise. Exercises are numbered from 1."""
    yield _row(["submission", "exercise", "result", "reason"])
    for name, marks in marked:
        for number, each in enumerate(marks, 1):
            yield _row([_as_text(name), str(number), each.verdict, _as_text(each.reason)])


def by_student(marked: Marked, points: Sequence[Decimal]) -> Iterator[str]:
    """Yield a row of points for each student. What awaits review says so, and earns nothing yet."""
    yield _row(["student", *(f"exercise {n}" for n in range(1, len(points) + 1)), "total"])
    for name, marks in marked:
        earned = [x * (m.verdict is Verdict.SOLVED) for m, x in zip(marks, points, strict=True)]
        fields = [
            mark.verdict if mark.verdict is Verdict.REVIEW else as_number(each)
            for mark, each in zip(marks, earned, strict=True)
        ]
        yield _row([_as_text(name), *fields, as_number(sum(earned, Decimal()))])


def as_number(points: Decimal) -> str:
    return f"{points.normalize():f}"


def _row(fields: Sequence[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(fields)
    return line.getvalue()


def _as_text(text: str) -> str:
    """Keep a spreadsheet from taking a text for a formula, a number or a date."""
    line = on_one_line(text)
    is_risky = re.match(r"\s*[-+=@＝＋－＠]", line) or re.fullmatch(r"[\d\s.,:/%eE+-]+", line)
    line = re.sub(r';(?=[\s"]*[-+=@])', ";'", line)  # Some spreadsheets split at `;`.
    return f"'{line}" if is_risky else line
