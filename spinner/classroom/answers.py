"""Tells a student's lines from the teacher's, and refuses a cell in which those were changed.

Syntax trees are compared, not texts. So layout is free, and a check that a comment, an `if` or a
function has swallowed is simply not there.
"""

import os
from collections.abc import Sequence
from typing import NamedTuple, cast

from spinner.base.source import Source, shorten
from spinner.classroom import statements as query
from spinner.classroom.lesson import Freedom, Lesson, LessonCell
from spinner.classroom.statements import Action
from spinner.language import tree
from spinner.scene.magic import MagicLine

#: Begins the line that is printed before each check. A student cannot know it.
TALLY = f"check {os.urandom(8).hex()} at "


_Extent = tuple[int, int]


class Tampered(Exception):
    """The teacher's part of a cell was changed. `str()` says how."""


class Answer(NamedTuple):
    source: Source
    actions: list[Action]
    #: The statements that are the teacher's, though others may stand inside them.
    given: set[tree.Statement]
    #: Whether lines were left out that stood where no answer belongs.
    has_strays: bool = False


def fit(lesson: Lesson, cell: LessonCell, source: Source, only_counts: bool = False) -> Answer:
    """Return the student's version of a cell, ready to run. Checks may be counted and not run."""
    ours, theirs = cell.actions(), query.read_actions(source)
    if ours and any(map(query.is_guest, theirs)):
        raise Tampered("the cell was given to another language")
    fitter = _Fitter(lesson, cell, only_counts)
    actions = fitter.fit(ours, theirs, fitter.whole, cell.freedom is Freedom.REWRITE)
    return Answer(source, actions, fitter.given, _size(actions) < _size(theirs))


def _size(actions: Sequence[Action]) -> int:
    """Count the actions at every depth. Prints may come and go, so they do not count."""
    counted = (each for each in actions if not query.call_of(each, "print"))
    return sum(1 + sum(map(_size, query.bodies(each))) for each in counted)


def as_given(cell: LessonCell) -> Answer:
    actions = cell.actions()
    return Answer(cell.source, actions, set(query.statements_in(actions)))


class _Fitter:
    def __init__(self, lesson: Lesson, cell: LessonCell, only_counts: bool) -> None:
        self.given: set[tree.Statement] = set()
        self.whole = (0, len(cell.source.text) + 1)
        self._blanks = cell.blanks or [len(cell.source.text)]
        self._only_counts = only_counts
        self._lesson = lesson
        self._cell = cell
        above = [each for each in lesson.cells if each.number < cell.number]
        self._variables = query.declared_by(action for each in above for action in each.actions())
        self._variables |= query.declared_by(query.nodes_in(cell.actions()))

    def fit(
        self, ours: Sequence[Action], theirs: Sequence[Action], extent: _Extent, is_free: bool
    ) -> list[Action]:
        """Fit one list of statements. If it `is_free`, only its checks have to stay."""
        required = [action for action in ours if self._is_required(action, is_free)]
        ends = [extent[0], *(query.extent(action)[1] for action in required)]
        starts = [*(query.extent(action)[0] for action in required), extent[1]]
        is_open = [
            self._is_open(required[max(0, index - 1) : index + 1], gap, extent, is_free)
            for index, gap in enumerate(zip(ends, starts, strict=True))
        ]
        is_open[-1] |= extent == self.whole  # What follows the last check cannot sway it.
        places = self._locate(required, theirs, is_free, is_open)
        actions: list[Action] = []
        done = 0
        for index, (place, fitted) in enumerate([*places, (len(theirs), [])]):
            own = theirs[done:place] if is_open[index] else []
            if 0 < index < len(required) and any(map(query.is_reset, own)):
                raise Tampered("a `%reset` throws the given lines away")
            if extent != self.whole:
                self._forbid_hiding(own, ours, required[index:])
            self.given.update(_same_prints(own, ours))
            actions += [*own, *fitted]
            done = place + 1
        return actions

    def _is_required(self, action: Action, is_free: bool) -> bool:
        if self._lesson.holds_check(action) or query.is_reset(action):
            return True
        if is_free or query.call_of(action, "print"):
            return isinstance(action, tree.Define)
        # In `double turns := 0;  // your answer`, the statement itself is the blank.
        source, (start, _) = self._cell.source, query.extent(action)
        lines = {source.locate(blank)[0] for blank in self._cell.blanks}
        return bool(query.bodies(action)) or source.locate(start)[0] not in lines

    def _is_open(self, around: list[Action], gap: _Extent, extent: _Extent, is_free: bool) -> bool:
        """Say whether a student's lines count when they stand between these two offsets."""
        start, end = gap
        if is_free:
            is_between_checks = len(around) == 2 and all(map(self._lesson.holds_check, around))
            between = self._cell.source.text[start:end]
            return not is_between_checks or bool(between.strip(" \t\n;"))
        inside = [blank for blank in self._blanks if extent[0] <= blank < extent[1]]
        return bool(inside) and (end <= inside[0] or any(start <= each < end for each in inside))

    def _locate(
        self, required: list[Action], theirs: Sequence[Action], is_free: bool, is_open: list[bool]
    ) -> list[tuple[int, list[Action]]]:
        """Find each of the teacher's actions. If an answer repeats one, the last match counts."""
        places: list[tuple[int, list[Action]]] = []
        for action in reversed(required):
            before = places[0][0] if places else len(theirs)
            places.insert(0, self._find(action, theirs, range(before)[::-1], is_free))
        for index, action in enumerate(required[1:], 1):
            if not is_open[index]:
                after = range(places[index - 1][0] + 1, places[index][0] + 1)
                places[index] = self._find(action, theirs, after, is_free)
        return places

    def _find(
        self, action: Action, theirs: Sequence[Action], where: range, is_free: bool
    ) -> tuple[int, list[Action]]:
        refusal = None
        for place in where:
            if self._has_same_head(action, theirs[place]):
                try:
                    return place, self._fit_one(action, theirs[place], is_free)
                except Tampered as inner:
                    refusal = refusal or inner
        is_check = self._lesson.holds_check(action) and not query.bodies(action)
        what = "check" if is_check else "given line"
        raise refusal or Tampered(
            f"the {what} `{self._quote(action)}` was changed, moved or removed"
        )

    def _has_same_head(self, ours: Action, theirs: Action) -> bool:
        if isinstance(ours, tree.Define) and self._lesson.is_to_be_written(ours, self._cell):
            return isinstance(theirs, tree.Define) and theirs.name.name == ours.name.name
        return type(ours) is type(theirs) and query.head(ours) == query.head(theirs)

    def _fit_one(self, ours: Action, theirs: Action, is_free: bool) -> list[Action]:
        if isinstance(ours, MagicLine) or isinstance(theirs, MagicLine):
            return [theirs]
        if isinstance(ours, tree.Define):
            is_free = self._lesson.is_to_be_written(ours, self._cell)
        inner = [
            cast(list[tree.Statement], self.fit(our_body, their_body, self._extent(node), is_free))
            for node, our_body, their_body in zip(
                query.body_nodes(ours), query.bodies(ours), query.bodies(theirs), strict=True
            )
        ]
        fitted = query.with_bodies(theirs, inner)
        self.given.add(fitted)
        if not self._lesson.holds_check(ours):
            return [fitted]
        self._forbid_skipping(ours, fitted)
        if inner:
            return [fitted]
        return [self._tally(ours, theirs), *([] if self._only_counts else [fitted])]

    def _extent(self, node: tree.Statement) -> _Extent:
        """Return a body's offsets, without the space and the comments that follow it."""
        if not isinstance(node, tree.Block):
            return node.start, node.start
        return node.start, self._cell.source.text.rfind("}", node.start, node.end) + 1

    def _tally(self, check: tree.Statement, place: tree.Statement) -> tree.Statement:
        call = tree.Call(tree.Name("print"), [tree.Text(f"{TALLY}{check.start}")])
        statement = tree.Evaluate(call)
        for node in query.head_nodes(statement):
            node.start, node.end = place.start, place.end
        self.given.add(statement)
        return statement

    def _forbid_hiding(
        self, own: Sequence[Action], ours: Sequence[Action], after: list[Action]
    ) -> None:
        """Refuse a local variable that a check would read in place of the teacher's."""
        checked = query.named_by(query.nodes_in(filter(self._lesson.holds_check, after)))
        outer = self._variables - query.declared_by(ours)
        if hidden := query.declared_by(own) & outer & checked:
            raise Tampered(f"a second `{min(hidden)}` hides the one that is checked")

    def _forbid_skipping(self, ours: tree.Statement, fitted: tree.Statement) -> None:
        """Refuse a student's lines that could steer round a check in a loop or a function."""
        own = [each for each in query.statements_in([fitted]) if each not in self.given]
        if isinstance(fitted, tree.Define) and any(isinstance(each, tree.Return) for each in own):
            raise Tampered("a `return` skips a check")
        if not isinstance(ours, tree.Loop | tree.Repeat):
            return
        for jump in _jumps_out_of(fitted):
            if jump not in self.given:
                raise Tampered(f"a `{jump.word}` skips a check")
        given = [each for each in query.statements_in([fitted]) if each in self.given]
        counters = query.named_by(query.head_nodes(ours))
        counters &= query.assigned_by(query.head_nodes(given))
        if changed := counters & query.assigned_by(query.head_nodes(own)):
            raise Tampered(f"changing `{min(changed)}` skips a check")

    def _quote(self, action: Action) -> str:
        start, end = query.extent(action)
        return shorten(self._cell.source.text[start:end].partition("\n")[0])


def _same_prints(own: Sequence[Action], ours: Sequence[Action]) -> list[tree.Statement]:
    """Return the teacher's calls of `print`, which a student may keep or take out."""
    heads = [query.head(action) for action in ours if query.call_of(action, "print")]
    return [
        action
        for action in own
        if isinstance(action, tree.Evaluate) and query.head(action) in heads
    ]


def _jumps_out_of(statement: tree.Statement) -> list[tree.Jump]:
    jumps = []
    for body in query.bodies(statement):
        for each in body:
            if isinstance(each, tree.Jump):
                jumps.append(each)
            elif not isinstance(each, tree.Loop | tree.Repeat):
                jumps += _jumps_out_of(each)
    return jumps
