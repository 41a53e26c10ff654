"""Runs a saved notebook as the kernel runs its page, but without the views."""

from spinner.base.diagnostics import WARNING, Diagnostic, SpinnerError
from spinner.base.disk.documents import is_notebook
from spinner.base.display.output import Output
from spinner.base.source import Source
from spinner.documents.joined_cells import split_cells
from spinner.documents.notebook import read_page
from spinner.engine.machine import Machine
from spinner.magics import MAGICS
from spinner.scene.cell import MAY_FAIL_TAG
from spinner.scene.page import Page
from spinner.scene.page_place import PagePlace
from spinner.timeline.timeline import Timeline


def run_page(machine: Machine, file: Source, output: Output) -> Timeline:
    page = Page(machine, MAGICS, file.folder)
    page.update(read_page(file) if is_notebook(file) else split_cells(file, MAGICS))
    _run_cells(page, output)
    lineup = page.down_to(len(page.cells)).lineup
    if lineup.broken:
        raise lineup.broken[0].failure
    return page.walk.timeline(page.walk.through(lineup.cells))


def _run_cells(page: Page, output: Output) -> None:
    """After a failure, go on at the next `%reset`. Raise it if there is none."""
    pending: SpinnerError | None = None
    for index, cell in enumerate(page.cells):
        if cell.is_skipped or (pending and not cell.resets):
            continue
        try:
            PagePlace(page, index, output).run_cell()
        except SpinnerError as failure:
            if page.walk.machine.only_checks and not cell.may_fail:
                raise
            if not page.past(index).failure:
                _leave_out(failure, "it stands before a %reset", output)
            elif cell.may_fail:
                _leave_out(failure, f"its cell is tagged {MAY_FAIL_TAG}", output)
                continue
            else:
                pending = pending or failure
                continue
        if pending:
            _leave_out(pending, "it stands before a %reset", output)
            pending = None
    if pending:
        raise pending


def _leave_out(failure: SpinnerError, reason: str, output: Output) -> None:
    first = failure.diagnostics[0]
    output.warn(Diagnostic(WARNING, f"left out, as {reason}: {first.message}", first.span))
