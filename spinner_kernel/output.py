"""What one cell shows: text in batches, displays, and progress while it takes long."""

import threading
import time
import uuid
from base64 import b64encode
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import Any

from spinner.diagnostics import Diagnostic
from spinner.units import format_time

#: Sends a message, given its type and its content.
Send = Callable[[str, dict[str, Any]], None]
#: One output in several forms, by media type.
Bundle = dict[str, Any]

#: The server drops text that comes faster than 1 MB a second, and browsers choke on long outputs.
_MOST_CHARACTERS = 500_000
_MOST_LINES = 10_000
_TICK_SECONDS = 0.1
_PATIENCE_SECONDS = 1.0
_BAR_WIDTH = 24


class Output:
    """Any thread may call it. `clock` gives the scene's time, for progress."""

    def __init__(self, send: Send, count: int, clock: Callable[[], object]) -> None:
        #: What goes with the reply: pages of help, and text for the next cell.
        self.payloads: list[dict[str, Any]] = []
        self.result: str | None = None
        self._send = send
        self._count = count
        self._clock = clock
        self._lock = threading.RLock()
        self._unsent: deque[tuple[str, str]] = deque()
        self._characters = self._lines = self._left_out = 0
        self._began = time.monotonic()
        self._is_closed = False
        self._done: float | None = None
        self._progress_id: str | None = None
        self._progress_text = ""

    def print(self, line: str, stream: str = "stdout") -> None:
        """Show a line from the program, unless it has said too much already."""
        self._lines += 1
        self._characters += len(line)
        if self._lines > _MOST_LINES or self._characters > _MOST_CHARACTERS:
            self._left_out += 1
        else:
            self.tell(line, stream)

    def tell(self, text: str, stream: str = "stdout") -> None:
        self._unsent.append((stream, text + "\n"))

    def warn(self, warnings: Iterable[Diagnostic]) -> None:
        for warning in warnings:
            self.tell(warning.render(), "stderr")

    def display(self, bundle: Bundle) -> None:
        self._publish("display_data", {"data": bundle, "metadata": {}})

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
                if time.monotonic() - self._began > _PATIENCE_SECONDS:
                    self._show_progress(self._describe_progress())

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            if self._left_out:
                self.tell(f"… and {self._left_out:,} more lines, which are not shown", "stderr")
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

    def _describe_progress(self) -> str:
        if self._done is not None and self._done < 1:
            bar = "█" * round(self._done * _BAR_WIDTH)
            return f"Rendering {bar:░<{_BAR_WIDTH}} {self._done:.0%}"
        now = self._clock()  # During a look-ahead this is a stand-in, not a time.
        return (
            f"Working, at scene time {format_time(now)}"
            if isinstance(now, int)
            else self._progress_text
        )

    def _show_progress(self, text: str) -> None:
        if text == self._progress_text:
            return
        self._progress_text = text
        is_first = not self._progress_id
        self._progress_id = self._progress_id or uuid.uuid4().hex
        content = {"data": {}, "metadata": {}, "transient": {"display_id": self._progress_id}}
        if (
            is_first
        ):  # It starts empty, so that a checker such as nbval sees the same on any machine.
            self._send("display_data", content)
        self._send("update_display_data", content | {"data": {"text/plain": text} if text else {}})


class Ticker:
    """The thread that keeps a running cell's output flowing."""

    def __init__(self) -> None:
        self._output: Output | None = None
        self._has_output = threading.Event()
        threading.Thread(target=self._run, daemon=True).start()

    @contextmanager
    def serving(self, output: Output) -> Iterator[None]:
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


def picture(png: bytes, description: str) -> Bundle:
    return {"image/png": b64encode(png).decode(), "text/plain": description}
