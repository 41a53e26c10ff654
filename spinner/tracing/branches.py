"""Reads from Python's frames where each branch stands, and which local variables it has."""

import traceback
from collections.abc import Iterator
from inspect import GEN_CREATED, getgeneratorstate
from types import FrameType
from typing import NamedTuple

from spinner.base.source import Span
from spinner.engine.frames import Position, sites_of, suspended_frames
from spinner.language.symbols import Variable
from spinner.runtime.tasks import Task
from spinner.tracing.observer import Observer


class Level(NamedTuple):
    """A branch's own code, or one of its unfinished calls."""

    place: Span
    #: The variables that this code has declared or was handed, and that exist at that place.
    own: dict[Variable, object]
    #: Those, and the ones around it that it may use, the latest last.
    visible: tuple[Variable, ...]


def live_tasks(observer: Observer, failure: Exception | None = None) -> list[Task]:
    """Return the branches that have not ended, in the order of the source."""
    scheduler = observer.scheduler
    found: set[Task] = set()
    for task in [*scheduler.waiting_tasks(), scheduler.current if failure else None]:
        while task and task not in found:
            found.add(task)
            task = task.parent
    return sorted(found, key=lambda task: task.branch.path)


def levels_of(task: Task, observer: Observer, failure: Exception | None = None) -> list[Level]:
    """Return them from the outermost on. A branch that has not begun has none."""
    if task.stack and getgeneratorstate(task.stack[0]) == GEN_CREATED:
        return []
    positions = suspended_frames(task)
    if failure and task is observer.scheduler.current:  # Its innermost frames have been left.
        positions += traceback.walk_tb(failure.__traceback__)
    return list(_levels(positions, observer))


def _levels(positions: list[Position], observer: Observer) -> Iterator[Level]:
    for frame, line in positions:
        for site in sites_of([(frame, line)], observer.machine.namespace):
            yield Level(site.span, _own_values(frame, site.visible), site.visible)


def _own_values(frame: FrameType, visible: tuple[Variable, ...]) -> dict[Variable, object]:
    values, inherited = frame.f_locals, frame.f_code.co_freevars
    return {
        each: values[each.slot]
        for each in visible
        if each.slot in values and each.slot not in inherited
    }
