"""SPINNER's values in Python: float, bool, str, None for `null`, a list, `all` and `master`.

Arithmetic on None or a disc reference raises TypeError by itself, so compiled code needs no checks.
"""

import math
from collections.abc import Sequence
from enum import Enum
from typing import Any

from spinner.base.diagnostics import count_of

Array = list[Any]

_ELEMENTS_SHOWN = 1000
_ELEMENTS_IN_BRIEF = 8


class DiscReference(Enum):
    ALL = "all"
    MASTER = "master"


ALL = DiscReference.ALL
MASTER = DiscReference.MASTER

Disc = float | DiscReference | None


class Fault(Exception):
    """A run-time error before it has a place. `argument` indexes the bad one of the call."""

    def __init__(
        self, code: str, message: str, hint: str = "", argument: int | None = None, needs: str = ""
    ) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.hint = hint
        self.argument = argument
        self.needs = needs


def show(value: object) -> str:
    """Return a value as it would be typed."""
    match value:
        case str():
            return '"' + value.replace('"', '""') + '"'
        case None:
            return "null"
        case bool():
            return "true" if value else "false"
        case float() if math.isnan(value):
            return "NaN"
        case float() if math.isinf(value):
            return "Infinity" if value > 0 else "-Infinity"
        case float():
            return repr(value + 0.0).removesuffix(".0")
        case DiscReference():
            return value.value
        case list():
            return _show_array(value, _ELEMENTS_SHOWN)
    return str(value)


def printed(value: object) -> str:
    """Return a value as `print` shows it: text stands for itself."""
    return value if isinstance(value, str) else show(value)


def show_briefly(value: object) -> str:
    """Return a value for a table, where an array shows only its first elements."""
    return _show_array(value, _ELEMENTS_IN_BRIEF) if isinstance(value, list) else show(value)


def _show_array(array: Array, room: int) -> str:
    is_nested = isinstance(array[0], list)
    each = count_elements(array[0]) if is_nested else 1
    shown = array[: max(1, room // each)]
    parts = [_show_array(item, room) if is_nested else show(item) for item in shown]
    if len(shown) < len(array):
        parts.append(f"… {len(array) - len(shown):,} more")
    return "{" + ", ".join(parts) + "}"


def finite(value: float, what: str, argument: int | None) -> float:
    if not -math.inf < value < math.inf:
        raise not_finite(value, what, argument)
    return value


def not_finite(value: float, what: str, argument: int | None) -> Fault:
    return Fault("E503", f"{what} must be a finite number, not {show(value)}", "", argument)


def whole_time(time: float, argument: int) -> int:
    """Return a time in whole milliseconds."""
    if -1 < time < math.inf:
        return int(time)
    raise bad_time(time, argument)


def bad_time(time: float, argument: int) -> Fault:
    message = f"a time must be a finite number, 0 or more, not {show(time)}"
    return Fault("E503", message, "Times are in milliseconds from now.", argument)


def checked_beats(beats: float) -> float:
    """Return a number of beats, which is a call's last argument."""
    if not 0.0 <= beats < math.inf:
        message = f"the number of beats must be finite, and 0 or more, not {show(beats)}"
        raise Fault("E503", message, argument=-1)
    return beats


def remainder(dividend: float, divisor: float) -> float:
    """Return the remainder with the dividend's sign. Python's own has the divisor's."""
    return -(-dividend % abs(divisor)) if dividend < 0 else dividend % abs(divisor)


def stored_as_double(value: bool | None) -> float | None:
    return None if value is None else value * 1.0


def stored_as_boolean(value: float | None) -> bool | None:
    return None if value is None else value >= 1


def new_array(sizes: Sequence[int]) -> Array:
    if len(sizes) == 1:
        return [None] * sizes[0]
    inner = sizes[1:]
    return [new_array(inner) for _ in range(sizes[0])]


def copy_array(array: Array) -> Array:
    """Keep its class, by which a trace knows the arrays that it follows."""
    return type(array)(map(copy_array, array) if isinstance(array[0], list) else array)


def count_elements(array: Array) -> int:
    return len(array) * (count_elements(array[0]) if isinstance(array[0], list) else 1)


def offset(array: Array, index: float) -> int:
    """Return the Python index for a SPINNER one."""
    if 1 <= index < len(array) + 1:
        return int(index) - 1
    hint = "The first element is number 1." if index < 1 else ""
    raise Fault("E401", f"index {show(index)} is outside this array's 1 to {len(array)}", hint)


def element(array: Array, index: float) -> Any:
    return array[offset(array, index)]


def increment_element(array: Array, index: float, change: float, is_prefix: bool) -> float:
    place = offset(array, index)
    old: float = array[place]
    array[place] = old + change
    return old + change if is_prefix else old


def fill(array: Array, values: Array) -> Array:
    if len(values) > len(array):
        has, room = ("rows", "row") if isinstance(values[0], list) else ("values", "element")
        raise Fault("E401", f"{len(values)} {has} do not fit into {count_of(len(array), room)}")
    for index, value in enumerate(values):
        if isinstance(value, list):
            fill(array[index], value)
        else:
            array[index] = value
    return array
