"""The result of one exercise, and how a failure is put into words."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.source import shorten
from spinner.classroom.patchwork import Patchwork
from spinner.classroom.supervision import Stop


class Verdict(StrEnum):
    SOLVED = "solved"
    REVIEW = "review"
    FAILED = "failed"
    MISSING = "missing"
    TIMED_OUT = "timed out"


class Mark(NamedTuple):
    verdict: Verdict
    reason: str = ""


#: How a submission fares where its process had to be stopped.
AFTER_STOP = {
    Stop.TOOK_TOO_LONG: Mark(Verdict.TIMED_OUT, "it was still running when the time was up"),
    Stop.CRASHED: Mark(
        Verdict.FAILED, "it could not be run to its end, perhaps for lack of memory"
    ),
}

_RANKS = {Verdict.SOLVED: 2, Verdict.REVIEW: 1, Verdict.MISSING: -1}


def best_of(marks: Iterable[Mark]) -> Mark:
    """Of marks that are equally good, return the first."""
    return max(marks, key=lambda mark: _RANKS.get(mark.verdict, 0))


def mark_for(failure: SpinnerError) -> Mark:
    first, span = failure.diagnostics[0], failure.diagnostics[0].span
    if span and isinstance(span.source, Patchwork):
        span = span.source.origin_of(span.start)
    is_endless = first.code == "E506" and first.needs.startswith("limit ")
    place = f"{span.source.short_name}, line {span.line}: " if span else ""
    reason = shorten("; ".join([place + first.message, *first.values]), 300)
    return Mark(Verdict.TIMED_OUT if is_endless else Verdict.FAILED, reason)
