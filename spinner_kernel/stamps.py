"""Tells, without running anything, which of a page's outputs are out of date.

A stamp is a hash of the cells that an output depends on, and of what its run has read. The output
is current while the stamp that it was made with is what the page and the disk give now.
"""

import os
from typing import NamedTuple

from spinner.base.disk.reads import Reads
from spinner.scene.cell import Cell
from spinner.scene.page import Page


class Stamp(NamedTuple):
    """It is sent as its three words, and only the kernel that made it can judge it."""

    #: An output from another kernel is made again, because its sliders are dead.
    kernel: str
    #: Of the code and the files.
    content: str
    #: Of what changes only how that is shown: the cells' numbers and headings, and `%autoplot`.
    display: str

    def __str__(self) -> str:
        return " ".join(self)

    @classmethod
    def read(cls, sent: object) -> "Stamp":
        words = sent.split() if isinstance(sent, str) else []
        return cls(*words) if len(words) == len(cls._fields) else cls("", "", "")


class Inputs(NamedTuple):
    """Hashes of the cells that an output is made from, divided as in a stamp."""

    content: int = 0
    display: int = 0

    def shown_with(self, setting: object) -> "Inputs":
        return self._replace(display=hash((self.display, setting)))


class Stamps:
    def __init__(self) -> None:
        #: By a cell's id, or another name of an output, what its last run has read.
        self._reads: dict[str, Reads] = {}
        self._kernel = os.urandom(4).hex()

    def give(self, name: str, inputs: Inputs, reads: Reads) -> Stamp:
        """Return the stamp for an output that has just been made."""
        self._reads[name] = Reads(reads)
        return self._stamp(inputs, reads)

    def due(self, name: str, inputs: Inputs, disk: Reads) -> Stamp:
        """Return the stamp that an output needs to be current. `disk` keeps answers for reuse."""
        return self._stamp(inputs, self._reads.get(name, Reads()).now(disk))

    def keep_only(self, names: set[str]) -> None:
        for name in self._reads.keys() - names:
            del self._reads[name]

    def _stamp(self, inputs: Inputs, reads: Reads) -> Stamp:
        content = hash((inputs.content, *reads.items()))
        return Stamp(self._kernel, f"{content:x}", f"{inputs.display:x}")


class InputHasher:
    """Hashes stretches of a page that stays as it is. Ask from the top down, to share the work."""

    def __init__(self, page: Page) -> None:
        self._page = page
        #: By the index at which a stretch begins, where it ends so far, and its hashes.
        self._stretches: dict[int, tuple[int, Inputs]] = {}

    def above(self, first: int | None, index: int) -> Inputs:
        """Hash the cells that matter from `first` on, without the one at `index`."""
        start = first or 0
        stop, inputs = self._stretches.get(start, (start, Inputs()))
        for cell in self._page.cells[stop:index]:
            if cell.may_matter_below and not cell.is_skipped:
                inputs = self._with(cell, inputs)
        self._stretches[start] = index, inputs
        return inputs

    def through(self, first: int | None, index: int) -> Inputs:
        """Hash the cells that matter from `first` on, and the one at `index`."""
        return self._with(self._page.cells[index], self.above(first, index))

    def _with(self, cell: Cell, above: Inputs) -> Inputs:
        source, is_stuck = cell.source, cell in self._page.walk.stuck
        return Inputs(
            hash((above.content, source.text, cell.is_skipped, cell.may_fail, is_stuck)),
            hash((above.display, cell.id, source.name, source.heading)),
        )
