"""What a kernel keeps from one request to the next, and where each request goes."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

from spinner.base.background_import import start_import
from spinner.base.diagnostics import SpinnerError
from spinner.base.disk.reads import Reads
from spinner.base.limits import Limits
from spinner.base.source import Source
from spinner.engine.machine import Machine
from spinner.magics import MAGICS
from spinner.runtime.builtins.motion import DISCS_EXIST
from spinner.scene.cell import Cell, since_reset
from spinner.scene.log import Log
from spinner.scene.place import KnownNames, Place, known_names
from spinner.scene.step import Outcome
from spinner.scene.walk import Scene, Walk
from spinner.views.plot.bundle import SMALL_PLOT
from spinner_kernel import refreshing
from spinner_kernel.expressions import evaluate
from spinner_kernel.interrupts import Interrupts, error_content
from spinner_kernel.open_notebook import OpenNotebook, switch_after
from spinner_kernel.open_widgets import OpenWidgets
from spinner_kernel.output import CellOutput
from spinner_kernel.refreshing import Answer
from spinner_kernel.requests import PageRequest, Request
from spinner_kernel.summary import conclude

#: A notebook that is closed is never heard of again. One that comes back is replayed.
_MOST_NOTEBOOKS = 8
#: A refresh then makes way for what waits, such as a slider. The extension asks for the rest.
_BATCH_SECONDS = 0.4

#: What stopped a request, if anything did.
Failure = BaseException | None


class Session:
    def __init__(self) -> None:
        #: For the front ends that do not send their page.
        self.log = Log(Walk(Machine(Limits())))
        self.interrupts = Interrupts()
        #: The notebook that was last heard from, which a console sees.
        self.notebook: OpenNotebook | None = None
        self._notebooks: dict[str, OpenNotebook] = {}
        self._switches = {"autoplot": True, "refresh": True}
        self._widgets = OpenWidgets()

    def known_names(self) -> KnownNames:
        if not self.notebook:
            return known_names(self.log.walk, since_reset(self.log.lineup.cells))
        page = self.notebook.page
        return known_names(page.walk, map(page.last_good, page.cells))

    def run(
        self, code: str, name: str, request: Request, output: CellOutput
    ) -> tuple[Failure, Answer]:
        """Run a cell on its page, below the page that was last heard from, or without one."""
        if request.page:
            return self._run_on_page(self._open(request.page), code, name, request.id, output)
        if self.notebook and request.order is None:
            return self._run_on_page(self.notebook, code, name, None, output)
        self.log.arrange(request.order, request.deleted)
        return self.execute(code, name, request.id, output), {}

    def execute(self, code: str, name: str, id: str | None, output: CellOutput) -> Failure:
        """Run a cell that comes without its page, whole or not at all."""
        self.notebook = None
        output.switches = self._switches
        cell = Cell(Source(name, code), MAGICS, id)
        work = partial(self.log.run, cell, output, self._conclude)
        with self._widgets.replacing(id, output):
            failure = self._attempt(work, output)
        if failure:  # As on a page, the line counts even if the cell did not get that far.
            self._switches["autoplot"] = switch_after(
                "autoplot", [cell], self._switches["autoplot"]
            )
        first = failure.diagnostics[0] if isinstance(failure, SpinnerError) else None
        if not id and first and first.message == DISCS_EXIST:
            hint = "Here each run adds a cell. `%undo` takes the last one back, and `%reset` all."
            return SpinnerError(first._replace(hint=hint))
        return failure

    def _open(self, request: PageRequest) -> OpenNotebook:
        """Take in a notebook's page."""
        notebook = self._notebooks.pop(request.notebook, None) or OpenNotebook(self.interrupts)
        self.notebook = self._notebooks[request.notebook] = notebook
        if len(self._notebooks) > _MOST_NOTEBOOKS:
            self._notebooks.pop(next(iter(self._notebooks))).widgets.keep_only(set())
        notebook.update(request)
        return notebook

    def _run_on_page(
        self, notebook: OpenNotebook, code: str, name: str, id: str | None, output: CellOutput
    ) -> tuple[Failure, Answer]:
        """Run a cell of the page, or else a console's line below it."""
        index, reads = notebook.page.index_of(id), Reads()
        if index is None:
            line = partial(notebook.run_for_console, code, name, output, self._conclude)
            return self._attempt(line, output), {}
        failure = self._attempt(partial(notebook.run, index, output, self._conclude, reads), output)
        answer: Answer = {}
        self.interrupts.attempt(lambda: answer.update(notebook.describe_output(index, reads)))
        return failure, answer

    def serve(
        self, request: PageRequest, id: str | None, deliver: Callable[[Answer], None]
    ) -> tuple[Failure, Answer]:
        """Answer one of the extension's own requests. Of many cells, each is delivered at once."""
        notebook = self._open(request)
        answer: Answer = {}

        def work() -> None:
            if request.task == "plan":
                answer.update(refreshing.plan(notebook, request))
            elif request.task == "stage":
                answer.update(refreshing.stage(notebook, id, request))
            elif request.task == "values":
                answer.update(refreshing.values(notebook, id, request.time))
            elif request.task == "refresh" and request.ids is None:
                answer.update(refreshing.refresh(notebook, id, request))
            elif request.task == "refresh":
                deadline = time.monotonic() + _BATCH_SECONDS
                for each in request.ids or ():
                    deliver(refreshing.refresh(notebook, each, request) | {"id": each})
                    self._machine.abandon()
                    if time.monotonic() > deadline:
                        return

        return self._attempt(work), answer

    def value_after(self, id: str | None, expression: str) -> dict[str, Any]:
        """Answer one of a request's `user_expressions`."""
        data: dict[str, str] = {}

        def work() -> None:
            data["text/plain"] = evaluate(expression, self._machine, self._scene_after(id).end())

        if failure := self._attempt(work):
            return {"status": "error", **error_content(failure)}
        return {"status": "ok", "data": data, "metadata": {}}

    def _scene_after(self, id: str | None) -> Scene:
        if not self.notebook:
            return self.log.walk.through(self.log.lineup.cells)
        page = self.notebook.page
        index = page.index_of(id)
        return page.scene_before(len(page.cells) if index is None else index + 1)

    @property
    def _machine(self) -> Machine:
        return (self.notebook.page if self.notebook else self.log).walk.machine

    def _attempt(self, work: Callable[[], None], output: CellOutput | None = None) -> Failure:
        if output:
            output.interrupts, output.machine = self.interrupts, self._machine
        failure = self.interrupts.attempt(work)
        self._machine.abandon()
        if output and output.switches.get("autoplot"):
            start_import(SMALL_PLOT)  # While the user types the next cell.
        return failure

    def _conclude(self, place: Place, outcome: Outcome) -> None:
        conclude(place, outcome)
        if not outcome.failure:
            self.interrupts.let_finish()
