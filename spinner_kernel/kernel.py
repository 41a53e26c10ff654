"""Speaks the Jupyter protocol. What a cell does is the session's business."""

from datetime import datetime
from time import time
from typing import Any

from ipykernel._version import kernel_protocol_version, version_info
from ipykernel.kernelbase import Kernel

from spinner import __version__
from spinner.base.background_import import finish_import
from spinner.base.diagnostics import SpinnerError
from spinner_kernel import editor
from spinner_kernel.history import InputHistory
from spinner_kernel.interrupts import error_content
from spinner_kernel.output import CellOutput, Ticker
from spinner_kernel.refreshing import Answer, Deliveries
from spinner_kernel.requests import read_request
from spinner_kernel.session import Failure, Session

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
    #: The comms of an older ipykernel ask for IPython's shell.
    shell = None

    def __init__(self, **settings: Any) -> None:
        for name in "debugpy_stream", "user_ns":  # ipykernel gives them for Python's kernel.
            settings.pop(name, None)
        super().__init__(**settings)  # type: ignore[no-untyped-call]
        self._cells = Session()
        self._history = InputHistory()
        self._ticker = Ticker()
        self.control_handlers["postpone_request"] = self._postpone_request
        self.comm_manager = _comm_manager(self)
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
        **_: object,
    ) -> Reply:
        parent = self.get_parent("shell")  # type: ignore[no-untyped-call]
        count, request = self.execution_count, read_request(parent.get("metadata") or {})
        id = request.id

        def send(kind: str, content: dict[str, Any]) -> None:
            if self.session:
                self.session.send(self.iopub_socket, kind, content, parent)

        if request.page and request.page.task != "run":
            self._cells.interrupts.allow_postponing(parent["header"]["msg_id"])
            with self._ticker.serving(deliveries := Deliveries(send)):
                return self._reply(*self._cells.serve(request.page, id, deliveries.add))

        def show(kind: str, content: dict[str, Any]) -> None:
            if not silent:
                send(kind, content)

        output = CellOutput(show, count)
        with self._ticker.serving(output):
            failure, answer = self._cells.run(code, f"cell[{count}]", request, output)
        if store_history and not silent:
            self._history.add(count, code, output.result)
        reply = self._reply(failure, answer)
        if failure:
            show("error", error_content(failure))
            return reply
        asked = user_expressions if isinstance(user_expressions, dict) else {}
        values = {key: self._cells.value_after(id, str(text)) for key, text in asked.items()}
        return reply | {"payload": output.payloads, "user_expressions": values}

    def _reply(self, failure: Failure, answer: Answer) -> Reply:
        reply: Reply = {"execution_count": self.execution_count, "spinner": answer}
        if failure is None:
            return reply | {"status": "ok", "payload": [], "user_expressions": {}}
        if not isinstance(failure, SpinnerError | KeyboardInterrupt):
            self.log.error("A cell met a fault in spinner-kernel", exc_info=failure)
        return reply | {"status": "error", **error_content(failure)}

    async def interrupt_request(self, stream: Any, ident: Any, parent: Any) -> None:
        """Ours, because ipykernel's refuses Windows."""
        date = parent["header"].get("date")
        self._cells.interrupts.interrupt(date.timestamp() if isinstance(date, datetime) else time())
        if self.session:
            self.session.send(stream, "interrupt_reply", {"status": "ok"}, parent, ident=ident)

    async def _postpone_request(self, stream: Any, ident: Any, parent: Any) -> None:
        self._cells.interrupts.postpone(str(parent["content"].get("request")))
        if self.session:
            self.session.send(stream, "postpone_reply", {"status": "ok"}, parent, ident=ident)

    async def do_debug_request(self, msg: Any) -> Reply:
        return {
            "type": "response",
            "request_seq": msg.get("seq", 0),
            "command": msg.get("command", ""),
            "success": False,
            "message": "SPINNER has no debugger.",
            "status": "error",
            "ename": "NotImplementedError",
            "evalue": "SPINNER has no debugger.",
            "traceback": [],
        }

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


def _comm_manager(kernel: Kernel) -> Any:
    if version_info < (6, 19):  # Widgets then use ipykernel's own comms.
        from ipykernel.comm import CommManager

        return CommManager(parent=kernel, kernel=kernel)
    import comm

    return comm.get_comm_manager()


def _widget_class() -> Any:
    finish_import("ipywidgets")  # Not at start-up: most notebooks never need it.
    from ipywidgets import Widget

    return Widget


def _open_widget(channel: object, message: object) -> None:
    _widget_class().handle_comm_opened(channel, message)


def _open_widget_control(channel: object, message: object) -> None:
    _widget_class().handle_control_comm_opened(channel, message)
