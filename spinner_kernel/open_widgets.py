"""Closes a cell's widgets when its output is replaced or the cell is deleted."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from spinner_kernel.output import CellOutput


class _Widgets(NamedTuple):
    closers: list[Callable[[], None]]
    lasting: dict[object, Any]

    def close(self) -> None:
        for close in [*self.closers, *(each.close for each in self.lasting.values())]:
            close()


class OpenWidgets:
    def __init__(self) -> None:
        self._by_id: dict[str, _Widgets] = {}
        #: Replaced by a refresh, but on the page until that has been shown.
        self._leaving: list[_Widgets] = []

    @contextmanager
    def replacing(self, id: str | None, output: CellOutput) -> Iterator[None]:
        """Run a cell inside this. Without an id, nothing tells that its output has gone."""
        if id is None:
            yield
            return
        old = self._by_id.get(id, _Widgets([], {}))
        if output.is_refresh:
            output.inherited = old.lasting
        new = _Widgets(output.closers, output.kept)
        try:
            yield
        except KeyboardInterrupt:
            if output.is_refresh:  # The page keeps what it has.
                old, new = (
                    _Widgets(new.closers, {}),
                    _Widgets(old.closers, old.lasting | new.lasting),
                )
            raise
        finally:
            self._by_id[id] = new
            self._leaving.append(old)
            if not output.is_refresh:
                self._close_leaving()

    def keep_only(self, ids: set[str]) -> None:
        self._leaving += [self._by_id.pop(id) for id in self._by_id.keys() - ids]
        self._close_leaving()

    def _close_leaving(self) -> None:
        while self._leaving:
            self._leaving.pop().close()
