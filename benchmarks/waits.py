"""Measures the waits after an edit, each as a multiple of a wait that users know."""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks import editing, in_lab, looking
from benchmarks.measure import SPINNER, measure
from support.lab import write_notebook


class Wait(NamedTuple):
    what: str
    peer: str
    target: float
    rounds: int
    #: For each of so many rounds, yields our seconds and the peer's.
    race: Callable[[int], Iterator[tuple[float, float]]]


def _compile_one_line(rounds: int) -> Iterator[tuple[float, float]]:
    line = "setup(); seek(1, 1, 1000); wait(1000);"
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "line.ipynb"), Path(folder, "line.spinner")
        write_notebook(paths[0], [line])
        paths[1].write_text(line, encoding="utf-8")
        for _ in range(rounds):
            notebook, program = (measure([SPINNER, "compile", path]) for path in paths)
            if notebook.output != program.output:
                raise SystemExit("the notebook and the program give different scripts")
            yield notebook.seconds, program.seconds


WAITS = {
    "stage": Wait(
        "Orrery's first cell is edited and run, until the panel has the new stage",
        "Python's cell with a two-panel plot",
        target=1,
        rounds=15,
        race=partial(in_lab.orrery, "stage"),
    ),
    "outputs": Wait(
        "Orrery's first cell is edited and run, until no output is dimmed",
        "Python's cell with a two-panel plot",
        target=3,
        rounds=15,
        race=partial(in_lab.orrery, "outputs"),
    ),
    "values": Wait(
        f"the first of {in_lab.CELLS} small cells is edited and run, until all values are new",
        "Python's Run All of such cells",
        target=0.5,
        rounds=5,
        race=partial(in_lab.small_cells, in_lab.RUN_CELL),
    ),
    "run-all": Wait(
        f"Run All of {in_lab.CELLS} small cells",
        "Python's Run All of such cells",
        target=1.2,
        rounds=5,
        race=partial(in_lab.small_cells, in_lab.RUN_ALL),
    ),
    "plot": Wait(
        "a cell with its automatic plot, through a client",
        "Python's plot",
        target=editing.AUTOMATIC_PLOT_TARGET,
        rounds=15,
        race=editing.automatic_plot,
    ),
    "vars": Wait(
        "`%vars --at` in the middle of Orrery, through a client",
        "Python's plot",
        target=1,
        rounds=15,
        race=looking.variables_at,
    ),
    "trace": Wait(
        "`%trace` of the scene *compute*, through a client",
        "that scene's own cell",
        target=5,
        rounds=15,
        race=looking.trace_of_compute,
    ),
    "compile": Wait(
        "`spinner compile` of a one-line notebook",
        "the same line as a program",
        target=2,
        rounds=15,
        race=_compile_one_line,
    ),
}


def table(only: str | None, rounds: int | None) -> Iterator[list[str]]:
    yield ["wait", "ours", "compared with", "ratio", "target"]
    for wait in [WAITS[only]] if only else WAITS.values():
        ours, theirs = map(median, zip(*wait.race(rounds or wait.rounds), strict=True))
        peer = f"{wait.peer}: {_time(theirs)}"
        yield [wait.what, _time(ours), peer, f"{ours / theirs:.2f}", str(wait.target)]


def _time(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.2f} s"
