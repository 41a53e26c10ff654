"""Makes lessons and submissions, and reads their marks."""

import csv
import io
import re
from pathlib import Path

import nbformat

from support import ROOT, cli

BLANK = "// Your lines go here."
METADATA = {"kernelspec": {"name": "spinner", "display_name": "SPINNER", "language": "spinner"}}


def lesson_path(number):
    (path,) = ROOT.glob(f"notebooks/{int(number):02}-*.ipynb")
    return path


def solutions(notebook):
    """Return the solution that stands below each exercise, by the exercise's id."""
    found, exercise = {}, None
    for cell in notebook.cells:
        if cell.cell_type == "code" and BLANK in cell.source:
            exercise = cell.id
        elif exercise and (match := re.search(r"(?s)<details>.*?```\w*\n(.*?)```", cell.source)):
            found[exercise], exercise = match[1], None
    return found


def answered(number, answers=None):
    """Return a lesson with these answers in its blanks, or else with its own solutions."""
    notebook = nbformat.read(lesson_path(number), 4)
    answers = solutions(notebook) if answers is None else answers
    for cell in notebook.cells:
        if cell.id in answers:
            cell.source = cell.source.replace(BLANK, answers[cell.id])
    return notebook


def notebook_of(*texts):
    """A text that starts with `!` becomes an exercise."""
    cells = [
        nbformat.v4.new_code_cell(
            text.removeprefix("!"),
            id=f"c{index}",
            metadata={"tags": ["raises-exception"] * text.startswith("!")},
        )
        for index, text in enumerate(texts)
    ]
    return nbformat.v4.new_notebook(cells=cells, metadata=METADATA)


def save(notebook, name):
    path = Path(name)
    path.parent.mkdir(exist_ok=True)
    path.write_text(nbformat.v4.writes(notebook))
    return path


def grade(lesson, *submissions):
    finished = cli("grade", lesson, *submissions)
    assert finished.status == 0, finished.err
    return list(csv.DictReader(io.StringIO(finished.out)))


def results(lesson, notebook, *options):
    return [row["result"] for row in grade(lesson, save(notebook, "ada/work.ipynb"), *options)]
