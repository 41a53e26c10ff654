"""Races a SPINNER notebook against a Python one, in one JupyterLab and one Chromium."""

import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

import nbformat
from playwright.sync_api import sync_playwright

from benchmarks.editing import PYTHON_PLOT, PYTHON_SETUP
from support.lab import BROWSER_FLAGS, LabNotebook, lab_server, write_notebook
from support.processes import PATIENCE

CELLS = 500
RUN_CELL, RUN_ALL = "notebook:run-cell", "notebook:run-all-cells"

_COURSE = Path(__file__).parents[1] / "notebooks"
_STOPWATCH = Path(__file__).with_name("stopwatch.js")
_STAGE_LENGTH = ".spinner-stage-host .length"

Until = Literal["stage", "outputs"]


def orrery(until: Until, rounds: int) -> Iterator[tuple[float, float]]:
    """Edit the length of a rest at Orrery's start, which changes the stage and every plot."""
    cells = _orrery_after_a_rest()
    first = next(index for index, cell in enumerate(cells) if cell.cell_type == "code")
    with _notebooks(cells, [PYTHON_SETUP, PYTHON_PLOT]) as (ours, python):
        ours.page.locator(".spinner-stage-button").click()
        length = _stage_seconds(ours)
        _settle(ours)
        for rest in range(1, rounds + 1):
            ours.edit(first, cells[first].source.replace("REST := 0", f"REST := {rest * 1000}"))
            own = _time(ours, RUN_CELL, until)
            _check(round(_stage_seconds(ours) - length, 1) == rest, "the stage has another length")
            refreshed = _shown(ours)
            _run_all(ours)
            _check(refreshed == _shown(ours), "Run All gives other outputs than the refresh")
            python.edit(1, PYTHON_PLOT.replace("disc * t", f"disc * t + {rest}"))
            theirs = _time(python, RUN_CELL)
            _check("image/png" in _shown(python)[0], "Python has drawn no plot")
            yield own, theirs


def _orrery_after_a_rest() -> list[Any]:
    cells = nbformat.read(_COURSE / "09-orrery.ipynb", 4).cells
    first, helpers, waking, *_ = (cell for cell in cells if cell.cell_type == "code")
    assert "seconds * 1000" in helpers.source
    first.source += "\ndouble REST := 0;"
    helpers.source = helpers.source.replace("seconds * 1000", "seconds * 1000 + REST")
    waking.source = f"wait(REST);\n{waking.source}"
    # An export is never refreshed, so it would stay dimmed.
    return [cell for cell in cells if not cell.source.startswith("%export")]


def small_cells(command: str, rounds: int) -> Iterator[tuple[float, float]]:
    """Edit the first of many cells that count up. Ours get the command, and Python's Run All."""
    own_first, their_first = "double x := {};\nx", "x = {}\nx"
    own_cells = [own_first.format(0), *["x := x + 1;\nx"] * (CELLS - 1)]
    their_cells = [their_first.format(0), *["x = x + 1\nx"] * (CELLS - 1)]
    with _notebooks(own_cells, their_cells) as (ours, python):
        for start in range(CELLS, CELLS * (rounds + 1), CELLS):
            ours.edit(0, own_first.format(start))
            own = _time(ours, command)
            python.edit(0, their_first.format(start))
            theirs = _time(python, RUN_ALL)
            values = [{"text/plain": str(start + number)} for number in range(CELLS)]
            _check(_shown(ours) == _shown(python) == values, "a cell shows a wrong value")
            yield own, theirs


@contextmanager
def _notebooks(own_cells: Sequence[Any], python_cells: Sequence[Any]) -> Iterator[list[Any]]:
    """Yield the two notebooks, each on a page of its own, after a Run All."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        raise SystemExit("the waits in JupyterLab need `chromium` on the PATH")
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        shutil.copy(_COURSE / "moves.spinner", folder)
        write_notebook(folder / "ours.ipynb", own_cells)
        write_notebook(folder / "python.ipynb", python_cells, "python3", "python")
        with (
            lab_server(folder, folder) as address_of,
            playwright.chromium.launch(executable_path=program, args=BROWSER_FLAGS) as browser,
        ):
            notebooks = []
            for file in "ours.ipynb", "python.ipynb":
                page = browser.new_page(viewport={"width": 1600, "height": 1000})
                page.set_default_timeout(PATIENCE * 1000)
                page.add_init_script(path=_STOPWATCH)
                notebooks.append(LabNotebook(page, address_of(file)))
                _run_all(notebooks[-1])
            yield notebooks


def _time(notebook: Any, command: str, until: Until = "outputs") -> float:
    _settle(notebook)
    milliseconds = notebook.evaluate(f"await stopwatch.time(panel, '{command}', '{until}')")
    _settle(notebook)
    return float(milliseconds) / 1000


def _run_all(notebook: Any) -> None:
    notebook.run_all()
    _settle(notebook)


def _settle(notebook: Any) -> None:
    notebook.evaluate("await stopwatch.settle(panel)")


def _shown(notebook: Any) -> list[dict[str, str]]:
    """Return the text and the picture of each output that has them."""
    bundles = [output["data"] for output in notebook.outputs() if "data" in output]
    kinds = "text/plain", "image/png"
    return [{kind: data[kind] for kind in kinds if kind in data} for data in bundles]


def _stage_seconds(notebook: Any) -> float:
    minutes, seconds = re.findall(r"[\d.]+", notebook.page.locator(_STAGE_LENGTH).text_content())
    return 60 * int(minutes) + float(seconds)


def _check(is_right: bool, fault: str) -> None:
    if not is_right:
        raise SystemExit(fault)
