"""Speaks the Jupyter protocol. What a cell does is the session's business."""

from typing import Any

import comm
from ipykernel._version import kernel_protocol_version
from ipykernel.kernelbase import Kernel

from spinner import __version__
from spinner.base.background_import import finish_import
from spinner.base.diagnostics import SpinnerError
from spinner_kernel import editor
from spinner_kernel.history import History
from spinner_kernel.interrupts import report
from spinner_kernel.output import CellOutput, Ticker
from spinner_kernel.session import Session

Reply = dict[str, Any]


class SpinnerKernel(Kernel):
    implementation = "spinner-kernel"
    implementation_version = __version__
    banner = f"SPINNER {__version__}. Try `createDiscs(6); seek(1, 2, 1000); wait(1000);` or %help."
    language_info: dict[str, object] = {  # noqa: RUF012 - the base class declares it so
        "name": "spinner",
        "version": __version__,
        "mimetype": "text/x-spinner",
        "file_extension": ".spinner",
        "pygments_lexer": "spinner",
    }

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)  # type: ignore[no-untyped-call]
        self._cells = Session()
        self._history = History()
        self._ticker = Ticker()
        self.comm_manager = comm.get_comm_manager()
        for kind in "comm_open", "comm_msg", "comm_close":
            self.shell_handlers[kind] = getattr(self.comm_manager, kind)
        self.comm_manager.register_target("jupyter.widget", _open_widget)
        self.comm_manager.register_target("jupyter.widget.control", _open_widget_control)

    @property
    def kernel_info(self) -> Reply:
        # The base class would import the Python debugger, which is slow and prints warnings.
        return {
            "protocol_version": kernel_protocol_version,
            "implementation": self.implementation,
            "implementation_version": self.implementation_version,
            "language_info": self.language_info,
            "banner": self.banner,
            "help_links": [],
            "supported_features": [],  # Code on a subshell's thread could not be interrupted.
        }

    def pre_handler_hook(self) -> None:
        self._cells.interrupts.listen()

    def post_handler_hook(self) -> None:
        """Keep the handler, which does nothing between requests."""

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: object = None,
        allow_stdin: bool = False,
        *,
        cell_meta: dict[str, Any] | None = None,
        cell_id: object = None,
    ) -> Reply:
        parent = self.get_parent("shell")  # type: ignore[no-untyped-call]
        count, meta = self.execution_count, cell_meta or {}

        def send(kind: str, content: dict[str, Any]) -> None:
            if self.session and not silent:
                self.session.send(self.iopub_socket, kind, content, parent)

        self._cells.scene.arrange(_ids(meta.get("cellOrder")), _ids(meta.get("deletedCells")) or ())
        output = CellOutput(send, count)
        with self._ticker.serving(output):
            failure = self._cells.execute(code, f"cell[{count}]", _cell_id(cell_id, meta), output)
        if store_history and not silent:
            self._history.add(count, code, output.result)
        if failure is None:
            reply = {"status": "ok", "payload": output.payloads, "user_expressions": {}}
            return {**reply, "execution_count": count}
        if not isinstance(failure, SpinnerError | KeyboardInterrupt):
            self.log.error("A cell met a fault in spinner-kernel", exc_info=failure)
        name, text = report(failure)
        lines = text.split("\n")
        content = {"ename": name, "evalue": lines[0], "traceback": lines}
        send("error", content)
        return {"status": "error", "execution_count": count, **content}

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        start, matches = editor.complete(code[:cursor_pos], code, self._cells.known_names())
        place = {"cursor_start": start, "cursor_end": cursor_pos}
        types = [
            {"start": start, "end": cursor_pos, "text": text, "type": kind}
            for text, kind in matches.items()
        ]
        metadata = {"_jupyter_types_experimental": types}
        return {"status": "ok", "matches": list(matches), "metadata": metadata, **place}

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: object = ()
    ) -> Reply:
        text = editor.inspect(code, cursor_pos, self._cells.known_names())
        data = {"text/plain": text} if text else {}
        return {"status": "ok", "found": bool(text), "data": data, "metadata": {}}

    async def do_is_complete(self, code: str) -> Reply:
        return editor.completeness(code)

    async def do_history(self, hist_access_type: str, *_: object, **request: Any) -> Reply:
        return {"status": "ok", "history": self._history.find(hist_access_type, request)}


def _ids(value: object) -> list[str] | None:
    return [each for each in value if isinstance(each, str)] if isinstance(value, list) else None


def _cell_id(given: object, meta: dict[str, Any]) -> str | None:
    colab = meta.get("colab")
    id = given or (isinstance(colab, dict) and colab.get("cell_id"))
    return id if id and isinstance(id, str) else None


def _widget_class() -> Any:
    finish_import("ipywidgets")  # Not at start-up: most notebooks never need it.
    from ipywidgets import Widget

    return Widget


def _open_widget(channel: object, message: object) -> None:
    _widget_class().handle_comm_opened(channel, message)


def _open_widget_control(channel: object, message: object) -> None:
    _widget_class().handle_control_comm_opened(channel, message)
