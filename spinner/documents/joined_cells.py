"""A notebook's code cells as one text file, which is what `nbconvert --to script` makes."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from spinner.base.diagnostics import SpinnerError
from spinner.base.source import Source, Span
from spinner.language.parse.parser import parse
from spinner.scene.cell import MAY_FAIL_TAG, SKIP_TAG, Cell, Written
from spinner.scene.magic import Magics
from spinner.scene.parts import bracket_step, cell_magic_line, may_hold_magics

_HEADER = "// The cells of a SPINNER notebook. Each begins at a line that starts with // %%\n"
_MARKER = re.compile(r"(?m)^// %%.*\n?")
_GAP = re.compile(r"\n(?:[^\S\n]*\n)+(?!\s*(?:\|\||(?:else|until)\b))")
_TAGS = (MAY_FAIL_TAG, SKIP_TAG)


def join_cells(cells: Iterable[tuple[str, Iterable[str]]]) -> str:
    """Return the file for these texts and their tags. The markers are those of jupytext."""
    pieces = [_HEADER]
    for text, tags in cells:
        kept = ", ".join(f'"{tag}"' for tag in _TAGS if tag in tags)
        marker = f"// %% tags=[{kept}]" if kept else "// %%"
        indented = _MARKER.sub(r" \g<0>", text)  # So that a comment does not split its cell.
        pieces.append(f"{marker}\n{indented}\n")
    return "\n".join(pieces)


def is_joined(file: Source) -> bool:
    if file.text.startswith(_HEADER):
        return True
    if not may_hold_magics(file):
        return False
    try:
        parse(Span(file, 0, len(file.text)))  # In a program, that `%` is the operator.
    except SpinnerError:
        return True
    return False


def split_cells(file: Source, magics: Magics) -> Iterator[Written]:
    markers = list(_MARKER.finditer(file.text))
    starts = [0, *(each.start() for each in markers)] if markers else _likely_starts(file, magics)
    for start, end in pairwise([*starts, len(file.text)]):
        marker = _MARKER.match(file.text, start, end)
        tags = tuple(tag for tag in _TAGS if marker and tag in marker[0])
        start = marker.end() if marker else start
        text, first_line = file.text[start:end], file.locate(start)[0]
        yield Written(str(end), "code", text, tags, file.name, first_line=first_line)


def _likely_starts(file: Source, magics: Magics) -> list[int]:
    """Without markers, a cell is taken to end at each empty line before which it is complete."""
    starts = [0]
    for gap in _GAP.finditer(file.text):
        piece = Source("", file.text[starts[-1] : gap.start()])
        is_open = cell_magic_line(piece) and sum(map(bracket_step, piece.text)) > 0
        if not is_open and not Cell(piece, magics).outline.failure:
            starts.append(gap.end())
    return starts
