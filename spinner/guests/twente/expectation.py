"""`--expect`: checks the numbers that a program prints."""

import re
from collections.abc import Sequence

from spinner.base.diagnostics import error
from spinner.base.source import shorten


def read_numbers(text: str) -> list[int]:
    hint = 'Give the numbers that the program should print, as in `--expect "9 16"`.'
    words = text.split()
    if not words:
        raise error("E503", "`--expect` needs at least one number", hint=hint)
    for word in words:
        if not re.fullmatch(r"-?[0-9]{1,19}", word):
            raise error("E503", f"`{shorten(word)}` is not a number that an `Int` holds", hint=hint)
    return [*map(int, words)]


def check_numbers(printed: Sequence[int], expected: Sequence[int]) -> None:
    """Raise E507 unless the program has printed just these numbers, in this order."""
    if printed != expected:
        message = f"the program should print {_listed(expected)}, but it printed {_listed(printed)}"
        raise error("E507", message)


def _listed(numbers: Sequence[int]) -> str:
    return shorten(" ".join(map(str, numbers))) or "nothing"
