"""nbval checks the lesson's outputs. This checks its exercise."""

import re

import nbformat

from support import ROOT

BLANK = "// Your lines go here."


def test_the_exercise_fails_as_given_and_passes_with_its_solution(notebook):
    cells = nbformat.read(ROOT / "notebooks" / "10-empath.ipynb", 4).cells
    (index,) = [n for n, cell in enumerate(cells) if BLANK in cell.source]
    preparation, exercise, answer = (cell.source for cell in cells[index - 1 : index + 2])
    (solution,) = re.findall(r"(?s)```empath\n(.*)```", answer)
    notebook.ok(preparation)
    assert "error[E507]" in notebook.fails(exercise)
    assert "error[E507]" in notebook.fails(exercise.replace(BLANK, solution.partition("\n")[0]))
    assert "Well done!" in notebook.ok(exercise.replace(BLANK, solution)).out
