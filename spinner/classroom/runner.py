"""Runs cells in which the teacher's lines call the teacher's functions, and a student's theirs."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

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


class _Tallies(Output):
    def __init__(self) -> None:
        self.counts: Counter[int] = Counter()

    def print(self, line: str) -> None:
        if line.startswith(TALLY):
            self.counts[int(line.removeprefix(TALLY))] += 1


class Runner:
    def __init__(self, lesson: Lesson, folder: Path) -> None:
        self.machine = Machine(Limits())
        self.machine.sample_folders = [lesson.folder, folder]
        self._lesson = lesson
        self._folder = folder

    def run(self, answer: Answer, scene: Checkpoint) -> tuple[Checkpoint, Counter[int]]:
        """Run a cell. Return the scene after it, and how often each check ran, by its offset."""
        tallies = _Tallies()
        self.machine.go_to(scene)
        for source, group in groupby(self._pieces(answer), key=lambda piece: piece[0]):
            parts = _parts([action for _, action in group])
            scene = step(self.machine, source, parts, scene, tallies).end()
        return scene, tallies.counts

    def _pieces(self, answer: Answer) -> Iterator[tuple[Source, Action]]:
        """Yield the actions, with each `import` replaced by the statements of its file."""
        environment, home = self.machine.environment, self._lesson.folder
        own = {name.removesuffix(_OWN) for name in environment.functions if name.endswith(_OWN)}
        imported = set(environment.imported)
        for action in answer.actions:
            if is_reset(action):
                own, imported = set(), set()
            if imported_name(action) is not None and action in answer.given:
                yield from expand(Source("", "", home), action, [home], imported)
                continue
            for source, each in expand(answer.source, action, [self._folder, home], imported):
                self._rename(each, answer.given, own)
                yield source, each

    def _rename(self, action: Action, given: set[tree.Statement], own: set[str]) -> None:
        """Keep the student's functions apart from the teacher's of the same names."""
        for statement in statements_in([action]):
            if statement in given:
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
