"""What one cell shows: text in batches, displays, and progress while it takes long."""

import threading
import time
import uuid
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import Any, Protocol, cast

from spinner.base.diagnostics import Diagnostic
from spinner.base.display.output import Bundle, Lasting, Output, metadata_of, unchecked
from spinner.base.source import shorten
from spinner.base.units import format_time
from spinner.engine.machine import Machine
from spinner_kernel.interrupts import Interrupts, report

#: Sends a message, given its type and its content.
Send = Callable[[str, dict[str, Any]], None]

#: The server drops text that comes faster than 1 MB a second, and browsers choke on long outputs.
_MOST_CHARACTERS = 500_000
_MOST_LINES = 10_000
_TICK_SECONDS = 0.1
_PATIENCE_SECONDS = 1.0
_SUSPICION_SECONDS = 3.0
_BAR_WIDTH = 24


class CellOutput(Output):
    """Any thread may call it."""

    shows_views = True
    #: Whether the page shows the old output until this one is whole.
    is_refresh = False

    def __init__(self, send: Send, count: int | None) -> None:
        self.switches = {}
        self.interrupts = Interrupts()
        #: Where the cell runs, for progress.
        self.machine: Machine | None = None
        #: What to call before a widget's work, since the kernel may have served another notebook.
        self.before_attempt: Callable[[], None] = lambda: None
        #: What to call when this output is replaced.
        self.closers: list[Callable[[], None]] = []
        #: What `lasting` gave for this output, and for the one that it refreshes.
        self.kept: dict[object, Any] = {}
        self.inherited: dict[object, Any] = {}
        #: What goes with the reply: pages of help, and text for the next cell.
        self.payloads: list[dict[str, Any]] = []
        self.result: str | None = None
        self._send = send
        self._count = count
        self._lock = threading.RLock()
        self._unsent: deque[tuple[str, str]] = deque()
        self._characters = self._lines = self._left_out = 0
        self._began = time.monotonic()
        self._is_closed = False
        self._done: float | None = None
        self._progress_id: str | None = None
        self._progress_text = ""

    def print(self, line: str) -> None:
        self._add_capped("stdout", line)

    def warn(self, warning: Diagnostic) -> None:
        self._add_capped("stderr", warning.render())

    def tell(self, text: str) -> None:
        self._add("stdout", text)

    def _add_capped(self, stream: str, text: str) -> None:
        self._lines += 1
        self._characters += len(text)
        if self._lines > _MOST_LINES or self._characters > _MOST_CHARACTERS:
            self._left_out += 1
        else:
            self._add(stream, text)

    def _add(self, stream: str, text: str) -> None:
        self._unsent.append((stream, text + "\n"))

    def show_help(self, text: str) -> None:
        page = unchecked({"text/plain": text})  # JupyterLab stores it as an output.
        self.payloads.append({"source": "page", "data": page, "start": 0})

    def fill_next_cell(self, text: str) -> None:
        self.payloads.append({"source": "set_next_input", "text": text, "replace": False})

    def when_replaced(self, close: Callable[[], None]) -> None:
        self.closers.append(close)

    def lasting(self, key: object, make: Callable[[], Lasting]) -> Lasting:
        key = key, len(self.kept)
        self.kept[key] = self.inherited.pop(key, None) or make()
        return cast(Lasting, self.kept[key])

    def attempt(self, work: Callable[[], None]) -> str:
        self.before_attempt()
        failure = self.interrupts.attempt(work)
        return report(failure)[1] if failure else ""

    def display(self, bundle: Bundle) -> None:
        self._publish("display_data", {"data": bundle, "metadata": metadata_of(bundle)})

    def show_value(self, text: str) -> None:
        self.result = text
        content = {"data": {"text/plain": text}, "metadata": {}, "execution_count": self._count}
        self._publish("execute_result", content)

    def set_progress(self, done: float) -> None:
        self._done = done

    def tick(self) -> None:
        with self._lock:
            if not self._is_closed:
                self._flush()
                if (seconds := time.monotonic() - self._began) > _PATIENCE_SECONDS:
                    self._show_progress(self._describe_progress(seconds))

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            if self._left_out:
                self._add("stderr", f"… and {self._left_out:,} more lines, which are not shown")
            self._flush()
            self._show_progress("")

    def _publish(self, kind: str, content: dict[str, Any]) -> None:
        with self._lock:
            self._flush()
            self._send(kind, content)

    def _flush(self) -> None:
        batch = [self._unsent.popleft() for _ in range(len(self._unsent))]
        for name, texts in groupby(batch, key=lambda each: each[0]):
            self._send("stream", {"name": name, "text": "".join(text for _, text in texts)})

    def _describe_progress(self, seconds: float) -> str:
        if self._done is not None and self._done < 1:
            bar = "█" * round(self._done * _BAR_WIDTH)
            return f"Rendering {bar:░<{_BAR_WIDTH}} {self._done:.0%}"
        now: object = self.machine and self.machine.simulator.now
        if not isinstance(now, int):  # During a look-ahead it is a symbol, not a time.
            return self._progress_text
        text = f"Working, at scene time {format_time(now)}"
        if seconds > _SUSPICION_SECONDS and self.machine and (loop := self.machine.running_loop()):
            text += (
                f", in the loop at {loop.where}: {shorten(loop.text)}\n"
                "If it never ends, stop it with the ■ button, or with Interrupt in the Kernel menu."
            )
        return text

    def _show_progress(self, text: str) -> None:
        if text == self._progress_text:
            return
        self._progress_text = text
        is_first = not self._progress_id
        self._progress_id = self._progress_id or uuid.uuid4().hex
        content = {"data": {}, "metadata": {}, "transient": {"display_id": self._progress_id}}
        # It starts empty, so that a checker such as nbval sees the same on any machine.
        if is_first:
            self._send("display_data", content)
        self._send("update_display_data", content | {"data": {"text/plain": text} if text else {}})


class _Flowing(Protocol):
    def tick(self) -> None: ...

    def close(self) -> None: ...


class Ticker:
    """The thread that keeps a running cell's output flowing."""

    def __init__(self) -> None:
        self._output: _Flowing | None = None
        self._has_output = threading.Event()
        threading.Thread(target=self._run, daemon=True).start()

    @contextmanager
    def serving(self, output: _Flowing) -> Iterator[None]:
        self._output = output
        self._has_output.set()
        try:
            yield
        finally:
            self._has_output.clear()
            output.close()

    def _run(self) -> None:
        while self._has_output.wait():
            time.sleep(_TICK_SECONDS)
            if self._output:
                self._output.tick()
