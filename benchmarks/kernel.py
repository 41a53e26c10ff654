"""Measures the kernel through a Jupyter client, beside the stock Python kernel."""

import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from statistics import median
from typing import Any

from jupyter_client.manager import KernelManager

_FIRST_CELL = "%autoplot off\nsetup();"
_SMALL_CELL = "seek(1, getPosition(1) + 1, 100); wait(100);"
_ROUNDS = 7


class Client:
    def __init__(self, name: str) -> None:
        start = time.perf_counter()
        self._manager: Any = KernelManager(kernel_name=name)
        self._manager.start_kernel(stderr=subprocess.DEVNULL)
        self._client = self._manager.client()
        self._client.start_channels()
        self._client.kernel_info(reply=True, timeout=60)
        self.seconds_to_start = time.perf_counter() - start
        self._client.wait_for_ready()

    def run(self, code: str, id: str = "") -> float:
        """Return the seconds until the cell's reply and all its output have come."""
        start = time.perf_counter()
        metadata = {"cellId": id}
        content = {"code": code, "silent": False}
        self._client.shell_channel.send(
            self._client.session.msg("execute_request", content, metadata=metadata)
        )
        reply = self._client.get_shell_msg(timeout=600)["content"]
        if reply["status"] != "ok":
            raise SystemExit(reply)
        while self._client.get_iopub_msg(timeout=60)["content"].get("execution_state") != "idle":
            pass
        return time.perf_counter() - start

    def megabytes(self, field: str = "VmRSS") -> float:
        return _megabytes(self._manager.provisioner.pid, field)

    def close(self) -> None:
        self._client.stop_channels()
        self._manager.shutdown_kernel(now=True)


def table() -> Iterator[list[str]]:
    yield ["measure", "ours", "compared with", "ratio"]
    starts: dict[str, list[float]] = {"spinner": [], "python3": []}
    for name in list(starts) * _ROUNDS:
        with closing(Client(name)) as client:
            starts[name].append(client.seconds_to_start)
    yield _times("kernel start", min(starts["spinner"]), min(starts["python3"]), "Python's")
    with closing(Client("spinner")) as ours, closing(Client("python3")) as python:
        idle, python_idle = ours.megabytes(), python.megabytes()
        ours.run(_FIRST_CELL)
        pairs = [(ours.run(_SMALL_CELL, "a"), python.run("x = 1 + 1")) for _ in range(300)]
        alone, theirs = map(median, zip(*pairs, strict=True))
        yield _times("a small cell, `%autoplot off`", alone, theirs, "Python's `x = 1 + 1`")
        for number in range(198):
            ours.run(_SMALL_CELL, str(number))
        last = median(ours.run(_SMALL_CELL, "last") for _ in range(300))
        yield _times("the last of 200 cells, run again", last, alone, "that cell alone")
        yield [
            "idle memory",
            f"{idle:.0f} MB",
            f"Python's: {python_idle:.0f} MB",
            f"{idle / python_idle:.2f}",
        ]
        hour = Path(__file__).with_name("scenes").joinpath("hour.spinner").read_text()
        ours.run(f"%reset\ndouble RATE := 1; {hour}")
        preview = min(ours.run("%interact RATE", "sliders") for _ in range(_ROUNDS))
        yield [
            "`%interact` on the scene *hour*: two replays and a plot",
            f"{preview:.2f} s",
            "",
            "",
        ]
        ours.run("%play --to 3:00")
        yield [
            "peak memory with that and three minutes of `%play`",
            f"{ours.megabytes('VmHWM'):.0f} MB",
            "",
            "",
        ]
    yield ["memory of a JupyterLab server at its start", f"{_server_megabytes():.0f} MB", "", ""]


def _server_megabytes() -> float:
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        next(line for line in server.stderr or () if "is running at" in line)
        megabytes = _megabytes(server.pid, "VmRSS")
        server.terminate()
        server.communicate()
    return megabytes


def _megabytes(process: int, field: str) -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(re.findall(rf"{field}:\s*(\d+)", status)[0]) / 1024


def run_cells(count: int) -> tuple[tuple[float, float], tuple[float, float]]:
    """Return the seconds and megabytes of a notebook of `count` cells, and of ten times as many.

    The long one takes turns with ten short ones, cell by cell, so that noise hits both alike.
    """
    short_seconds = long_seconds = 0.0
    with closing(Client("spinner")) as long:
        long.run(_FIRST_CELL)
        for part in range(10):
            with closing(Client("spinner")) as short:
                short.run(_FIRST_CELL)
                for number in range(count):
                    short_seconds += short.run(_SMALL_CELL, str(number))
                    long_seconds += long.run(_SMALL_CELL, f"{part}.{number}")
                short_megabytes = short.megabytes()
        return (short_seconds / 10, short_megabytes), (long_seconds, long.megabytes())


def _times(what: str, ours: float, other: float, name: str) -> list[str]:
    return [what, f"{ours * 1000:.3g} ms", f"{name}: {other * 1000:.3g} ms", f"{ours / other:.2f}"]
