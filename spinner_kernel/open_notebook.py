"""A notebook whose page the extension sends: runs its cells, and knows which outputs are stale."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from spinner.base.diagnostics import WARNING, Diagnostic
from spinner.base.limits import Limits
from spinner.base.output import Output
from spinner.base.source import Source
from spinner.engine.machine import Checkpoint, Machine
from spinner.magics import MAGICS
from spinner.scene.cell import Cell
from spinner.scene.magic import Role
from spinner.scene.page import Page
from spinner.scene.page_cell import MAY_FAIL_TAG, SKIP_TAG, Entry, PageCell, Written, entries_of
from spinner.scene.run import Conclude, Run
from spinner.scene.stamps import stamp_of_last, stamps_of
from spinner_kernel.open_widgets import OpenWidgets
from spinner_kernel.output import CellOutput

_CONSOLE_NOTE = Diagnostic(
    WARNING, "this sees the notebook's scene, but lines from a console are not part of it"
)


class OpenNotebook:
    def __init__(self) -> None:
        self.page = Page(Machine(Limits()), MAGICS)
        self.widgets = OpenWidgets()
        #: Where it lies on the server's disk, or "" if that is not known.
        self.file = ""
        #: What `%refresh` said when it last ran. Until then, the page tells.
        self._refreshes: bool | None = None
        self._entries: list[Entry] = []
        #: A console's lines stand below the last cell, where no cell sees them.
        self._console_lines: list[Entry] = []
        # An output from another kernel is never current: its sliders are dead.
        self._life = os.urandom(4).hex()

    def enter_folder(self) -> None:
        """Work where the notebook lies now. A kernel on another machine stays where it is."""
        with suppress(OSError, RuntimeError, ValueError):
            if (path := Path(self.file).expanduser()).is_absolute() and path.is_file():
                os.chdir(path.parent)

    def update(self, cells: Iterable[Written]) -> None:
        self._entries = list(entries_of(cells))
        self._show_page()

    def _show_page(self) -> None:
        self.page.update([*self._entries, *self._console_lines])
        self.widgets.keep_only({cell.entry.id for cell in self.page.cells})

    @property
    def _cells(self) -> list[PageCell]:
        return self.page.cells[: len(self._entries)]

    # Running

    def run(self, index: int, output: CellOutput, conclude: Conclude) -> None:
        cell = self.page.cells[index]
        output.before_attempt = self.enter_folder
        output.switches = {
            "autoplot": _switch("autoplot", self.page.cells[:index]),
            "refresh": self.refreshes,
        }
        try:
            with self.widgets.replacing(cell.entry.id, output):
                self.page.run(index, output, conclude)
        finally:
            if _settings_of("refresh", cell):
                self._refreshes = output.switches["refresh"]
        if cell.is_skipped and cell.current.changes_scene:
            message = f"this cell is tagged {SKIP_TAG}, so it is not part of the scene"
            output.warn(Diagnostic(WARNING, message))

    def run_for_console(self, code: str, name: str, output: CellOutput, conclude: Conclude) -> None:
        """Run a line below the page. It stays there if the console's next lines may need it."""
        self._console_lines.append(Entry(f"console {name}", name, code, (MAY_FAIL_TAG,)))
        self._show_page()
        line, is_kept = self.page.cells[-1], False
        try:
            if code.strip():
                output.warn(_CONSOLE_NOTE)
            self.run(len(self.page.cells) - 1, output, conclude)
            is_kept = line.current.changes_scene or line.edits_list or "%" in code
        finally:
            if not is_kept:
                self._console_lines.pop()
                self._show_page()

    def state_after(self, id: str | None) -> Checkpoint:
        index = self.page.index_of(id)
        return self.page.walk_to(len(self.page.cells) if index is None else index + 1).checkpoint()

    def play_scene_to(self, end: int, output: Output) -> None:
        """Show the stage for the scene that ends before the cell at this index."""
        view = Cell(Source("the stage", "%play"), MAGICS)
        Run(self.page.machine, view, self.page.surroundings_at(end, output), output).run(
            view.parse()
        )

    def scene_around(self, id: str | None) -> range:
        """Return the indices of the scene to which a cell belongs."""
        index = self.page.index_of(id) or 0
        end = min(self.page.end_of_scene(index), len(self._entries))
        return range(self.page.start_of_scene(index), end)

    # What is out of date

    @property
    def refreshes(self) -> bool:
        return _switch("refresh", self._cells) if self._refreshes is None else self._refreshes

    def can_refresh(self, cell: PageCell) -> bool:
        acts = cell.current.can_be_read() and cell.current.has(Role.ACTS)
        return not (acts or cell.is_skipped or cell.was_interrupted)

    def stamp(self, index: int) -> str:
        cells = self.page.cells[: index + 1]
        return self._signed(stamp_of_last(cells), _switch("autoplot", cells[:-1]))

    def stamps(self) -> Iterable[tuple[PageCell, str]]:
        autoplot = True
        for cell, stamp in zip(self._cells, stamps_of(self._cells), strict=True):
            yield cell, self._signed(stamp, autoplot)
            autoplot = _switch("autoplot", [cell], autoplot)

    def _signed(self, stamp: str, autoplot: bool) -> str:
        return f"{self._life} {stamp} {autoplot}"


def _switch(name: str, cells: list[PageCell], unset: bool = True) -> bool:
    """Return what the last `%name on` or `%name off` among these cells says."""
    settings = [word for cell in cells if not cell.is_skipped for word in _settings_of(name, cell)]
    return settings[-1] == "on" if settings else unset


def _settings_of(name: str, cell: PageCell) -> list[str]:
    if f"%{name}" not in cell.entry.text or not cell.current.can_be_read():
        return []
    lines = (line for line in cell.current.magic_lines if line.magic.name == name)
    return [word for line in lines for word in line.words if word in ("on", "off")]
