"""Tells, without running anything, which of a page's outputs are out of date.

A stamp sums up the text of the cells that an output depends on, and what its run has read. The
output is current while the stamp that it was made with is what the page and the disk give now.
"""

import os

from spinner.base.disk.reads import Reads
from spinner.scene.cell import Cell
from spinner.scene.page import Page


class Stamps:
    def __init__(self, page: Page) -> None:
        self._page = page
        #: By a cell's id, or another name of an output, what its last run has read.
        self._reads: dict[str, Reads] = {}
        # An output from another kernel is never current: its sliders are dead.
        self._life = os.urandom(4).hex()

    def give(self, name: str, text_sum: int, reads: Reads) -> str:
        """Return the stamp for an output that has just been made."""
        self._reads[name] = Reads(reads)
        return self._stamp(text_sum, reads)

    def due(self, name: str, text_sum: int, disk: Reads) -> str:
        """Return the stamp that an output needs to be current. `disk` keeps answers for reuse."""
        return self._stamp(text_sum, self._reads.get(name, Reads()).now(disk))

    def keep_only(self, names: set[str]) -> None:
        for name in self._reads.keys() - names:
            del self._reads[name]

    def _stamp(self, text_sum: int, reads: Reads) -> str:
        return f"{self._life} {hash((text_sum, *reads.items())):x}"

    def text_sums(self, stop: int, start: int = 0) -> list[int]:
        """Return a sum for each cell in this range, and one more for the scene at its end."""
        page, top = self._page, self._top_for(start)
        sums, above, all_above = [], 0, 0
        for index in range(top, stop):
            cell = page.cells[index]
            if cell.edits_list:  # `%undo` can go back past a `%reset`.
                above = all_above
            facts = page.written[index], cell in page.walk.stuck
            is_alone = cell.resets and self._starts_afresh(cell)
            is_alone |= cell.computes and not page.may_be_limited(index)
            sums.append(hash((0 if is_alone else above, facts)))
            if cell.may_matter_below and not cell.is_skipped:
                above = sums[-1] if cell.resets else hash((above, facts))
                all_above = hash((all_above, facts))
        return [*sums[start - top :], above]

    def _top_for(self, index: int) -> int:
        """Return the first cell that this one's sum depends on. Those above need not be parsed."""
        cells = self._page.cells
        for top in reversed(range(min(index + 1, len(cells)))):
            if cells[top].edits_list:
                break
            if cells[top].resets and self._starts_afresh(cells[top]):
                return top
        return 0

    def _starts_afresh(self, cell: Cell) -> bool:
        """Say whether a cell is known to need nothing from above. A failing one resets nothing."""
        is_reset = cell.resets and cell.outline.starts_with_reset and not cell.is_skipped
        return is_reset and self._page.walk.has_run_well(cell)
