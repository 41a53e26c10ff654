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


class Tampered(Exception):
    """The teacher's part of a cell was changed. `str()` says how."""


class Answer(NamedTuple):
    source: Source
    actions: list[Action]
    #: The statements that are the teacher's, though others may stand inside them.
    given: set[tree.Statement]
    #: Whether lines were left out that stood where no answer belongs.
    has_strays: bool = False


class _Fitted(NamedTuple):
    actions: list[Action]
    has_strays: bool


def fit(lesson: Lesson, cell: LessonCell, source: Source) -> Answer:
    """Return the student's version of a cell, ready to run."""
    ours, theirs = cell.actions(), query.read_actions(source)
    if ours and any(map(query.is_guest, theirs)):
        raise Tampered("the cell was given to another language")
    fitter = _Fitter(lesson, cell)
    blanks = cell.blanks or [len(cell.source.text)]
    whole = (0, len(cell.source.text) + 1)
    actions, has_strays = fitter.fit(ours, theirs, whole, blanks, cell.freedom is Freedom.REWRITE)
    return Answer(source, actions, fitter.given, has_strays)


def as_given(cell: LessonCell) -> Answer:
    actions = cell.actions()
    return Answer(cell.source, actions, set(query.statements_in(actions)))


class _Fitter:
    def __init__(self, lesson: Lesson, cell: LessonCell) -> None:
        self.given: set[tree.Statement] = set()
        self._lesson = lesson
        self._cell = cell
        above = [each for each in lesson.cells if each.number < cell.number]
        self._variables = query.declared_by(action for each in above for action in each.actions())
        self._variables |= query.declared_by(query.nodes_in(cell.actions()))

    def fit(
        self,
        ours: Sequence[Action],
        theirs: Sequence[Action],
        extent: tuple[int, int],
        blanks: list[int],
        is_free: bool,
    ) -> _Fitted:
        """Fit one list of statements. If it `is_free`, only its checks have to stay."""
        required = [action for action in ours if self._is_required(action, is_free)]
        ends = [extent[0], *(query.extent(action)[1] for action in required)]
        starts = [*(query.extent(action)[0] for action in required), extent[1]]
        is_top = extent[0] == 0 and extent[1] > len(self._cell.source.text)
        is_open = [
            self._is_open(required[max(0, index - 1) : index + 1], gap, blanks, extent, is_free)
            for index, gap in enumerate(zip(ends, starts, strict=True))
        ]
        is_open[-1] |= is_top  # What follows the last check cannot sway it.
        places = self._locate(required, theirs, blanks, is_free, is_open)
        actions: list[Action] = []
        has_strays, done = False, 0
        for index, (place, fitted) in enumerate([*places, (len(theirs), _Fitted([], False))]):
            own = theirs[done:place]
            if is_open[index]:
                _forbid_reset(own, required[:index], required[index:])
                if not is_top:
                    self._forbid_hiding(own, ours, required[index:])
                actions += own
                self.given.update(_same_prints(own, ours))
            else:
                has_strays |= not all(query.call_of(action, "print") for action in own)
            actions += fitted.actions
            has_strays, done = has_strays or fitted.has_strays, place + 1
        return _Fitted(actions, has_strays)

    def _is_required(self, action: Action, is_free: bool) -> bool:
        if self._lesson.holds_check(action) or query.is_reset(action):
            return True
        if is_free or query.call_of(action, "print"):
            return isinstance(action, tree.Define)
        # In `double turns := 0;  // your answer`, the statement itself is the blank.
        source, (start, _) = self._cell.source, query.extent(action)
        lines = {source.locate(blank)[0] for blank in self._cell.blanks}
        return bool(query.bodies(action)) or source.locate(start)[0] not in lines

    def _is_open(
        self,
        around: list[Action],
        gap: tuple[int, int],
        blanks: list[int],
        extent: tuple[int, int],
        is_free: bool,
    ) -> bool:
        """Say whether a student's lines count when they stand between these two offsets."""
        start, end = gap
        if is_free:
            is_between_checks = len(around) == 2 and all(map(self._lesson.holds_check, around))
            between = self._cell.source.text[start:end]
            return not is_between_checks or bool(between.strip(" \t\n;"))
        inside = [blank for blank in blanks if extent[0] <= blank < extent[1]]
        return bool(inside) and (end <= inside[0] or any(start <= each < end for each in inside))

    def _locate(
        self,
        required: list[Action],
        theirs: Sequence[Action],
        blanks: list[int],
        is_free: bool,
        is_open: list[bool],
    ) -> list[tuple[int, _Fitted]]:
        """Find each of the teacher's actions. If an answer repeats one, the last match counts."""
        places: list[tuple[int, _Fitted]] = []
        for action in reversed(required):
            before = places[0][0] if places else len(theirs)
            places.insert(0, self._find(action, theirs, range(before)[::-1], blanks, is_free))
        for index, action in enumerate(required[1:], 1):
            if not is_open[index]:
                after = range(places[index - 1][0] + 1, places[index][0] + 1)
                places[index] = self._find(action, theirs, after, blanks, is_free)
        return places

    def _find(
        self,
        action: Action,
        theirs: Sequence[Action],
        where: range,
        blanks: list[int],
        is_free: bool,
    ) -> tuple[int, _Fitted]:
        refusal = None
        for place in where:
            if self._has_same_head(action, theirs[place]):
                try:
                    return place, self._fit_one(action, theirs[place], blanks, is_free)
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

    def _fit_one(self, ours: Action, theirs: Action, blanks: list[int], is_free: bool) -> _Fitted:
        if isinstance(ours, MagicLine) or isinstance(theirs, MagicLine):
            return _Fitted([theirs], False)
        if isinstance(ours, tree.Define):
            is_free = self._lesson.is_to_be_written(ours, self._cell)
        inner = [
            self.fit(our_body, their_body, self._extent(node), blanks, is_free)
            for node, our_body, their_body in zip(
                query.body_nodes(ours), query.bodies(ours), query.bodies(theirs), strict=True
            )
        ]
        lists = [cast(list[tree.Statement], each.actions) for each in inner]
        fitted = query.with_bodies(theirs, lists)
        self.given.add(fitted)
        has_strays = any(each.has_strays for each in inner)
        if not self._lesson.holds_check(ours):
            return _Fitted([fitted], has_strays)
        self._forbid_skipping(ours, fitted)
        return _Fitted([fitted] if inner else [self._tally(ours, theirs), fitted], has_strays)

    def _extent(self, node: tree.Statement) -> tuple[int, int]:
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


def _forbid_reset(own: Sequence[Action], before: list[Action], after: list[Action]) -> None:
    if before and after and any(map(query.is_reset, own)):
        raise Tampered("a `%reset` throws the given lines away")


def _jumps_out_of(statement: tree.Statement) -> list[tree.Jump]:
    jumps = []
    for body in query.bodies(statement):
        for each in body:
            if isinstance(each, tree.Jump):
                jumps.append(each)
            elif not isinstance(each, tree.Loop | tree.Repeat):
                jumps += _jumps_out_of(each)
    return jumps
