"""Numbers as short JSON, for the stage's script."""

import json
from collections.abc import Callable, Iterable

import numpy as np

from spinner.timeline.sampling import Floats, Indices, Setting
from spinner.views.options import Window

#: The sound of a moment depends on this many milliseconds around it, because changes are smoothed.
REACH = 100
_SMALLEST_ROW_BYTES = 6


def as_script(value: object) -> str:
    """Return JSON that can stand in a script element, whatever text it holds."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def fits(value: object, room: int) -> bool:
    return len(as_script(value)) <= room


def shortened(numbers: Iterable[float], digits: int = 11) -> list[float]:
    rounded = (float(f"{number:.{digits}g}") for number in numbers)
    return [int(each) if each.is_integer() and abs(each) < 1e15 else each for each in rounded]


def differences(numbers: Floats | Indices) -> list[int]:
    """Return the first of these whole numbers, and the step to each next one."""
    return np.diff(numbers.astype(np.int64), prepend=0).tolist()


def holding(starts: Floats, window: Window) -> Indices:
    """Return the indices of the rows that hold in or near the window, given when each starts."""
    first, last = np.searchsorted(starts, (window.start - REACH, window.end + REACH), "right")
    return np.arange(max(first - 1, 0), last)


def steps(
    starts: Floats, window: Window, room: int, columns: Callable[[Indices], dict[str, object]]
) -> tuple[dict[str, object], Indices]:
    """Return a table of rows that each hold until the next, and the indices of those in it.

    If not all fit, each stretch of time keeps only its last row.
    """
    rows = holding(starts, window)
    times = np.maximum(starts, window.start - REACH)
    stretch = max(window.length * _SMALLEST_ROW_BYTES // max(room, 1), 1)
    while True:
        if len(rows) * _SMALLEST_ROW_BYTES <= room or len(rows) <= 2:
            table = {"times": differences(times[rows]), **columns(rows)}
            if len(rows) <= 2 or fits(table, room):
                return table, rows
        is_last = np.diff((times[rows] - times[rows[0]]) // stretch, append=np.inf) > 0
        is_last[0] = True
        rows = rows[is_last]
        stretch *= 2


def setting_table(setting: Setting, window: Window, room: int) -> tuple[dict[str, object], bool]:
    """Return a setting's changes, and whether all of them fit."""
    is_lasting = np.diff(setting.starts, append=np.inf) > 0
    starts, values = setting.starts[is_lasting], setting.values[is_lasting]
    table, rows = steps(starts, window, room, lambda rows: {"values": shortened(values[rows], 4)})
    return table, len(rows) == len(holding(starts, window))
