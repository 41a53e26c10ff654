"""Runs a saved notebook as the kernel runs its page, but without the views."""

from spinner.base.diagnostics import WARNING, Diagnostic, SpinnerError
from spinner.base.documents import is_notebook
from spinner.base.output import Output
from spinner.base.source import Source
from spinner.documents.joined_cells import split_cells
from spinner.engine.machine import Machine
from spinner.magics import MAGICS
from spinner.scene.page import Page
from spinner.scene.page_cell import MAY_FAIL_TAG
from spinner.scene.sections import as_last_run, sections_of
from spinner.timeline.timeline import Timeline


def run_page(machine: Machine, file: Source, output: Output) -> Timeline:
    page = Page(machine, MAGICS, file.folder)
    if is_notebook(file):
        from spinner.documents.notebook import read_page  # nbformat is slow to import.

        page.update(read_page(file))
    else:
        page.update(split_cells(file, MAGICS))
    _run_cells(page, output)
    walk = page.walk_to(len(page.cells))
    for _, failure, _ in walk.counted_failures():
        if failure:
            raise failure
    machine.go_to(walk.checkpoint())
    timeline = machine.timeline()
    timeline.sections = sections_of(as_last_run(walk.cell_list.cells))
    return timeline


def _run_cells(page: Page, output: Output) -> None:
    """After a failure, go on at the next `%reset`. Raise it if there is none."""
    pending: SpinnerError | None = None
    for index, cell in enumerate(page.cells):
        if cell.is_skipped or (pending and not cell.resets):
            continue
        try:
            page.run(index, output)
        except SpinnerError as failure:
            if page.machine.only_checks and not cell.may_fail:
                raise
            if not page.failure_of(index):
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
