"""`%%spinner` and `%spinner`: a scene inside a Python notebook."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import copy_context
from functools import partial
from typing import Any, NoReturn

from IPython.core.error import UsageError
from IPython.core.magic import no_var_expand
from IPython.core.page import page

from spinner.api import Result, result_of
from spinner.base.diagnostics import SpinnerError
from spinner.base.display.output import Output
from spinner.timeline.timeline import Timeline
from spinner_kernel.interrupts import report
from spinner_kernel.output import CellOutput, Ticker
from spinner_kernel.requests import Request, read_request
from spinner_kernel.session import Session


class SpinnerMagics:
    def __init__(self, shell: Any) -> None:
        self.shell = shell
        self._session = Session()
        self._ticker = Ticker()
        #: How many of the scene's cells each of the notebook's has made. Python code may make many.
        self._made_before: dict[str, int] = {}
        self._made_now = 0

    @no_var_expand
    def run_cell(self, line: str, cell: str) -> None:
        """Run a cell of SPINNER. It goes on from the `%%spinner` cells before it.

        SPINNER's own magics work in it, such as `%play`, `%plot`, `%interact` and `%help`.
        """
        if line.strip() and not line.lstrip().startswith("//"):
            raise UsageError("`%%spinner` stands alone on its line. Begin on the next one.")
        # Any thread may send, and ipykernel finds the output's cell by the context.
        context = copy_context()
        output = CellOutput(lambda *message: context.copy().run(self._show, *message), 0)
        name, id = f"cell[{self.shell.displayhook.prompt_count}]", self._next_id()
        with self._ticker.serving(output), self._listening():
            # With the magic's line, so that lines are counted as the editor counts them.
            failure = self._session.execute(f"\n{cell}", name, id, output)
        if failure:
            _raise_plainly(failure)
        for payload in output.payloads:
            self._deliver(payload)

    @no_var_expand
    def scene(self, line: str) -> Result:
        """Give the scene so far as a `spinner.Result`. Keep it with `scene = %spinner`."""
        if line.partition("#")[0].strip():
            raise UsageError("`%spinner` gives the scene. To run SPINNER, use `%%spinner`.")
        results: list[Result] = []
        log = self._session.log

        def run(output: Output) -> Timeline:  # Afresh, so that all it prints is up to date.
            return log.walk.timeline(log.walk.again(log.lineup.cells, output))

        with self._listening():
            failure = self._session.interrupts.attempt(
                lambda: results.append(result_of(log.walk.machine, run))
            )
        if failure:
            _raise_plainly(failure)
        return results[0]

    @contextmanager
    def _listening(self) -> Iterator[None]:
        """Let an interrupt stop SPINNER safely, and then give Python its own handler back."""
        usual = signal.getsignal(signal.SIGINT)
        if usual is None or threading.current_thread() is not threading.main_thread():
            yield
            return
        try:
            self._session.interrupts.listen()
            yield
        finally:
            signal.signal(signal.SIGINT, usual)

    # Following the notebook

    def before_cell(self, info: object = None) -> None:
        self._made_now = 0
        for id in self._request().deleted:
            self._keep(id, 0)

    def after_cell(self, result: object = None) -> None:
        """Take out what a cell made in its last run and not in this one."""
        if id := self._request().id:
            self._keep(id, self._made_now)

    def _keep(self, id: str, count: int) -> None:
        gone = [f"{id} {number}" for number in range(count, self._made_before.pop(id, 0))]
        self._session.log.arrange(None, gone)
        if count:
            self._made_before[id] = count

    def _next_id(self) -> str | None:
        id = self._request().id
        self._made_now += 1
        return id and f"{id} {self._made_now - 1}"

    def _request(self) -> Request:
        request = getattr(self.shell, "parent_header", None) or {}  # A terminal has none.
        return read_request(request.get("metadata") or {})

    # Showing

    def _show(self, kind: str, content: dict[str, Any]) -> None:
        if kind == "stream":
            stream = sys.stdout if content["name"] == "stdout" else sys.stderr
            print(content["text"], end="", file=stream, flush=True)
        else:
            self.shell.display_pub.publish(
                content["data"],
                content["metadata"],
                transient=content.get("transient"),
                update=kind == "update_display_data",
            )

    def _deliver(self, payload: dict[str, Any]) -> None:
        if payload["source"] == "page":
            page(payload["data"]["text/plain"])
        else:
            self.shell.set_next_input(f"%%spinner\n{payload['text']}")


def _raise_plainly(failure: BaseException) -> NoReturn:
    """Fail the cell with the report alone. A fault of ours keeps its traceback."""
    if isinstance(failure, SpinnerError | KeyboardInterrupt):
        vars(failure)["_render_traceback_"] = partial(str.split, report(failure)[1], "\n")
        raise failure.with_traceback(None) from None
    raise failure


def load(shell: Any) -> None:
    magics = SpinnerMagics(shell)
    shell.register_magic_function(magics.run_cell, "cell", "spinner")
    shell.register_magic_function(magics.scene, "line", "spinner")
    shell.events.register("pre_run_cell", magics.before_cell)
    shell.events.register("post_run_cell", magics.after_cell)


def unload(shell: Any) -> None:
    manager = shell.magics_manager
    magics = manager.magics["cell"]["spinner"].__self__
    shell.events.unregister("pre_run_cell", magics.before_cell)
    shell.events.unregister("post_run_cell", magics.after_cell)
    for kind in "line", "cell":
        del manager.magics[kind]["spinner"]
