"""Runs cells in which the teacher's lines call the teacher's functions, and a student's theirs."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from spinner.base.display.output import Output
from spinner.base.limits import Limits
from spinner.base.source import Source
from spinner.classroom.fitting import TALLY
from spinner.classroom.imports import expand, imported_name
from spinner.classroom.lesson import Lesson
from spinner.classroom.patchwork import Patchwork
from spinner.classroom.statements import (
    Action,
    declared_by,
    extent,
    head_nodes,
    is_reset,
    read_actions,
    statements_in,
)
from spinner.engine.machine import Checkpoint, Machine
from spinner.language import tree
from spinner.scene.magic import MagicLine
from spinner.scene.parts import Part
from spinner.scene.step import step

#: Added to a student's function that has a reserved name. No program can spell it.
_OWN = " (your own)"


class _Tallies(Output):
    def __init__(self) -> None:
        self.counts: Counter[int] = Counter()

    def print(self, line: str) -> None:
        if line.startswith(TALLY):
            self.counts[int(line.removeprefix(TALLY))] += 1


def machine_for(lesson: Lesson, folder: Path) -> Machine:
    machine = Machine(Limits(), records_activity=False)
    machine.sample_folders = [lesson.folder, folder]
    return machine


class Runner:
    def __init__(self, lesson: Lesson, folder: Path) -> None:
        self.machine = machine_for(lesson, folder)
        self._lesson = lesson
        self._folder = folder

    def run(
        self, text: Patchwork, scene: Checkpoint, with_own_files: bool = False
    ) -> tuple[Checkpoint, Counter[int]]:
        """Run a cell. Return the scene after it, and how often each check ran, by its offset.

        `with_own_files` adds what the student declares in their copies of the lesson's files.
        """
        tallies = _Tallies()
        self.machine.go_to(scene)
        for source, group in groupby(self._pieces(text, with_own_files), key=lambda x: x[0]):
            parts = _parts([action for _, action in group])
            scene = step(self.machine, source, parts, scene, tallies).end()
        return scene, tallies.counts

    def _pieces(self, text: Patchwork, with_own_files: bool) -> Iterator[tuple[Source, Action]]:
        """Yield the actions, with each `import` replaced by the statements of its file."""
        environment, home = self.machine.environment, self._lesson.folder
        own = {name.removesuffix(_OWN) for name in environment.functions if name.endswith(_OWN)}
        imported = set(environment.imported)
        for action in read_actions(text):
            if is_reset(action):
                own, imported = set(), set()
            if imported_name(action) is None:
                theirs: list[tuple[Source, Action]] = [(text, action)]
            elif text.is_given(extent(action)[0]):
                given = list(expand(Source("", "", home), action, [home], imported))
                yield from given
                theirs = self._additions(action, given) if with_own_files and given else []
            else:
                beside = Source("", "", self._folder)
                theirs = list(expand(beside, action, [self._folder, home], imported))
            for source, each in theirs:
                self._rename(source, each, own)
                yield source, each

    def _additions(
        self, action: Action, given: list[tuple[Source, Action]]
    ) -> list[tuple[Source, Action]]:
        """Return the functions and the new variables of the student's copy of an imported file."""
        known = declared_by(each for _, each in given)
        folders = [self._folder, self._lesson.folder]
        return [
            (source, each)
            for source, each in expand(Source("", "", self._folder), action, folders, set())
            if isinstance(each, tree.Define) or declared_by([each]) - known
        ]

    def _rename(self, source: Source, action: Action, own: set[str]) -> None:
        """Keep the student's functions apart from the teacher's of the same names."""
        for statement in statements_in([action]):
            if isinstance(source, Patchwork) and source.is_given(statement.start):
                continue
            if isinstance(statement, tree.Define) and statement.name.name in self._lesson.reserved:
                own.add(statement.name.name)
            for node in head_nodes(statement):
                if isinstance(node, tree.Call | tree.Define) and node.name.name in own:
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
