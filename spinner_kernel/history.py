"""The cells that this kernel has run, for a console's history."""

from collections.abc import Mapping
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

#: The protocol numbers a kernel's lives. Only the present one is kept.
_LIFE = 1


class _Entry(NamedTuple):
    number: int
    code: str
    result: str | None


class InputHistory:
    def __init__(self) -> None:
        self._entries: list[_Entry] = []

    def add(self, number: int, code: str, result: str | None) -> None:
        self._entries.append(_Entry(number, code, result))

    def find(self, access: str, request: Mapping[str, Any]) -> list[tuple[int, int, object]]:
        """Answer a `history_request`, whose `access` is range, tail or search."""
        entries = self._entries
        if access == "range":
            start, stop = request.get("start") or 0, request.get("stop") or float("inf")
            is_present = request.get("session") in (None, 0, _LIFE)
            entries = [each for each in entries if is_present and start <= each.number < stop]
        if access == "search":
            entries = [
                each for each in entries if fnmatchcase(each.code, request.get("pattern") or "*")
            ]
            if request.get("unique"):
                entries = sorted({each.code: each for each in entries}.values())
        if access != "range" and request.get("n") is not None:
            entries = entries[max(len(entries) - request["n"], 0) :]
        wants_output = request.get("output")
        return [
            (_LIFE, number, (code, result) if wants_output else code)
            for number, code, result in entries
        ]
