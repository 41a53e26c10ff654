"""What was saved with a release opens whole. `format-1` is from the first one."""

from pathlib import Path

import nbformat
import pytest

from support import cli
from support.pages import PageNotebook, ShownCell

SAVED = Path(__file__).with_name("format-1")
SCRIPT = (SAVED / "piece.spinscript").read_text(encoding="utf-8")


@pytest.fixture(params=["format-1", "0.2.0"])
def saved(request):
    return SAVED.with_name(request.param)


@pytest.mark.parametrize("name", ["piece.ipynb", "decompiled.spinner"])
def test_it_compiles_to_the_script_that_the_release_wrote(saved, name):
    script = (saved / "piece.spinscript").read_text(encoding="utf-8")
    assert cli("compile", saved / name).out == script


def test_its_script_reads_back_as_it_did(saved):
    decompiled = cli("decompile", saved / "piece.spinscript").out
    assert decompiled == (saved / "decompiled.spinner").read_text(encoding="utf-8")


def test_its_notebook_runs_on_a_page_and_without_ids(notebook, folder):
    (folder / "own.spinner").write_bytes((SAVED / "own.spinner").read_bytes())
    cells = nbformat.read(SAVED / "piece.ipynb", 4).cells
    page = PageNotebook(*(ShownCell(cell.source, cell.metadata.get("tags", [])) for cell in cells))
    page.run_all()
    assert (folder / "piece.spinscript").read_text(encoding="utf-8") == SCRIPT
    for cell, shown in zip(cells, page.cells, strict=True):
        assert bool(notebook.run(cell.source).error) == bool(shown.answer.error) == bool(shown.tags)
    assert notebook.script() == SCRIPT
