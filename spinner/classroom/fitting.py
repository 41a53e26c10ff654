"""Sews a student's lines and the frame of an exercise into the cells that the grader runs.

A check always goes in as the teacher wrote it. So one that a comment, an `if` or a function has
swallowed is simply put back.
"""

import os
import re
from collections.abc import Iterator
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from spinner.base.source import Span
from spinner.classroom.frames import Frame, Given, Purpose, since_reset
from spinner.classroom.lesson import Freedom, LessonCell
from spinner.classroom.lines import Line, code_end
from spinner.classroom.matching import Match, match
from spinner.classroom.patchwork import Patch, Patchwork
from spinner.language import tree
from spinner.runtime.builtins import BUILTINS

#: Begins the line that is printed before each check. A student cannot know it.
TALLY = f"check {os.urandom(8).hex()} at "

_GUEST_DEFINITION = re.compile(r"\b(\w+)\s*\([^(){};]*\)\s*\{")


class Reading(Enum):
    #: With the given lines as they were handed out, and an answer only where one belongs.
    AS_HANDED_OUT = auto()
    #: The same, but a given call that is gone is not taken to be replaced by another.
    UNGUESSED = auto()
    #: As handed out, without what the student added above the exercise or to the lesson's files.
    BARE = auto()
    #: As the student wrote it, but for the checks.
    AS_WRITTEN = auto()
    #: As handed out, with the checks counted and not run.
    COUNTING = auto()


class Part(NamedTuple):
    """What runs whole or not at all, as a cell does."""

    #: The text, or why the student's cell cannot run.
    text: Patchwork | str
    #: The lesson's cell whose lines are in it.
    cell: LessonCell | None
    #: Whether the attempt fails with it. Any other part that fails is left out.
    is_vital: bool
    #: Those lines alone, to run if the student's make it fail.
    given_lines: Patchwork | None


class Change(NamedTuple):
    words: str
    is_in_exercise: bool
    is_check: bool = False


class Fitted(NamedTuple):
    parts: list[Part]
    changes: list[Change]


def fit(frame: Frame, exercise: LessonCell, lines: list[Line], reading: Reading) -> Fitted:
    fitter = _Fitter(exercise, reading)
    matches = list(fitter.match(frame, since_reset(lines)))
    if reading is Reading.BARE:
        matches = _without_additions(frame, matches, exercise)
    parts = list(filter(None, map(fitter.part, _by_cell(matches, exercise))))
    if parts:  # An exercise without checks must at least run.
        parts[-1] = parts[-1]._replace(is_vital=True)
    return Fitted(parts, fitter.changes)


def _without_additions(frame: Frame, matches: list[Match], exercise: LessonCell) -> list[Match]:
    """Leave out the student's lines above the exercise, except in cells that ask for an answer."""
    asking = [each.cell.stored for each in frame.givens if each.cell.freedom is not Freedom.ADD]
    found = [(given.cell, line.cell) for given, line, _ in matches if given and line]
    answers = {theirs.number for ours, theirs in found if ours.freedom is not Freedom.ADD}
    last = max((each.line.cell.number for each in matches if each.line), default=0)
    first = min((theirs.number for ours, theirs in found if ours is exercise), default=last)

    def is_answer(line: Line) -> bool:
        cell = line.cell
        return cell.number >= first or cell.number in answers or any(map(cell.has_id_of, asking))

    return [each for each in matches if each.given or (each.line and is_answer(each.line))]


def _by_cell(matches: list[Match], exercise: LessonCell) -> Iterator[list[Match]]:
    """Cut at the end of each student's cell, and of each lesson's cell above the exercise.

    A line that is put back joins the student's cell that holds its neighbours.
    """
    last_of = {given.cell.number: given for given, _, _ in matches if given}
    homes = {x.given.cell.number: x.line.cell.number for x in matches[::-1] if x.given and x.line}
    places, cuts = [], 0
    for given, line, _ in matches:
        if given and line:
            homes[given.cell.number] = line.cell.number
        home = line.cell.number if line else given and homes.get(given.cell.number)
        places.append((home, cuts))
        if given and given.cell is not exercise and last_of[given.cell.number] is given:
            cuts += 1
    for _, group in groupby(zip(places, matches, strict=True), key=lambda each: each[0]):
        yield [each for _, each in group]


class _Fitter:
    def __init__(self, exercise: LessonCell, reading: Reading) -> None:
        self.changes: list[Change] = []
        self._exercise = exercise
        self._reading = reading
        self._keeps_changes = reading is Reading.AS_WRITTEN

    def match(self, frame: Frame, lines: list[Line]) -> Iterator[Match]:
        return match(frame, lines, guesses=self._reading is not Reading.UNGUESSED)

    def part(self, matches: list[Match]) -> Part | None:
        for _, line, _ in matches:
            if line and line.failure:
                return Part(line.failure, None, False, None)
        givens = [x.given for x in matches if x.given and x.given.purpose is not Purpose.LANDMARK]
        cell = givens[0].cell if givens else None
        patches = [patch for each in matches for patch in self._patches(each, cell)]
        if not patches:
            return None
        is_marked = cell is self._exercise
        has_checks = is_marked and any(given.purpose is Purpose.CHECK for given in givens)
        alone = [patch for given in givens for patch in _whole(given.line, is_given=True)]
        given_lines = Patchwork(alone) if alone and not self._keeps_changes else None
        return Part(Patchwork(patches), cell, has_checks, given_lines)

    def _patches(self, found: Match, around: LessonCell | None) -> list[Patch]:
        given, line, is_open = found
        if not given or given.purpose is Purpose.LANDMARK:
            return self._own(line, is_open or bool(given), around) if line else []
        if line and given.purpose is Purpose.STUB:
            return _whole(line, is_given=False)
        ours = given.line
        if not line or line.key != ours.key:
            self._note_change(given)
        is_check = given.purpose is Purpose.CHECK and not ours.bodies
        if not line and given.purpose is Purpose.SET_UP and self._keeps_changes:
            return []
        if is_check:
            return self._check(given, line or ours)
        chosen = line if line and (self._keeps_changes or line.key == ours.key) else ours
        if not ours.bodies or given.purpose is Purpose.STUB:
            return _whole(chosen, is_given=True)
        if not line:  # Its bodies go in whole, and count as this one change.
            return _Fitter(self._exercise, self._reading)._around_bodies(given, ours, ours)
        return self._around_bodies(given, chosen, line)

    def _own(self, line: Line, is_open: bool, around: LessonCell | None) -> list[Patch]:
        if not is_open and not line.is_print:
            place = f"{line.span.source.name}, line {line.span.line}"
            words = f"{line.quoted} ({place}) stands outside the place for the answer"
            self.changes.append(Change(words, around is None or around is self._exercise))
        return _whole(line, is_given=False) if is_open or self._keeps_changes else []

    def _note_change(self, given: Given) -> None:
        is_check = given.purpose is Purpose.CHECK and not given.bodies
        what = "check" if is_check else "given line"
        words = f"the {what} {given.line.quoted} was changed, moved or removed"
        is_marked = given.cell is self._exercise
        self.changes.append(Change(words, is_marked, is_marked and given.purpose is Purpose.CHECK))

    def _check(self, given: Given, place: Line) -> list[Patch]:
        check = [x._replace(origin=place.span) for x in _whole(given.line, is_given=True)]
        if given.cell is not self._exercise or given.line.is_expectation:
            return check
        tally = Patch(f'print("{TALLY}{given.line.span.start}"); ', place.span, True)
        return [tally] if self._reading is Reading.COUNTING else [tally, *check]

    def _around_bodies(self, given: Given, head: Line, theirs: Line) -> list[Patch]:
        """Return the head of one line around the frame's bodies, filled with those of another."""
        bodies = [
            [
                patch
                for each in self.match(frame, body.lines)
                for patch in self._patches(each, given.cell)
            ]
            for frame, body in zip(given.bodies, theirs.bodies, strict=True)
        ]
        if head.is_guest:
            return _with_builtins_kept(bodies[0], given.line)
        source, start, end = head.span
        patches = []
        for old, new in zip(head.bodies, bodies, strict=True):
            before = Span(source, start, old.span.start)
            patches += [Patch(before.text + "{", before, True), *new, Patch("}", old.span, True)]
            start = old.span.end
        rest = Span(source, start, end)
        return [*patches, Patch(rest.text + "\n", rest, True)]


def _whole(line: Line, is_given: bool) -> list[Patch]:
    """Return a line's text, so that any other may follow it."""
    span = line.span
    if isinstance(line.action, tree.Statement):  # The last one of a cell needs no `;`.
        is_ended = span.source.text[code_end(span) - 1] in (";}" if line.bodies else ";")
        ending = "\n" if is_ended else "\n;\n"
    else:
        ending = "\n" if line.action or span.end == len(span.source.text) else ""
    return [Patch(span.text + ending, span, is_given)]


def _with_builtins_kept(patches: list[Patch], ours: Line) -> list[Patch]:
    """Rename the functions that a student has given a built-in's name in a guest's cell."""
    defined = set(_GUEST_DEFINITION.findall("".join(patch.text for patch in patches)))
    for name in (defined & BUILTINS.keys()) - set(_GUEST_DEFINITION.findall(ours.span.text)):
        patches = [
            x if x.is_given else x._replace(text=re.sub(rf"\b{name}\b", f"{name}_own", x.text))
            for x in patches
        ]
    return patches
