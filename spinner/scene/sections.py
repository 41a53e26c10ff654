"""Names the stretches of time that a scene's cells take."""

import re
from collections.abc import Iterable

from spinner.base.source import shorten
from spinner.language.parse.scanner import LEXEMES
from spinner.scene.cell import Cell, since_reset
from spinner.timeline.timeline import Section

#: A cell, and the times at which it starts and ends.
Timed = tuple[Cell, int, int]


def as_last_run(cells: list[Cell]) -> list[Timed]:
    return [
        (cell, cell.last_run.before.snapshot.now, cell.last_run.after.snapshot.now)
        for cell in since_reset(cells)
        if cell.last_run
    ]


def sections_of(cells: Iterable[Timed]) -> list[Section]:
    """Name each by the heading right above it, its first comment, or a heading further up."""
    sections = []
    unused_heading = ""
    for cell, start, end in cells:
        unused_heading = cell.heading or unused_heading
        if end > start:
            name = cell.heading or _first_comment(cell) or unused_heading or _own_name(cell)
            sections.append(Section(shorten(name), start, end))
            unused_heading = ""
    return sections


def last_heading(markdown: str) -> str:
    prose = re.sub(r"(?ms)^```.*?^```", "", markdown)
    headings = re.findall(r"(?m)^#{1,6}[ \t]+(.*)", prose)
    return re.sub(r"[*`]", "", headings[-1]).rstrip("# \t\r") if headings else ""


def _own_name(cell: Cell) -> str:
    """Return its first line of code. A magic such as `%reset` would tell nothing of the music."""
    if cell.first_line.startswith("%"):
        return re.split(r"[/\\]|, ", cell.source.name)[-1]  # Without its folder and its notebook.
    return cell.first_line


def _first_comment(cell: Cell) -> str:
    lexemes = re.finditer(LEXEMES, cell.source.text, re.VERBOSE)
    comments = (each["comment"].strip("/*-=# \t\n") for each in lexemes if each["comment"])
    return next(filter(None, comments), "").partition("\n")[0]
