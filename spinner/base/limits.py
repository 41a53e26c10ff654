"""How large a program may be, and how much it may do."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

SOURCE_BYTES = 10_000_000
NESTING = 100
NESTED_LOOPS = 16
ELSE_IF_ARMS = 2_000
TERMS = 2_000
CALL_DEPTH = 1_000
DISCS = 10_000
LIVE_BRANCHES = 100_000
ARRAY_ELEMENTS = 10_000_000

#: No adjustable limit goes higher, so that every millisecond is still exact in a double.
HIGHEST_SETTING = 10**15

_PYTHON_FRAMES = 20_000


class Limits(NamedTuple):
    """The limits that a user can change."""

    #: The scene's length in milliseconds.
    length: int = 24 * 60 * 60 * 1000
    commands: int = 5_000_000
    #: Loop rounds and calls while no time passes.
    steps: int = 50_000_000


def how_to_raise(name: str) -> str:
    return f"`%limit {name} VALUE` (command line: `--max-{name} VALUE`) raises the limit."


@contextmanager
def room_to_nest() -> Iterator[None]:
    """Let Python recurse as deeply as the limits above require."""
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(max(usual, _PYTHON_FRAMES))
    try:
        yield
    finally:
        sys.setrecursionlimit(usual)
