"""The extension's own requests, which keep the page's outputs and the stage's panel up to date.

The kernel decides and the extension carries out. Outputs come back in the form in which a
notebook stores them.
"""

import threading
from collections import deque
from collections.abc import Callable
from typing import Any

from spinner.base.diagnostics import SpinnerError
from spinner.base.disk.reads import Reads
from spinner.base.display.output import unchecked
from spinner.base.source import Source
from spinner.magics import MAGICS
from spinner.scene.cell import Cell
from spinner.scene.page_place import PagePlace
from spinner.tracing.labels import Labeller
from spinner.tracing.subject import Subject
from spinner_kernel.interrupts import Interrupts, error_content
from spinner_kernel.open_notebook import STAGE, OpenNotebook
from spinner_kernel.output import CellOutput, Send
from spinner_kernel.requests import PageRequest
from spinner_kernel.stamps import InputHasher, Stamp
from spinner_kernel.summary import conclude

Answer = dict[str, Any]


class StoredOutput(CellOutput):
    """Keeps what a cell shows, instead of sending it."""

    is_refresh = True

    def __init__(self, interrupts: Interrupts) -> None:
        super().__init__(self._keep, None)
        self.interrupts = interrupts
        self._outputs: list[dict[str, Any]] = []

    def show_help(self, text: str) -> None:
        self.display(unchecked({"text/plain": text}))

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


class Deliveries:
    """Sends the refreshed cells in bundles, so that a slow cell does not hold back those before."""

    def __init__(self, send: Send) -> None:
        self._send = send
        self._lock = threading.Lock()
        self._waiting: deque[Answer] = deque()

    def add(self, refreshed: Answer) -> None:
        self._waiting.append(refreshed)

    def tick(self) -> None:
        with self._lock:
            if cells := [self._waiting.popleft() for _ in range(len(self._waiting))]:
                self._send("spinner_refreshed", {"cells": cells})

    close = tick


def plan(notebook: OpenNotebook, request: PageRequest) -> Answer:
    """Say which outputs are current, which to dim, and which cells to ask for. This runs nothing.

    An output that is neither current nor dimmed is left to the record in its cell's metadata.
    """
    current, dim, ask = {}, [], []
    for id, cell, due, first in notebook.due():
        shown, can_refresh = Stamp.read(request.stamps.get(id)), notebook.can_refresh(cell)
        # What cannot be made again should not turn pale for a restart or a cell's new number.
        # But an error may name a cell by its number.
        is_lenient = not can_refresh and id in request.ids_run and id not in request.ids_failed
        is_blank = id not in request.ids_run and not cell.source.text.strip()
        if is_blank or shown == due or (is_lenient and shown._replace(display=due.display) == due):
            current[id] = first
        elif id not in request.ids_run:
            if not (cell.is_skipped or notebook.was_interrupted(cell)):
                ask.append(id)
        elif not (is_lenient and shown.kernel != due.kernel and id in request.ids_without_files):
            dim.append(id)
            if can_refresh:
                ask.append(id)
    return {"current": current, "dim": dim, "ask": ask if notebook.refreshes else []}


def refresh(notebook: OpenNotebook, id: str | None, request: PageRequest) -> Answer:
    """Make a cell's outputs again. One that has never run gets them only if it fails."""
    index = notebook.page.index_of(id)
    if index is None:
        return {}
    can_refresh, reads = notebook.can_refresh(notebook.page.cells[index]), Reads()
    if id not in request.ids_run:
        if notebook.was_interrupted(notebook.page.cells[index]):
            return {}
        _, read, failure = notebook.page.past(index)
        if not (failure and can_refresh):
            outputs = [_stored_error(failure)] if failure else []
            return {"outputs": outputs, **notebook.describe_output(index, read)}
    if not can_refresh:  # It was edited since the plan.
        return {}
    output = StoredOutput(notebook.interrupts)
    outputs = output.collect(lambda: notebook.run(index, output, conclude, reads))
    return {"outputs": outputs, **notebook.describe_output(index, reads)}


def stage(notebook: OpenNotebook, id: str | None, request: PageRequest) -> Answer:
    """Make the stage for the whole scene that a cell belongs to, unless the panel has it."""
    page, scene = notebook.page, notebook.scene_around(id)
    ids = [cell.id for cell in page.cells[scene.start : scene.stop]]
    page.down_to(scene.stop)
    play = Cell(Source(STAGE, "%play"), MAGICS)
    inputs = InputHasher(page).above(page.first_dependency(scene.stop, play), scene.stop)
    if Stamp.read(request.staged) == notebook.stamps.due(STAGE, inputs, Reads()):
        return {"ids": ids, "stamp": request.staged}
    output = StoredOutput(notebook.interrupts)
    place = PagePlace(page, scene.stop, output, play)
    outputs = output.collect(place.run_cell)
    stamp = notebook.stamps.give(STAGE, inputs, place.reads)
    return {"ids": ids, "stamp": str(stamp), "outputs": outputs}


def values(notebook: OpenNotebook, id: str | None, time: int) -> Answer:
    """Say what the branches see at a time of the scene that a cell belongs to."""
    page = notebook.page
    if not (cells := page.down_to(notebook.scene_around(id).stop).lineup.cells):
        return {}
    subject = Subject(page.walk, cells, page.walk.through(cells).end().snapshot.now)
    labeller = Labeller(subject.machine, time)
    with subject.watched_by(labeller, subject.first_cell_for(time)):
        labels = [
            {"cellId": source.cell_id, "start": start, "end": end, "text": text, "details": details}
            for (source, start, end), text, details in labeller.labels
        ]
    return {"labels": labels, "previous": labeller.previous, "next": labeller.next}


def _stored_error(failure: SpinnerError) -> dict[str, Any]:
    return {"output_type": "error", **error_content(failure)}
