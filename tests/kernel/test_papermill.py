import subprocess
import sys

import nbformat
import pytest

import spinner
from spinner_kernel.parameters import declaration, offered_by
from support import failure_of
from support.lessons import notebook_of, save


@pytest.mark.parametrize(
    ("value", "shown"),
    [(3, "3"), (-2.5e-7, "-2.5e-07"), (True, "true"), ("false", "false"), (None, "null")],
)
def test_a_value_arrives(value, shown):
    (printed,) = spinner.run(f"{declaration('x', value)} print(x);").printed
    assert printed == shown or float(printed) == value


def test_a_list_becomes_an_array():
    assert spinner.run(f"{declaration('x', [4, 0.5])} print(getSize(x), x[2]);").printed == [
        "2 0.5"
    ]


@pytest.mark.parametrize("text", ['"); wait(1); //', "”); wait(1); //", "'", "", "é /* \\", "3"])
def test_text_arrives_as_it_is(text):
    source = f"{declaration('x', text)} {declaration('y', [None, text])} print(x); print(y[2]);"
    assert spinner.run(source).printed == [text, text]


@pytest.mark.parametrize("odd", ['"); wait(1); //', "1;\n%export a", "”); wait(1); //", "'", "if"])
def test_text_never_becomes_code(odd):
    for line in declaration("x", f"{odd}\n"), declaration("x", [1, odd]), declaration(odd, 1):
        assert "\n" not in line
        assert "the parameter" in failure_of(line).diagnostics[0].message


@pytest.mark.parametrize("value", [float("nan"), 10**400, [], [[1]], {"a": 1}])
def test_what_no_variable_can_hold_fails_by_name(value):
    assert "the parameter x is" in str(failure_of(declaration("x", value)))


def test_a_cells_globals_are_offered():
    text = "double BEAT := 2 * 300; // the tempo\nboolean on[2];\nwait(1);"
    assert list(offered_by(text)) == [
        ("BEAT", "double", "2 * 300", "the tempo"),
        ("on", "boolean[]", "", ""),
    ]


@pytest.mark.slow
def test_papermill_passes_its_parameters():
    pytest.importorskip("papermill")
    given = "double BEAT := 600; boolean twice; void func rest() { wait(BEAT * (1 + twice)); }"
    notebook = notebook_of(given, "%autoplot off\nrest(); print(getTime());")
    notebook.cells[0].metadata.tags = ["parameters"]
    save(notebook, "in.ipynb")
    arguments = ["in.ipynb", "out.ipynb", "-p", "BEAT", "250", "-p", "twice", "true"]
    subprocess.run([sys.executable, "-m", "papermill", *arguments], check=True, capture_output=True)
    assert nbformat.read("out.ipynb", 4).cells[-1].outputs[0].text == "500\n"
    assert spinner.run_file("out.ipynb").duration == 500
