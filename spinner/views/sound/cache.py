"""A cache that is bounded in bytes."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, Protocol, TypeVar


class _Sized(Protocol):
    @property
    def nbytes(self) -> int: ...


_Value = TypeVar("_Value", bound=_Sized)


class Cache(Generic[_Value]):
    """Keeps what was used last. A value that is larger than the whole cache is not kept."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._values: OrderedDict[Hashable, _Value] = OrderedDict()
        self._bytes = 0

    def get(self, key: Hashable, make: Callable[[], _Value]) -> _Value:
        if key in self._values:
            self._values.move_to_end(key)
            return self._values[key]
        value = make()
        if value.nbytes <= self._most_bytes:
            self._bytes += value.nbytes
            while self._bytes > self._most_bytes and self._values:
                self._bytes -= self._values.popitem(last=False)[1].nbytes
            self._values[key] = value
        return value
