"""Notebooks as Jupyter's tools leave them."""

import shutil
import subprocess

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
