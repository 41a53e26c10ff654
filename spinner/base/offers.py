"""Hints that offer code. They carry it as edits too, so that it can be applied and tested."""

import re
from typing import NamedTuple, Self

#: A longer line is shown only around the change.
_WIDEST_LINE = 80
_MARGIN = 20
_BEFORE_COMMENT = r"""(?:"[^"]*"|'[^']*'|(?!//|/\*)[^\n\x03])*"""


class Edit(NamedTuple):
    """Put `text` in place of the characters from `start` up to `end`."""

    start: int
    end: int
    text: str


class Offer(str):
    """A hint's text, with the edits that following it makes in the source, in their order."""

    edits: tuple[Edit, ...]

    def __new__(cls, hint: str, *edits: Edit) -> Self:
        offer = super().__new__(cls, hint)
        offer.edits = edits
        return offer


def edited(text: str, *edits: Edit) -> str:
    """Return the text with the edits made. They must be in order."""
    pieces: list[str] = []
    done = 0
    for edit in edits:
        pieces += text[done : edit.start], edit.text
        done = edit.end
    return "".join([*pieces, text[done:]])


def write(text: str, *edits: Edit, lead: str = "Write") -> Offer:
    """Return a hint that shows, after `lead`, the user's own line with the edits made."""
    first, last = edits[0].start, edits[-1].end
    before = text[text.rfind("\n", 0, first) + 1 : first].lstrip()
    rest_of_line = text[last : last + 2 * _WIDEST_LINE].partition("\n")[0]
    after = re.match(_BEFORE_COMMENT, rest_of_line)[0].rstrip()  # type: ignore[index]
    changed = re.sub(r"\s*\n\s*", " ", edited(text[:last], *edits)[first:])
    if len(changed) > 2 * _WIDEST_LINE:
        changed = f"{changed[:_WIDEST_LINE]}…{changed[-_MARGIN:]}"
    if len(before + changed + after) > _WIDEST_LINE:
        before = before if len(before) <= _MARGIN else f"…{before[-_MARGIN:]}"
        after = after if len(after) <= _MARGIN else f"{after[:_MARGIN]}…"
    return Offer(f"{lead} `{before}{changed}{after}`.", *edits)
