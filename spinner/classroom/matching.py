"""Finds each line of a frame among a student's lines, or what stands in its place."""

from collections.abc import Iterator
from typing import NamedTuple

from spinner.classroom.alignment import TIER, align
from spinner.classroom.frames import Frame, Given, Purpose
from spinner.classroom.lines import Line
from spinner.language import tree

# From the least to the most telling. Below them all, a line's place decides.
_SAME_ID = TIER
_OUTSIDE_BLANK = _SAME_ID * TIER
_SAME_SORT = _OUTSIDE_BLANK * TIER
_SAME_NAME = _SAME_SORT * TIER
_SAME = _SAME_NAME * TIER
_SAME_CHECK = _SAME * TIER


class Match(NamedTuple):
    #: None for a line of the student's own.
    given: Given | None
    #: None if nothing stands in the given line's place.
    line: Line | None
    #: Whether an answer belongs at this place.
    is_open: bool


def match(frame: Frame, lines: list[Line], guesses: bool) -> Iterator[Match]:
    """If it `guesses`, one call may stand for another, as `setup();` for `createDiscs(1);`."""

    def weigh(given: Given, line: Line, place: int) -> int:
        bonus = _SAME_ID * line.cell.has_id_of(given.cell.stored)
        # Of a line that an answer repeats, the last one is the teacher's.
        if weight := _likeness(given, line):
            return weight + bonus + place
        weight = _fitness_to_replace(given, line, guesses)
        return weight and weight + bonus - place

    costs = [0 if is_open else _OUTSIDE_BLANK for is_open in frame.is_open]
    for gap, given, found in align(frame.givens, lines, weigh, costs):
        yield Match(given, found, frame.is_open[gap])


def _likeness(given: Given, line: Line) -> int:
    """Weigh how much of a given line is in this one."""
    ours = given.line
    if not _is_same_sort(ours, line):
        return 0
    is_function = isinstance(ours.action, tree.Define)
    if (is_function or ours.is_guest) and ours.name != line.name:
        return 0
    shared = max(len(ours.keys & line.keys), is_function)
    return shared * (_SAME_CHECK if given.purpose is Purpose.CHECK else _SAME)


def _fitness_to_replace(given: Given, line: Line, guesses: bool) -> int:
    """Weigh a line as a changed form of the given one."""
    ours = given.line
    if given.purpose is Purpose.LANDMARK or not _is_same_sort(ours, line):
        return 0
    if ours.name == line.name:
        is_brace = {ours.key, line.key} & {"{", "}"}
        return 0 if is_brace else _SAME_NAME
    is_plain_call = (
        guesses and isinstance(ours.action, tree.Evaluate) and given.purpose is Purpose.SET_UP
    )
    return _SAME_SORT if is_plain_call and line.name not in ("print", "assert", "import") else 0


def _is_same_sort(ours: Line, theirs: Line) -> bool:
    is_alike = type(ours.action) is type(theirs.action) and len(ours.bodies) == len(theirs.bodies)
    return is_alike and not theirs.failure
