"""Finds the places in the SPINNER source at which Python's frames stand."""

from collections.abc import Iterable
from types import CodeType, FrameType
from typing import Any

from spinner.language.generate.python_code import UNIT_PREFIX, Site
from spinner.runtime.tasks import Task

#: A frame and its line number, as the `traceback` module gives them.
Position = tuple[FrameType, int]


def is_generated(code: CodeType) -> bool:
    return code.co_filename.startswith(UNIT_PREFIX)


def suspended_frames(task: Task) -> list[Position]:
    """Return the frame of each call that the task waits in, outermost first."""
    frames = [routine.gi_frame for routine in task.stack.copy()]  # type: ignore[attr-defined]
    return [(frame, frame.f_lineno) for frame in frames if frame]


def sites_of(positions: Iterable[Position], namespace: dict[str, Any]) -> list[Site]:
    sites = []
    for frame, line in positions:
        # Seen from another thread, a frame may stand between two lines, or its cell may be gone.
        if (
            line
            and is_generated(frame.f_code)
            and (table := namespace.get(frame.f_code.co_filename))
        ):
            sites.append(table[line - 1])
    return sites
