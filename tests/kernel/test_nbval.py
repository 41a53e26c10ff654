"""Plain `pytest --nbval` passes a notebook as it was saved, and fails one whose script differs."""

import random
import re
import shutil
import subprocess
import sys

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

import spinner
from spinner.magics import MAGICS
from support import ROOT
from support.checking import edit, execute, nbval, replacing, tagged, with_everything
from support.lab import write_notebook

pytestmark = pytest.mark.slow


def saved(folder, cells, name="scene.ipynb", **kernel):
    write_notebook(folder / name, cells, **kernel)
    execute(folder / name)
    return folder / name


def test_every_magic_and_guest_passes_in_another_folder(folder, tmp_path_factory):
    cells = with_everything(folder)
    assert [name for name in MAGICS if f"%{name}" not in str(cells)] == []
    path, elsewhere = saved(folder, cells), tmp_path_factory.mktemp("elsewhere")
    shutil.copy(folder / "own.spinner", elsewhere)
    edit(path, elsewhere / path.name, lambda c: c.insert(0, new_markdown_cell("New")))
    checked = nbval(elsewhere)
    assert checked.failed == {}
    assert checked.skipped["scene"].keys() == {3}
    assert checked.passed == len(cells) - 3


def test_each_change_fails_at_its_own_cell_and_is_told_in_words(folder):
    cells = [
        '%autoplot off\ncreateDiscs(2); double x := 0.1;\nprint("cell", 1);',
        'setFile(1, "bell");',
        "setGain(2, 0.5);",
        "seek(1, 2, 1000); wait(1000);",
        "for (double i := 0; i < 500; i++) { if (i != 300) setSpeed(2, i); wait(10); }",
        tagged('assert(x > 1, "Too small.");', "raises-exception"),
        "%plot",
    ]
    changes = {
        "sample": (replacing("bell", "drum"), 1, 'now:   at 0 s, disc 1\'s sample becomes "drum"'),
        "setting": (replacing("0.5", "0.51"), 2, "saved: at 0 s, disc 2's gain becomes 0.5\n"),
        "emptied": (replacing("setGain(2, 0.5);", ""), 2, "this cell adds nothing to the script"),
        "direction": (replacing("(1, 2,", "(1, -7,"), 3, "disc 1 seeks to -7 in 1000 ms"),
        "disc": (replacing("seek(1", "seek(2"), 3, "now:   at 0 s, disc 2 seeks to 2 in 1000 ms"),
        "millisecond": (replacing("wait(1000)", "wait(1001)"), 3, "this cell ends at 1.001 s"),
        "deep": (replacing("!= 300", "!= 301"), 4, "between 3.02 s and 4.03 s.\n  disc 2's speed"),
        "deleted": (lambda cells: cells.pop(2), 2, "The script above this cell differs."),
        "appended": (lambda cells: cells.append(new_code_cell("wait(1);")), 7, "never run"),
        "dropped": (lambda cells: cells.append(new_code_cell("%drop 2")), 7, "never run"),
        "printed": (replacing('"cell", 1', '"cell", 2'), 0, "The printed text differs."),
        "solved": (replacing("0.1", "2"), 5, "The error differs.\n  saved: error[E507]"),
    }
    path = saved(folder, cells)
    for name, (change, *_) in changes.items():
        edit(path, folder / f"{name}.ipynb", change)
    edit(path, folder / "last_bit.ipynb", replacing("0.5", "0.5 - 1e-16"))
    edit(path, folder / "layout.ipynb", replacing("assert", "// A comment.\n  assert"))
    failed = nbval(folder).failed
    assert {name: [*cells] for name, cells in failed.items()} == {
        name: [index] for name, (_, index, _) in changes.items()
    }
    for name, (_, index, words) in changes.items():
        assert words in failed[name][index]


@pytest.mark.parametrize("mark", ["spinner_record", "spinner_marks"])
def test_a_cell_that_was_never_run_is_reported_and_guarded_by_the_next(folder, mark):
    def clear(cells):
        cells[1].outputs, cells[1].execution_count = [], None
        record = {"id": cells[1].id, "outputs": 0, "unrun": True}
        cells[1].metadata[mark] = record if mark == "spinner_record" else ["unrun"]

    path = saved(folder, ["createDiscs(1);", "setGain(1, 0.5);", "wait(5);"])
    edit(path, path, clear)
    edit(path, folder / "changed.ipynb", replacing("0.5", "0.6"))
    checked = nbval(folder)
    assert "never run" in checked.skipped["scene"][1]
    assert {name: [*cells] for name, cells in checked.failed.items()} == {"changed": [2]}


def test_a_notebook_of_the_first_release_says_how_to_pass_again(folder):
    shutil.copytree(ROOT / "tests" / "documents" / "format-1", folder, dirs_exist_ok=True)
    shutil.copy(folder / "piece.ipynb", folder / "afresh.ipynb")
    execute(folder / "afresh.ipynb")
    failed = nbval(folder).failed
    assert failed.keys() == {"piece"}
    assert "run it and save it again" in failed["piece"][0]


def test_a_python_notebook_is_left_to_nbval(folder):
    cells = ['print("cell 1")', "%load_ext spinner_kernel", "%%spinner\nsetup(); setGain(1, 1);"]
    path = saved(folder, cells, kernel="python3", language="python")
    edit(path, folder / "changed.ipynb", replacing("cell 1", "cell 2"))
    edit(path, folder / "quieter.ipynb", replacing("(1, 1)", "(1, 0.5)"))
    failed = nbval(folder).failed
    assert failed.keys() == {"changed", "quieter"}
    assert "Cell outputs differ" in failed["changed"][0]
    assert "Cell outputs differ" in failed["quieter"][2]


def test_another_projects_tests_load_nothing_but_the_hook(folder):
    (folder / "test_it.py").write_text(
        "import sys\ndef test_it():\n"
        "    print(sorted(name for name in sys.modules if name.startswith('spinner')))"
    )
    done = subprocess.run([sys.executable, "-m", "pytest", "-s"], capture_output=True, text=True)
    assert "['spinner_kernel', 'spinner_kernel.pytest_plugin']" in done.stdout


def test_an_interrupt_in_another_project_is_left_alone(folder):
    (folder / "test_it.py").write_text("raise KeyboardInterrupt")
    strict = "-Werror::pluggy.PluggyWarning"  # It warns of a plug-in that raises it again.
    done = subprocess.run([sys.executable, "-m", "pytest", strict], capture_output=True)
    assert done.returncode == pytest.ExitCode.INTERRUPTED


PIECE = [
    "%autoplot off\ncreateDiscs(3); double beat := 120; double spare := 7; double other := 90;",
    "void func swing(double d, double far) { seek(d, far, beat); wait(beat); }\n"
    "void func idle(double d) { setGain(d, 0.25); wait(other); }",
    'setFile(1, "bell"); setFile(2, "drum"); setGain(master, 0.8); spare := 4;',
    "{ swing(1, 0.5); swing(1, min(2, 3)); } || { setSpeed(2, sin(1), 300); wait(100); }",
    "for (double i := 0; i < 60; i++) { setSpeed(3, i / 7); if (i > 50) setGain(2, 0); wait(5); }",
    "if (spare > 2) seek(all, 1, max(beat, 50)); wait(beat + 1);",
]
_CHANGEABLE = re.compile(r"\d+(\.\d+)?|bell|drum|min|max|sin|\b(beat|other|spare)\b(?! :=)")
_OTHER_NAMES = {"bell": "drum", "drum": "bell", "min": "max", "max": "min", "sin": "cos"}
_OTHER_NAMES |= {"beat": "other", "other": "beat", "spare": "beat"}


def one_change(chance):
    """Return a cell's index and its text with another number or name."""
    places = [(n, match) for n, cell in enumerate(PIECE) for match in _CHANGEABLE.finditer(cell)]
    index, match = chance.choice(places)
    new = _OTHER_NAMES.get(match[0]) or f"{float(match[0]) + chance.choice([1, -1, 0.001]):g}"
    return index, PIECE[index][: match.start()] + new + PIECE[index][match.end() :]


def scripts_down_to_each(cells):
    """Ask the compiler, which knows nothing of notebooks or of what they store."""
    texts = [cell.removeprefix("%autoplot off") for cell in cells]
    return [spinner.run("\n".join(texts[: n + 1])).script for n in range(len(texts))]


def test_it_fails_exactly_when_the_script_differs_and_where_that_begins(folder):
    path, chance = saved(folder, PIECE), random.Random(19)
    original, expected = scripts_down_to_each(PIECE), {}
    while len(expected) < 24:
        index, text = one_change(chance)
        try:
            scripts = scripts_down_to_each([*PIECE[:index], text, *PIECE[index + 1 :]])
        except spinner.SpinnerError:
            continue
        name = f"changed{len(expected)}"
        expected[name] = [n for n, script in enumerate(scripts) if script != original[n]][:1]
        edit(path, folder / f"{name}.ipynb", replacing(PIECE[index], text))
    failed = nbval(folder).failed
    assert {name: [*failed.pop(name, [])] for name in expected} == expected
    assert not failed
    assert 4 <= sum(map(bool, expected.values())) <= 20
