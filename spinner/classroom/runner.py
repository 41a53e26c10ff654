"""Runs cells in which the teacher's lines call the teacher's functions, and a student's theirs."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from spinner.base.display.output import Output
from spinner.base.limits import Limits
from spinner.base.source import Source
from spinner.classroom.answers import TALLY, Answer
from spinner.classroom.imports import expand, imported_name
from spinner.classroom.lesson import Lesson
from spinner.classroom.statements import Action, head_nodes, is_reset, statements_in
from spinner.engine.machine import Checkpoint, Machine
from spinner.language import tree
from spinner.scene.magic import MagicLine
from spinner.scene.parts import Part
from spinner.scene.step import step

#: Added to a student's function that has a reserved name. No program can spell it.
_OWN = " (your own)"


class Carried(NamedTuple):
    """What the cells so far leave to the next."""

    checkpoint: Checkpoint
    #: The reserved names for which the student has a function of their own.
    own_names: frozenset[str] = frozenset()
    imported: frozenset[Path] = frozenset()


class _Tallies(Output):
    def __init__(self) -> None:
        self.counts: Counter[int] = Counter()

    def print(self, line: str) -> None:
        if line.startswith(TALLY):
            self.counts[int(line.removeprefix(TALLY))] += 1


class Runner:
    def __init__(self, lesson: Lesson, folder: Path) -> None:
        self._lesson = lesson
        self._folder = folder
        self._machine = Machine(Limits())
        self.empty = Carried(self._machine.beginning)

    def run(self, answer: Answer, state: Carried) -> tuple[Carried, Counter[int]]:
        """Run a cell. Return the state after it, and how often each check ran, by its offset."""
        tallies, checkpoint = _Tallies(), state.checkpoint
        own_names, imported = set(state.own_names), set(state.imported)
        try:
            pieces = self._pieces(answer, own_names, imported)
            for source, group in groupby(pieces, key=lambda piece: piece[0]):
                parts = _parts([action for _, action in group])
                checkpoint = step(self._machine, source, parts, checkpoint, tallies).end()
        finally:
            self._machine.abandon()
        return Carried(checkpoint, frozenset(own_names), frozenset(imported)), tallies.counts

    def _pieces(
        self, answer: Answer, own_names: set[str], imported: set[Path]
    ) -> Iterator[tuple[Source, Action]]:
        for action in answer.actions:
            if is_reset(action):
                own_names.clear()
                imported.clear()
            if imported_name(action) is not None and action in answer.given:
                yield from self._lessons_file(action, imported)
                continue
            folders = [self._folder, self._lesson.folder]
            for source, each in expand(answer.source, action, folders, imported):
                self._rename(each, answer.given, own_names)
                yield source, each

    def _lessons_file(self, action: Action, imported: set[Path]) -> Iterator[tuple[Source, Action]]:
        folder = self._lesson.folder
        return expand(Source("", "", folder), action, [folder], imported)

    def _rename(self, action: Action, given: set[tree.Statement], own_names: set[str]) -> None:
        """Keep the student's functions apart from the teacher's of the same names."""
        for statement in statements_in([action]):
            if statement in given:
                continue
            if isinstance(statement, tree.Define) and statement.name.name in self._lesson.reserved:
                own_names.add(statement.name.name)
            for node in head_nodes(statement):
                if isinstance(node, tree.Call | tree.Define) and node.name.name in own_names:
                    node.name.name += _OWN


def _parts(actions: list[Action]) -> list[Part]:
    parts: list[Part] = []
    for action in actions:
        if isinstance(action, MagicLine):
            parts.append(action)
        elif parts and isinstance(parts[-1], list):
            parts[-1].append(action)
        else:
            parts.append([action])
    return parts
