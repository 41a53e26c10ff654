"""A cell's place on a page, and what it is told of the broken cells above."""

from collections.abc import Sequence
from functools import cached_property

from spinner.base.diagnostics import WARNING, Diagnostic, SpinnerError, count_of, error
from spinner.base.display.output import Output
from spinner.scene.cell import SKIP_TAG, Cell
from spinner.scene.lineup import INTERRUPTED, Broken, Lineup
from spinner.scene.page import Page
from spinner.scene.place import Conclude, Place, nothing_more
from spinner.scene.walk import Cells, Scene

_CELLS_NAMED = 3


class PagePlace(Place):
    """The cells above are run only when something asks for them. `%help` does not."""

    is_on_page = True

    def __init__(self, page: Page, index: int, output: Output, visitor: Cell | None = None) -> None:
        """A `visitor` is not on the page, but runs as if it stood before the cell at this index."""
        super().__init__(page.walk, visitor or page.cells[index], output)
        self._page = page
        self._index = index

    def run_cell(self, conclude: Conclude = nothing_more) -> None:
        """Run the cell, show what it has to show, and raise its failure."""
        self.walk.stuck.discard(self.cell)
        self.edit_list()
        self.show(conclude).end()
        self._page.note_good(self.cell)

    @cached_property
    def lineup(self) -> Lineup:
        above = self._page.down_to(self._index)
        self.reads.include(above.reads)
        return above.lineup

    def earlier(self) -> Cells:
        return () if self.run.has_reset else self.lineup.cells

    def listed(self) -> Cells:
        return self.earlier()

    def later(self) -> Cells:
        return tuple(self._page.cells[self._index + 1 :])

    def may_be_limited(self) -> bool:
        return self._page.may_be_limited(self._index)

    def scene_above(self) -> Scene:
        if self.output.shows_views:
            for warning in _warnings(self.lineup.broken):
                self.output.warn(warning)
        return super().scene_above()

    def cells_in_view(self) -> Cells:
        index = self._page.index_of(self.cell.id)
        return () if index is None else self._page.down_to(index + 1).lineup.cells

    def whole_scene(self) -> tuple[Scene, str]:
        lineup = self._page.down_to(self._page.scene_around(self._index).stop).lineup
        return self.walk.through(lineup.cells), lineup.broken[0].trouble if lineup.broken else ""

    def require_whole(self) -> None:
        if self.cell.is_skipped and self.changes_scene:
            message = f"nothing was exported, because this cell is tagged {SKIP_TAG}"
            raise error("E503", message, hint="Remove the tag, or export from another cell.")
        if self.run.has_reset or not self.lineup.broken:
            return
        first = self.lineup.broken[0]
        message = f"nothing was exported, because {first.trouble}"
        if first.failure is INTERRUPTED:
            raise SpinnerError(INTERRUPTED.diagnostics[0]._replace(message=message))
        raise SpinnerError(Diagnostic(first.failure.code, message), *first.failure.diagnostics)


def _warnings(broken: Sequence[Broken]) -> list[Diagnostic]:
    warnings = []
    for each in broken[:_CELLS_NAMED]:
        how = "with its last good version" if each.has_stand_in else "without it"
        cause = f"That cell's error is: {each.failure.diagnostics[0].message}."
        hint = "Run that cell to try it again." if each.failure is INTERRUPTED else cause
        warnings.append(Diagnostic(WARNING, f"{each.trouble}, so this goes on {how}", hint=hint))
    if others := len(broken[_CELLS_NAMED:]):
        warnings.append(Diagnostic(WARNING, f"and so on, for {count_of(others, 'more cell')}"))
    return warnings
