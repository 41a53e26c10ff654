"""A code cell on a notebook's page, through all its edits."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from spinner.base.source import Source
from spinner.scene.cell import Cell
from spinner.scene.magic import Magics, Role
from spinner.scene.sample_names import samples_named_in
from spinner.scene.sections import last_heading

SKIP_TAG = "skip-execution"
MAY_FAIL_TAG = "raises-exception"


class Written(NamedTuple):
    """A cell of any kind, as a notebook's file or its front end has it."""

    id: str
    kind: str
    text: str
    tags: tuple[str, ...] = ()


class Entry(NamedTuple):
    """A code cell, with what the page around it says of it."""

    id: str
    name: str
    text: str
    tags: tuple[str, ...] = ()
    heading: str = ""
    #: Above 1 if the cell is a part of a longer file.
    first_line: int = 1


def entries_of(cells: Iterable[Written], prefix: str = "") -> Iterator[Entry]:
    """Name each code cell by its place among all cells, which needs no prompt number."""
    heading = ""
    for number, (id, kind, text, tags) in enumerate(cells, 1):
        if kind == "markdown":
            heading = last_heading(text) or heading
        elif kind == "code":
            yield Entry(id, f"{prefix}cell {number}", text, tags, heading)
            heading = ""


class PageCell:
    def __init__(self, entry: Entry, magics: Magics, folder: Path) -> None:
        self._magics = magics
        self._folder = folder
        self.entry = entry
        self.current = self._version(entry)
        #: The version that last ran well. It stands in while `current` is broken.
        self.last_good: Cell | None = None
        #: Whether the user interrupted its code, or anything in it at all.
        self.is_stuck = self.was_interrupted = False
        #: The files that it read when it last ran.
        self.files: list[Path] = []
        self.samples = samples_named_in(entry.text)

    @property
    def is_skipped(self) -> bool:
        return SKIP_TAG in self.entry.tags

    @property
    def may_fail(self) -> bool:
        return MAY_FAIL_TAG in self.entry.tags

    @property
    def edits_list(self) -> bool:
        return self._may_have_magics() and self.current.has(Role.EDITS_LIST)

    @property
    def resets(self) -> bool:
        return self._may_have_magics() and self.current.resets

    @property
    def may_matter_below(self) -> bool:
        """Whether it could change or break the scene. A cell of views alone cannot."""
        version = self.current
        if self.is_skipped:
            return False
        if not version.can_be_read():
            return True
        return version.has_code or version.changes_scene or self.edits_list

    def _may_have_magics(self) -> bool:
        """Spare the parser the cells that cannot have any."""
        return "%" in self.entry.text and not self.is_skipped and self.current.can_be_read()

    def update(self, entry: Entry) -> None:
        if entry.text != self.entry.text:
            self.current.source.cell_id = None  # Its offsets fit the cell's text no more.
            self.is_stuck = self.was_interrupted = False
            self.samples = samples_named_in(entry.text)
            good = self.last_good
            is_back = good is not None and good.source.text == entry.text
            self.current = good if good and is_back else self._version(entry)
            self.current.source.cell_id = entry.id
        self.entry = entry
        for version in filter(None, (self.current, self.last_good)):
            version.source.name, version.heading = entry.name, entry.heading

    def _version(self, entry: Entry) -> Cell:
        source = Source(entry.name, entry.text, self._folder, entry.first_line)
        cell = Cell(source, self._magics, entry.id)
        cell.heading = entry.heading
        return cell
