"""Notebooks as Jupyter's tools leave them."""

import json
import shutil
import subprocess
from pathlib import Path

import nbformat
import pytest

import spinner
from support import ROOT, cli
from support.lab import write_notebook


def test_the_chosen_kernel_counts_more_than_the_one_that_ran_last():
    metadata = {"kernelspec": {"name": "spinner", "display_name": "SPINNER"}}
    metadata["language_info"] = {"name": "python"}
    cells = [nbformat.v4.new_code_cell("wait(5);")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), "n.ipynb")
    assert spinner.run_file("n.ipynb").duration == 5


def test_check_reports_an_error_before_a_reset_too():
    write_notebook("n.ipynb", ["wait(x);", "%reset"])
    assert (cli("check", "n.ipynb").status, cli("compile", "n.ipynb").status) == (1, 0)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["01-tour", "03-building-blocks", "09-orrery", "11-vinl"])
def test_a_lesson_that_nbconvert_made_into_a_script_compiles_as_its_cells_would(folder, name):
    for file in f"{name}.ipynb", "moves.spinner":
        shutil.copy(ROOT / "notebooks" / file, folder)
    subprocess.run(["jupyter", "nbconvert", "--to", "script", f"{name}.ipynb"], check=True)
    compiled = cli("compile", f"{name}.spinner")
    assert (compiled.status, compiled.out) == (0, cli("compile", f"{name}.ipynb").out)


def test_cells_that_were_joined_without_markers_are_found_again(folder):
    cells = [
        "wait(1);\n%plot",
        "%reset\ndouble x := 2;\nif (x > 1) {\n\n    wait(x);\n}\n\nelse { }",
        "x",
        "seek?",
        "%%vinl\nwhile (false) {\n\n fw 1; }",
        "double x := 30; wait(x)",
        "%export side.txt",
    ]
    assert spinner.run("\n\n".join(cells)).script == spinner.run("wait(32);").script
    assert list(folder.iterdir()) == []
    failure = cli("compile", "-", stdin="\n\n".join([*cells, "wait(y);"]).encode())
    assert failure.err.startswith("<stdin>:26:6: error[E201]")


def test_a_remainder_at_the_start_of_a_line_is_still_no_magic():
    assert spinner.run("double reset := 4; double x := 7\n%reset\n; wait(x);").duration == 3


def stored(cells, encoding="utf-8"):
    notebook = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
    Path("a.ipynb").write_text(json.dumps(notebook, ensure_ascii=False), encoding)
    return cli("compile", "a.ipynb")


def cell(kind, text):
    return {"cell_type": kind, "metadata": {}, "source": text}


@pytest.mark.parametrize(("encoding", "text"), [("cp932", "// 表示"), ("big5", "// 功能")])
def test_a_notebook_that_a_code_page_has_garbled_is_told_so(encoding, text):
    assert "is not saved as UTF-8" in stored([cell("code", text)], encoding).err


def test_a_notebook_in_windows_1252_opens():
    assert "----- café;" in stored([cell("code", 'comment("café");')], "cp1252").out


@pytest.mark.parametrize("kind", ["Code", "sql", None])
def test_a_cell_of_an_unknown_type_is_named(kind):
    report = stored([cell("raw", "a"), cell(kind, "wait(1);")]).err
    assert f"cell 2 of `a.ipynb` has the unknown `cell_type` `{kind}`" in report
