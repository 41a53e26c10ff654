"""What the hints of the parser and the checker share: the user's own line, mended."""

import re
from typing import NamedTuple

#: The notebook's line magics. They are declared far above the language, so a test keeps this true.
MAGIC_NAMES = (
    *("autoplot", "drop", "export", "help", "interact", "limit", "load", "move"),
    *("play", "plot", "refresh", "reset", "samples", "scene", "script", "trace"),
    *("undo", "vars"),
)

#: A longer line is shown only around the change.
_WIDEST_LINE = 80
_MARGIN = 20
_BEFORE_COMMENT = r"""(?:"[^"]*"|'[^']*'|(?!//|/\*)[^\n\x03])*"""


class Edit(NamedTuple):
    """Put `text` in place of the characters from `start` up to `end`."""

    start: int
    end: int
    text: str


def mended(text: str, *edits: Edit) -> str:
    """Return the line that the edits lie in, with them made, in backticks. They go in order."""
    first, last = edits[0].start, edits[-1].end
    before = text[text.rfind("\n", 0, first) + 1 : first].lstrip()
    rest_of_line = text[last : last + 2 * _WIDEST_LINE].partition("\n")[0]
    after = re.match(_BEFORE_COMMENT, rest_of_line)[0].rstrip()  # type: ignore[index]
    changed, done = "", first
    for edit in edits:
        changed += text[done : edit.start] + edit.text
        done = edit.end
    changed = re.sub(r"\s*\n\s*", " ", changed)
    if len(changed) > 2 * _WIDEST_LINE:
        changed = f"{changed[:_WIDEST_LINE]}…{changed[-_MARGIN:]}"
    if len(before + changed + after) > _WIDEST_LINE:
        before = before if len(before) <= _MARGIN else f"…{before[-_MARGIN:]}"
        after = after if len(after) <= _MARGIN else f"{after[:_MARGIN]}…"
    return f"`{before}{changed}{after}`"


def write(text: str, *edits: Edit) -> str:
    return f"Write {mended(text, *edits)}."


def about_magic(name: str, arguments: str = "") -> str:
    """Return the hint for a magic that has lost its `%`."""
    if name == "help" and arguments.isidentifier():
        return f"In a notebook, `{arguments}?` in a cell of its own shows the help."
    line = f"%{name} {arguments}".strip()
    return f"In a notebook, write `{line}` on a line of its own."


def in_milliseconds(amount: float, unit: int = 1000) -> str:
    """Return so many seconds, or other units, as they would be typed in milliseconds."""
    return f"{amount * unit:.0f}"
