"""The code cells of a lesson or a submission, and which of the one is which of the other."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import error
from spinner.base.disk.documents import read_document
from spinner.documents.notebook import read_notebook
from spinner.language.parse.scanner import LEXEMES

_TOKEN = re.compile(rf"{LEXEMES} | \w+ | \S", re.VERBOSE)
_HOSTED = re.compile(r"\A\s*%%spinner\b[^\n]*")
_LEAST_LIKENESS = 0.5


class CodeCell(NamedTuple):
    #: Its place among all the notebook's cells, from 1.
    number: int
    id: str | None
    text: str
    tags: tuple[str, ...] = ()


def read_cells(path: Path) -> list[CodeCell]:
    """Read a notebook of any format. Of a Python notebook, the `%%spinner` cells are read."""
    if path.exists() and not path.is_file():
        raise error("E601", f"`{path}` is not a file")
    cells = [
        CodeCell(number, cell.id or None, cell.text, cell.tags)
        for number, cell in enumerate(read_notebook(read_document(path)).cells, 1)
        if cell.kind == "code"
    ]
    hosted = [cell for cell in cells if _HOSTED.match(cell.text)]
    return [cell._replace(text=_HOSTED.sub("", cell.text, 1)) for cell in hosted] or cells


def pair(lesson: Sequence[CodeCell], handed_in: Sequence[CodeCell]) -> dict[int, CodeCell]:
    """Return the student's cell for each of the lesson's that is still there, by its number.

    Ids get lost and changed, so the text counts too. A wrong pair can never earn a mark, because
    the lesson's lines are looked for in the cell afterwards.
    """
    theirs = [_phrases(cell.text) for cell in handed_in]
    ranked = []
    for place, cell in enumerate(lesson):
        ours = _phrases(cell.text)
        for other_place, (other, phrases) in enumerate(zip(handed_in, theirs, strict=True)):
            kept = _share(ours, phrases)
            has_same_id = cell.id is not None and cell.id == other.id
            if has_same_id or kept >= _LEAST_LIKENESS or cell.text == other.text:
                # A short cell is also found whole inside a long one, of which it is a small part.
                likeness = kept + _share(phrases, ours) / 2 + has_same_id / 4
                rank = (likeness, has_same_id, -abs(place - other_place))
                ranked.append((rank, cell.number, other_place))
    pairs: dict[int, CodeCell] = {}
    taken = set()
    for _, number, other_place in sorted(ranked, key=lambda each: each[0], reverse=True):
        if number not in pairs and other_place not in taken:
            pairs[number] = handed_in[other_place]
            taken.add(other_place)
    _pair_by_neighbours(lesson, handed_in, pairs)
    return pairs


def _pair_by_neighbours(
    lesson: Sequence[CodeCell], handed_in: Sequence[CodeCell], pairs: dict[int, CodeCell]
) -> None:
    """Find the cells that hold no code in the lesson. Each stands above the one that follows it."""
    for cell, below in reversed(list(pairwise(lesson))):
        if cell.number not in pairs and below.number in pairs and not _phrases(cell.text):
            above = [each for each in handed_in if each.number < pairs[below.number].number]
            if above and above[-1] not in pairs.values():
                pairs[cell.number] = above[-1]


def holds_all_of(text: str, original: str) -> bool:
    """Say whether a text looks like a copy of the original that may have been added to."""
    return _share(_phrases(original), _phrases(text)) >= 0.8


def _phrases(text: str) -> set[tuple[str, ...]]:
    """Return the runs of three tokens, which tell cells apart better than single words do."""
    tokens = [match[0] for match in _TOKEN.finditer(text) if not match["comment"]]
    return set(zip(tokens, tokens[1:], tokens[2:], strict=False)) or {(each,) for each in tokens}


def _share(ours: set[tuple[str, ...]], theirs: set[tuple[str, ...]]) -> float:
    return len(ours & theirs) / len(ours) if ours else 0.0
