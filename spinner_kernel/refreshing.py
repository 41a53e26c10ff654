"""The extension's own requests, which keep the page's outputs and the stage's panel up to date.

The kernel decides and the extension carries out. Outputs come back in the answer, in the form in
which a notebook stores them.
"""

from collections.abc import Callable
from typing import Any

from spinner.base.diagnostics import SpinnerError
from spinner.scene.run import Conclude
from spinner_kernel.interrupts import error_content
from spinner_kernel.open_notebook import OpenNotebook
from spinner_kernel.output import CellOutput
from spinner_kernel.requests import PageRequest

Answer = dict[str, Any]


class StoredOutput(CellOutput):
    """Keeps what a cell shows, instead of sending it."""

    is_refresh = True

    def __init__(self) -> None:
        super().__init__(self._keep, None)
        self._outputs: list[dict[str, Any]] = []

    def show_help(self, text: str) -> None:
        self.display({"text/plain": text})

    def collect(self, work: Callable[[], None]) -> list[dict[str, Any]]:
        try:
            work()
        except SpinnerError as failure:
            self.close()
            return [*self._outputs, _stored_error(failure)]
        self.close()
        return self._outputs

    def _keep(self, kind: str, content: dict[str, Any]) -> None:
        self._outputs.append({"output_type": kind, **content})


def plan(notebook: OpenNotebook, request: PageRequest) -> Answer:
    """Say which outputs to dim, and which cells to ask for. This runs nothing."""
    dim, ask = [], []
    refreshes = notebook.refreshes
    for cell, stamp in notebook.stamps():
        id = cell.entry.id
        if request.stamps.get(id) == stamp:
            continue
        if id in request.ids_with_output:
            dim.append(id)
            is_wanted = notebook.can_refresh(cell)
        else:
            is_wanted = cell.entry.text.strip() != "" and not (
                cell.is_skipped or cell.was_interrupted
            )
        if refreshes and is_wanted:
            ask.append(id)
    return {"dim": dim, "ask": ask}


def refresh(
    notebook: OpenNotebook,
    index: int,
    request: PageRequest,
    output: StoredOutput,
    conclude: Conclude,
) -> Answer:
    """Make a cell's outputs again. One that has never had any gets them only if it fails."""
    cell = notebook.page.cells[index]
    if cell.entry.id in request.ids_with_output:
        if not notebook.can_refresh(cell):  # It was edited since the plan.
            return {}
        outputs = output.collect(lambda: notebook.run(index, output, conclude))
    elif not (failure := notebook.page.failure_of(index)):
        outputs = []
    elif notebook.can_refresh(cell):
        outputs = output.collect(lambda: notebook.run(index, output, conclude))
    else:
        outputs = [_stored_error(failure)]
    return {"outputs": outputs, "stamp": notebook.stamp(index)}


def stage(
    notebook: OpenNotebook, id: str | None, request: PageRequest, output: StoredOutput
) -> Answer:
    """Make the stage for the whole scene that a cell belongs to, unless the panel has it."""
    scene = notebook.scene_around(id)
    cells = notebook.page.cells[scene.start : scene.stop]
    notebook.page.walk_to(scene.stop)
    makers = [index for index, cell in zip(scene, cells, strict=True) if cell.may_matter_below]
    stamp = notebook.stamp(makers[-1]) if makers else ""
    answer = {"ids": [cell.entry.id for cell in cells], "stamp": stamp}
    if stamp == request.staged:
        return answer
    return answer | {"outputs": output.collect(lambda: notebook.play_scene_to(scene.stop, output))}


def _stored_error(failure: SpinnerError) -> dict[str, Any]:
    return {"output_type": "error", **error_content(failure)}
