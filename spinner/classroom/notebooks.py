"""Reads the cells of a lesson or a submission."""

import re
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import error
from spinner.base.disk.documents import read_document
from spinner.base.source import Source
from spinner.documents.notebook import read_notebook

_HOSTED = re.compile(r"\A\s*%%spinner\b[^\n]*")


class NumberedCell(NamedTuple):
    #: Its place among all the notebook's cells, from 1.
    number: int
    id: str | None
    text: str
    tags: tuple[str, ...] = ()
    kind: str = "code"

    def source(self, folder: Path) -> Source:
        return Source(f"cell {self.number}", self.text, folder)

    def has_id_of(self, other: "NumberedCell") -> bool:
        return self.id is not None and self.id == other.id


def read_cells(path: Path) -> list[NumberedCell]:
    """Read a notebook of any format. Of a Python notebook, the `%%spinner` cells are read."""
    if path.exists() and not path.is_file():
        raise error("E601", f"`{path}` is not a file")
    cells = [
        NumberedCell(number, cell.id or None, cell.text, cell.tags, cell.kind)
        for number, cell in enumerate(read_notebook(read_document(path)).cells, 1)
    ]
    hosted = [cell for cell in cells if _HOSTED.match(cell.text)]
    if not any(cell.kind == "code" for cell in hosted):
        return cells
    return [cell._replace(text=_HOSTED.sub("", cell.text, 1)) for cell in hosted]
