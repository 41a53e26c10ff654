"""Source text, and places in it."""

import re
from bisect import bisect_right
from functools import cached_property
from pathlib import Path
from typing import NamedTuple


class Source:
    """A named text with LF line ends. Its imports are looked up in `folder`."""

    def __init__(self, name: str, text: str, folder: Path = Path(), first_line: int = 1) -> None:
        self.name = name
        # JSON and the clipboard can deliver half a surrogate pair, which nothing could print.
        whole = text.encode("utf-8", "replace").decode()
        self.text = whole.replace("\r\n", "\n").replace("\r", "\n")
        self.folder = folder
        self.first_line = first_line
        #: The id of the notebook's cell that holds this text, if one does.
        self.cell_id: str | None = None
        #: Whether that cell has other text by now, so that offsets into this text do not fit it.
        self.is_outdated = False
        #: The last heading between the code cell before that one and it.
        self.heading = ""
        #: The file that holds this text, if one does.
        self.path: Path | None = None
        #: Whether its file is not Unicode, and was taken to be Windows-1252.
        self.is_code_page_guessed = False

    @property
    def short_name(self) -> str:
        """The name without its folders, for a label."""
        return shorten(re.split(r"[/\\]", self.name)[-1], 30)

    @property
    def first_words(self) -> str:
        return shorten(self.text.lstrip().partition("\n")[0], 50)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def locate(self, offset: int) -> tuple[int, int]:
        """Return the line and column of an offset, both counted from 1."""
        index = bisect_right(self._line_starts, offset) - 1
        return self.first_line + index, offset - self._line_starts[index] + 1

    def line_text(self, line: int) -> str:
        start = self._line_starts[line - self.first_line]
        end = self.text.find("\n", start)
        return self.text[start:] if end < 0 else self.text[start:end]


class Span(NamedTuple):
    """The characters `start` up to `end` of a source."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.locate(self.start)[0]

    @property
    def line_text(self) -> str:
        return self.source.line_text(self.line)

    @property
    def where(self) -> str:
        return f"{self.source.name}:{self.line}"


def shorten(text: str, width: int = 60) -> str:
    """Return `text` on one line of at most `width` characters."""
    line = " ".join(text[: width * 20].split())
    return line if len(line) <= width else line[: width - 1] + "…"
