"""Changes to dictionaries that can be taken back and made again."""

from typing import Any, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

_ABSENT: Any = object()


class Journal:
    """Remembers what one cell changed, so that a checkpoint costs only as much as its cell.

    `undo` and `redo` can be repeated: if an interrupt cuts one short, the next call mends it.
    """

    def __init__(self) -> None:
        self._before: dict[tuple[int, Any], tuple[dict[Any, Any], Any, Any]] = {}
        self._after: list[tuple[dict[Any, Any], Any, Any]] = []

    def remember(self, table: dict[Key, Value], key: Key) -> bool:
        """Note an entry that is about to change. Return whether that is news."""
        if (id(table), key) in self._before:
            return False
        self._before[id(table), key] = (table, key, table.get(key, _ABSENT))
        return True

    def set(self, table: dict[Key, Value], key: Key, value: Value) -> None:
        self.remember(table, key)
        table[key] = value

    def close(self) -> None:
        """Note the values that the remembered entries have now, for `redo`."""
        self._after = [
            (table, key, table.get(key, _ABSENT)) for table, key, _ in self._before.values()
        ]

    def undo(self) -> None:
        for entry in self._before.values():
            _put(*entry)

    def redo(self) -> None:
        for entry in self._after:
            _put(*entry)


def _put(table: dict[Any, Any], key: Any, value: Any) -> None:
    if value is _ABSENT:
        table.pop(key, None)
    else:
        table[key] = value
