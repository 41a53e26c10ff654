"""A notebook whose page the extension sends: runs its cells, and knows which outputs are stale."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple
from weakref import WeakSet

from spinner.base.diagnostics import WARNING, Diagnostic
from spinner.base.disk.reads import Reads
from spinner.base.limits import Limits
from spinner.engine.machine import Machine
from spinner.magics import MAGICS
from spinner.scene.cell import MAY_FAIL_TAG, SKIP_TAG, Cell, Written, code_cells
from spinner.scene.magic import Role
from spinner.scene.page import Page
from spinner.scene.page_place import PagePlace
from spinner.scene.place import Conclude
from spinner.scene.walk import Postponed
from spinner_kernel.interrupts import Interrupts
from spinner_kernel.open_widgets import OpenWidgets
from spinner_kernel.output import CellOutput
from spinner_kernel.requests import PageRequest
from spinner_kernel.stamps import InputHasher, Stamp, Stamps

#: The name of the panel's output among the cells' ids.
STAGE = "the stage"

_CONSOLE_NOTE = Diagnostic(
    WARNING, "this sees the notebook's scene, but lines from a console are not part of it"
)


class Due(NamedTuple):
    """What a cell's output must have been made from, to be current."""

    id: str
    cell: Cell
    stamp: Stamp
    #: The id of the first cell that it depends on, or None for all the cells above.
    first: str | None


class OpenNotebook:
    def __init__(self, interrupts: Interrupts) -> None:
        self.interrupts = interrupts
        self.page = Page(Machine(Limits()), MAGICS)
        self.stamps = Stamps()
        self.widgets = OpenWidgets()
        #: Where it lies on the server's disk, or "" if that is not known.
        self.file = ""
        #: What `%refresh` said when it last ran. Until then, the page tells.
        self._refreshes: bool | None = None
        self._sent_cells: object = None
        self._written: list[Written] = []
        #: A console's lines stand below the last cell, where no cell sees them.
        self._console_lines: list[Written] = []
        #: The cells in whose views the user has interrupted something.
        self._interrupted: WeakSet[Cell] = WeakSet()

    def enter_folder(self) -> None:
        """Work where the notebook lies now. A kernel on another machine stays where it is."""
        with suppress(OSError, RuntimeError, ValueError):
            if (path := Path(self.file).expanduser()).is_absolute() and path.is_file():
                os.chdir(path.parent)

    def update(self, request: PageRequest) -> None:
        self.file = request.file
        self.enter_folder()
        if request.sent_cells != self._sent_cells:  # During Run All, it is the same every time.
            self._written = list(code_cells(request.cells))
            self._sent_cells = request.sent_cells
        self.page.drafts = request.ids_edited if request.task in ("stage", "values") else ()
        self._show_page()

    def _show_page(self) -> None:
        self.page.update([*self._written, *self._console_lines])
        ids = {each.id for each in self.page.written}
        self.widgets.keep_only(ids)
        self.stamps.keep_only({*ids, STAGE})

    @property
    def cells(self) -> list[Cell]:
        """The code cells, without a console's lines."""
        return self.page.cells[: len(self._written)]

    # Running

    def run(self, index: int, output: CellOutput, conclude: Conclude, reads: Reads) -> None:
        """Run a cell. Whether or not that goes well, `reads` learns what was read for it."""
        place, stuck = PagePlace(self.page, index, output), self.page.walk.stuck.copy()
        cell, place.reads = place.cell, reads
        output.before_attempt = self.enter_folder
        output.switches = {"autoplot": self._autoplot_at(index), "refresh": self.refreshes}
        self._interrupted.discard(cell)
        try:
            with self.widgets.replacing(cell.id, output):
                place.run_cell(conclude)
        except KeyboardInterrupt as interrupt:
            if not isinstance(interrupt, Postponed) and self.page.walk.stuck <= stuck:
                self._interrupted.add(cell)
            raise
        finally:
            if _settings_of("refresh", cell):
                self._refreshes = output.switches["refresh"]
        if cell.is_skipped and self.page.walk.changes_scene(cell):
            message = f"this cell is tagged {SKIP_TAG}, so it is not part of the scene"
            output.warn(Diagnostic(WARNING, message))

    def run_for_console(self, code: str, name: str, output: CellOutput, conclude: Conclude) -> None:
        """Run a line below the page. It stays there if the console's next lines may need it."""
        self._console_lines.append(Written(f"console {name}", "code", code, (MAY_FAIL_TAG,), name))
        self._show_page()
        line, is_kept = self.page.cells[-1], False
        try:
            if code.strip():
                output.warn(_CONSOLE_NOTE)
            self.run(len(self.page.cells) - 1, output, conclude, Reads())
            is_kept = self.page.walk.changes_scene(line) or "%" in code
        finally:
            if not is_kept:
                self._console_lines.pop()
                self._show_page()

    def scene_around(self, id: str | None) -> range:
        """Return the indices of the scene to which a cell belongs."""
        scene = self.page.scene_around(self.page.index_of(id) or 0)
        return range(scene.start, min(scene.stop, len(self._written)))

    # What is out of date

    @property
    def refreshes(self) -> bool:
        return switch_after("refresh", self.cells) if self._refreshes is None else self._refreshes

    def was_interrupted(self, cell: Cell) -> bool:
        """Such a cell is not tried again until the user runs or edits it."""
        return cell in self._interrupted or cell in self.page.walk.stuck

    def can_refresh(self, cell: Cell) -> bool:
        return not (cell.has(Role.ACTS) or cell.is_skipped or self.was_interrupted(cell))

    def describe_output(self, index: int, reads: Reads) -> dict[str, Any]:
        """Tell the extension what the output that this cell has just made depends on."""
        first = self.page.first_dependency(index)
        inputs = InputHasher(self.page).through(first, index).shown_with(self._autoplot_at(index))
        stamp = self.stamps.give(self.page.written[index].id, inputs, reads)
        return {"stamp": str(stamp), "first": self._id_at(first), "readFiles": bool(reads)}

    def due(self) -> Iterator[Due]:
        """Yield, for each cell, what its output must have been made from."""
        autoplot, disk, hasher = True, Reads(), InputHasher(self.page)
        for index, (written, cell) in enumerate(zip(self._written, self.cells, strict=True)):
            first = self.page.first_dependency(index)
            inputs = hasher.through(first, index).shown_with(autoplot)
            stamp = self.stamps.due(written.id, inputs, disk)
            yield Due(written.id, cell, stamp, self._id_at(first))
            autoplot = switch_after("autoplot", [cell], autoplot)

    def _id_at(self, index: int | None) -> str | None:
        return None if index is None else self.page.written[index].id

    def _autoplot_at(self, index: int) -> bool:
        return switch_after("autoplot", self.page.cells[:index])


def switch_after(name: str, cells: list[Cell], unset: bool = True) -> bool:
    """Return what the last `%name on` or `%name off` among these cells says."""
    mention = f"%{name}"  # So that no other cell has to be parsed.
    saying = (cell for cell in cells if mention in cell.source.text and not cell.is_skipped)
    settings = [word for cell in saying for word in _settings_of(name, cell)]
    return settings[-1] == "on" if settings else unset


def _settings_of(name: str, cell: Cell) -> list[str]:
    lines = (line for line in cell.magic_lines if line.magic.name == name)
    return [word for line in lines for word in line.words if word in ("on", "off")]
