"""Notices the writes to an array's elements."""

from collections.abc import Callable
from typing import Any

from spinner.runtime.values import Array

#: Gets the element's indices as SPINNER counts them, its new value and its old one.
Report = Callable[[tuple[int, ...], object, object], None]


class Followed(list[Any]):
    """An array that a trace keeps to. It is known by its class, whatever a function calls it."""


def followed(array: Array) -> Followed:
    return Followed(map(followed, array) if isinstance(array[0], list) else array)


class Reporting:
    """Stands in for an array during one write."""

    def __init__(self, array: Array, report: Report, indices: tuple[int, ...] = ()) -> None:
        self._array = array
        self._report = report
        self._indices = indices

    def __len__(self) -> int:
        return len(self._array)

    def __getitem__(self, offset: int) -> object:
        item = self._array[offset]
        is_row = isinstance(item, list)
        return Reporting(item, self._report, (*self._indices, offset + 1)) if is_row else item

    def __setitem__(self, offset: int, value: Any) -> None:
        self._report((*self._indices, offset + 1), value, self._array[offset])
        self._array[offset] = value
