"""nbval checks the course's outputs. This checks its exercises, in a notebook with an order."""

import re
import shutil

import nbformat
import pytest

from support import ROOT, cli

NOTEBOOKS = sorted(ROOT.glob("notebooks/0*.ipynb"))
BLANK = "// Your lines go here."

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


@each_notebook
def test_each_exercise_fails_as_given_and_passes_with_its_solution(path, notebook, folder):
    shutil.copy(path.with_name("moves.spinner"), folder)
    cells = nbformat.read(path, 4).cells
    order, solved = [cell.id for cell in cells], 0
    for cell, following in zip(cells, [*cells[1:], None], strict=True):
        if cell.cell_type != "code" or cell.source.startswith("%play"):
            continue
        if BLANK in cell.source:
            assert "error[E507]" in notebook.fails(cell.source, cell.id, order=order)
            (solution,) = re.findall(r"(?s)<details>.*```spinner\n(.*)```", following.source)
            answer = notebook.ok(cell.source.replace(BLANK, solution), cell.id, order=order)
            assert answer.out.startswith("Well done!")
            solved += 1
        elif cell.metadata.get("tags"):
            assert "error[E505]" in notebook.fails(cell.source, cell.id, order=order)
        else:
            notebook.ok(cell.source, cell.id, order=order)
    assert solved


@each_notebook
def test_a_notebook_is_small_and_compiles_with_a_warning_for_what_is_unsolved(path):
    assert path.stat().st_size < 1_000_000
    finished = cli("compile", path)
    assert finished.status == 0
    assert "left out, as its cell is tagged raises-exception: assertion failed" in finished.err
