"""Measures the magics that look inside a scene by running it again."""

from collections.abc import Iterator
from contextlib import closing

from benchmarks.client import Client
from benchmarks.editing import PYTHON_PLOT, PYTHON_SETUP, ROOT, orrery_cells, run_last

_MIDDLE_OF_ORRERY = "1:30"


def variables_at(rounds: int) -> Iterator[tuple[float, float]]:
    """Yield the seconds of `%vars --at` in the middle of Orrery, and those of Python's plot."""
    cells = [*orrery_cells(), f"%vars --at {_MIDDLE_OF_ORRERY}"]
    with (
        closing(Client("python3")) as python,
        closing(Client("spinner", ROOT / "notebooks")) as ours,
    ):
        python.run(PYTHON_SETUP)
        run_last(ours, cells)
        for _ in range(rounds):
            yield run_last(ours, cells), python.run(PYTHON_PLOT)
            if f"Branches at {_MIDDLE_OF_ORRERY}" not in str(ours.shown):
                raise SystemExit("`%vars --at` shows no branches")


def trace_of_compute(rounds: int) -> Iterator[tuple[float, float]]:
    """Yield the seconds of `%trace` below the scene *compute*, and those of that scene's cell."""
    compute = (ROOT / "benchmarks/scenes/compute.spinner").read_text(encoding="utf-8")
    with closing(Client("spinner")) as ours:
        for _ in range(rounds):
            ordinary = run_last(ours, [compute])
            yield run_last(ours, [compute, "%trace"]), ordinary
            if "i := 1000001" not in str(ours.shown):
                raise SystemExit("the trace does not reach the last round")
