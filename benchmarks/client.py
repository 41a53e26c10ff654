"""A Jupyter client that times a kernel's answers."""

import json
import re
import subprocess
import time
from pathlib import Path
from typing import Any

from jupyter_client.manager import KernelManager


class Client:
    def __init__(self, name: str, folder: Path = Path()) -> None:
        start = time.perf_counter()
        self._manager: Any = KernelManager(kernel_name=name)
        self._manager.start_kernel(stderr=subprocess.DEVNULL, cwd=folder)
        self._client = self._manager.client()
        self._client.start_channels()
        self._client.kernel_info(reply=True, timeout=60)
        self.seconds_to_start = time.perf_counter() - start
        self._client.wait_for_ready()
        #: What the last cell displayed.
        self.shown: list[dict[str, Any]] = []

    @property
    def bytes_shown(self) -> int:
        """The size of that, as a notebook stores it."""
        return len(json.dumps(self.shown))

    def run(self, code: str, id: str = "", **more: object) -> float:
        """Return the seconds until the cell's reply and all its output have come."""
        start = time.perf_counter()
        metadata = {"cellId": id, **more}
        content = {"code": code, "silent": False}
        request = self._client.session.msg("execute_request", content, metadata=metadata)
        self._client.shell_channel.send(request)
        reply = _answer(request, self._client.shell_channel)
        if reply["status"] != "ok":
            raise SystemExit(reply)
        shown = []
        while True:
            content = _answer(request, self._client.iopub_channel)
            if content.get("execution_state") == "idle":
                break
            shown.append(content.get("data", {}))
        self.shown = shown
        return time.perf_counter() - start

    def megabytes(self, field: str = "VmRSS") -> float:
        return megabytes_of(self._manager.provisioner.pid, field)

    def close(self) -> None:
        self._client.stop_channels()
        self._manager.shutdown_kernel(now=True)


def _answer(request: Any, channel: Any) -> Any:
    """Return the next content for this request. A slow start leaves some for earlier ones."""
    while True:
        message = channel.get_msg(timeout=600)
        if message["parent_header"].get("msg_id") == request["msg_id"]:
            return message["content"]


def megabytes_of(process: int, field: str) -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(re.findall(rf"{field}:\s*(\d+)", status)[0]) / 1024
