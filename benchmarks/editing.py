"""Measures the loop of change, look and listen, beside a plot in the stock Python kernel."""

from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from statistics import median

import nbformat

from benchmarks.client import Client

ROOT = Path(__file__).parents[1]
_ROUNDS = 15
PYTHON_SETUP = "import matplotlib.pyplot as plt, numpy as np; t = np.linspace(0, 3, 600)"
PYTHON_PLOT = """
figure, panels = plt.subplots(2, sharex=True, figsize=(8, 2.95), dpi=96, layout="constrained")
for panel, label in zip(panels, ["position (rev)", "speed (rev/s)"]):
    for disc in range(1, 7):
        panel.plot(t, disc * t, label=f"disc {disc}")
    panel.set_ylabel(label)
    panel.grid()
panels[1].set_xlabel("time (s)")
figure.legend(handles=panels[0].lines, loc="outside upper center", ncols=6);
"""
_MOVING = "for (double d := 1; d <= 6; d++) || { seek(d, d * X, 3000); wait(3000); }"
AUTOMATIC_PLOT_TARGET = 0.2


def table() -> Iterator[list[str]]:
    yield ["after an edit", "ours", "Python's plot", "ratio", "target", "output"]
    hour = (ROOT / "benchmarks/scenes/hour.spinner").read_text(encoding="utf-8")
    cases: list[tuple[str, float, list[str], int, str]] = [
        ("a cell with its automatic plot", AUTOMATIC_PLOT_TARGET, ["setup();", _MOVING], 1, "X"),
        ("`%play` of Orrery, with its replay", 1.5, orrery_cells(), 0, "0.35"),
        ("`%play` of the scene *hour*, with its replay", 3, [hour, "%play"], 0, "0.7"),
    ]
    with closing(Client("python3")) as python:
        python.run(PYTHON_SETUP)
        for name, target, texts, edited, number in cases:
            with closing(Client("spinner", ROOT / "notebooks")) as ours:
                run = _editor(ours, texts, edited, number)
                pairs = [(run(n), python.run(PYTHON_PLOT)) for n in range(_ROUNDS)]
                own, theirs = map(median, zip(*pairs, strict=True))
                times = f"{own * 1000:.0f} ms", f"{theirs * 1000:.0f} ms", f"{own / theirs:.2f}"
                yield [name, *times, str(target), f"{ours.bytes_shown / 1000:.0f} kB"]


def orrery_cells() -> list[str]:
    """Return the code of that lesson, down to its `%play`."""
    cells = nbformat.read(ROOT / "notebooks/09-orrery.ipynb", 4).cells
    texts = [cell.source for cell in cells if cell.cell_type == "code"]
    return texts[: texts.index("%play") + 1]


def run_last(client: Client, texts: list[str]) -> float:
    """Return the seconds for the last cell of a page."""
    cells = [{"id": str(n), "kind": "code", "text": text} for n, text in enumerate(texts)]
    return client.run(texts[-1], cells[-1]["id"], spinner={"task": "run", "cells": cells})


def automatic_plot(rounds: int) -> Iterator[tuple[float, float]]:
    """Yield the seconds of a cell with its automatic plot, and those of Python's plot."""
    with closing(Client("python3")) as python, closing(Client("spinner")) as ours:
        python.run(PYTHON_SETUP)
        run = _editor(ours, ["setup();", _MOVING], 1, "X")
        pictures = set()
        for round in range(rounds):
            yield run(round), python.run(PYTHON_PLOT)
            pictures.add(ours.shown[-1]["image/png"])
        if len(pictures) < rounds:
            raise SystemExit("the automatic plot did not follow the edit")


def _editor(client: Client, texts: list[str], edited: int, number: str) -> Callable[[int], float]:
    """Return a function that changes a number in one cell, and times a run of the last."""
    assert number in texts[edited]

    def run(round: int) -> float:
        now = texts.copy()
        now[edited] = texts[edited].replace(number, str((round + 11) / 100))
        return run_last(client, now)

    return run
