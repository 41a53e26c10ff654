"""Names the stretches of time that a scene's cells take."""

import re
from collections.abc import Iterable

from spinner.base.source import Source, shorten
from spinner.language.parse.scanner import LEXEMES
from spinner.timeline.timeline import Section

#: A cell's text, and the times at which it starts and ends.
Timed = tuple[Source, int, int]


def sections_of(cells: Iterable[Timed]) -> list[Section]:
    """Name each by the heading right above it, its first comment, or a heading further up."""
    sections = []
    unused_heading = ""
    for source, start, end in cells:
        unused_heading = source.heading or unused_heading
        if end > start:
            name = source.heading or _first_comment(source) or unused_heading or _own_name(source)
            sections.append(Section(shorten(name), start, end, source.cell_id))
            unused_heading = ""
    return sections


def last_heading(markdown: str) -> str:
    prose = re.sub(r"(?ms)^```.*?^```", "", markdown)
    headings = re.findall(r"(?m)^#{1,6}[ \t]+(.*)", prose)
    return re.sub(r"[*`]", "", headings[-1]).rstrip("# \t\r") if headings else ""


def _own_name(source: Source) -> str:
    """Return its first line of code. A magic such as `%reset` would tell nothing of the music."""
    if source.first_words.startswith("%"):
        return re.split(r"[/\\]|, ", source.name)[-1]  # Without its folder and its notebook.
    return source.first_words


def _first_comment(source: Source) -> str:
    lexemes = re.finditer(LEXEMES, source.text, re.VERBOSE)
    comments = (each["comment"].strip("/*-=# \t\n") for each in lexemes if each["comment"])
    return next(filter(None, comments), "").partition("\n")[0]
