"""Runs the parts of an attempt in order. What has run once on a scene is not run again."""

import filecmp
import os
from collections import Counter
from collections.abc import Collection, Hashable
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.classroom.fitting import TALLY, Part
from spinner.classroom.lesson import Lesson
from spinner.classroom.marks import AFTER_STOP, Mark, Verdict, mark_for
from spinner.classroom.patchwork import Patchwork
from spinner.classroom.runner import Runner
from spinner.classroom.supervision import Begin
from spinner.engine.machine import Checkpoint

_Ran = tuple[Checkpoint, Counter[int]]


class Trial(NamedTuple):
    failure: Mark | None
    #: How often each check ran, by its offset in the lesson's cell.
    counts: Counter[int]
    #: The parts that failed and were left out, as a cell that fails is in a notebook.
    left_out: list[tuple[Part, Mark]]


class Trials:
    def __init__(self, lesson: Lesson, folder: Path, begin: Begin) -> None:
        self._runner = Runner(lesson, folder)
        self._begin = begin
        self._known: dict[Hashable, _Ran | Mark] = {}
        self._has_own_files = any(_differs(file, lesson.folder, folder) for file in lesson.files)

    def run(self, parts: list[Part], needed: Collection[int], with_own_files: bool) -> Trial:
        """The given lines of the cells with the `needed` numbers cannot be left out."""
        scene = self._runner.machine.beginning
        trial = Trial(None, Counter(), [])
        for part in parts:
            result = self._result(part.text, scene, with_own_files and self._has_own_files)
            if isinstance(result, Mark):
                if part.is_vital:
                    return trial._replace(failure=result)
                trial.left_out.append((part, result))
                if not (part.cell and part.given_lines):
                    continue
                result = self._result(part.given_lines, scene, False)
                if isinstance(result, Mark):
                    if part.cell.number not in needed:
                        continue
                    reason = f"a given line fails: {result.reason}"
                    return trial._replace(failure=result._replace(reason=reason))
            scene, counts = result
            trial.counts.update(counts)
        return trial

    def _result(
        self, text: Patchwork | str, scene: Checkpoint, with_own_files: bool
    ) -> _Ran | Mark:
        if isinstance(text, str):
            return Mark(Verdict.FAILED, text)
        key = scene, tuple((patch.text, patch.is_given) for patch in text.patches), with_own_files
        if key not in self._known:
            self._known[key] = self._run(text, scene, with_own_files)
        return self._known[key]

    def _run(self, text: Patchwork, scene: Checkpoint, with_own_files: bool) -> _Ran | Mark:
        # A cell that never ends is waited for once, whether or not its checks are counted.
        code = "".join(x.text for x in text.patches if TALLY not in x.text)
        if stop := self._begin((text.name, "".join(code.split()))):
            return AFTER_STOP[stop]
        try:
            return self._runner.run(text, scene, with_own_files)
        except SpinnerError as failure:
            return mark_for(failure)
        except (MemoryError, RecursionError):
            return Mark(Verdict.FAILED, "it needs too much memory")


def _differs(file: Path, home: Path, folder: Path) -> bool:
    """Say whether a student has a copy of one of the lesson's files, and has changed it."""
    try:
        copy = folder / os.path.relpath(file, os.path.realpath(home))
        return copy.is_file() and not filecmp.cmp(file, copy, shallow=False)
    except (OSError, ValueError):
        return False
