"""Measures the kernel through a Jupyter client, beside the stock Python kernel."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from statistics import median

from benchmarks.client import Client, megabytes_of

_FIRST_CELL = "%autoplot off\nsetup();"
_SMALL_CELL = "seek(1, getPosition(1) + 1, 100); wait(100);"
_ROUNDS = 7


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
        ours.run("%play")
        yield [
            "peak memory with that and its `%play`",
            f"{ours.megabytes('VmHWM'):.0f} MB",
            "",
            "",
        ]
    yield ["memory of a JupyterLab server at its start", f"{_server_megabytes():.0f} MB", "", ""]


def _server_megabytes() -> float:
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        next(line for line in server.stderr or () if "is running at" in line)
        megabytes = megabytes_of(server.pid, "VmRSS")
        server.terminate()
        server.communicate()
    return megabytes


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
