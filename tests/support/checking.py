"""Runs `pytest --nbval` as a user does: in a folder outside the project, with no other options."""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import nbformat
from nbclient import NotebookClient

from support.processes import PATIENCE

PET = """entity Owl {
    range [0:5] energy = 3;
    int mice;
    event feed(int count) { mice += count; }
    state Awake, Asleep;
    transition Awake to Asleep if (energy@min), Asleep to Awake if (energy@max);
    Awake { function void onClockTick() { energy--; } }
    Asleep { int dreams; range [0:3] depth; }
}"""


class Checked(NamedTuple):
    #: By a notebook's name, the reason for each cell that did so, by its index among code cells.
    failed: dict
    skipped: dict
    passed: int


def nbval(folder):
    """The report is the only option, and changes nothing that is checked."""
    report = Path(folder, "report.xml")
    environment = {name: value for name, value in os.environ.items() if "PYTEST" not in name}
    command = [sys.executable, "-m", "pytest", "--nbval", f"--junitxml={report}"]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode in (0, 1), done.stdout + done.stderr
    found, passed = {"failure": {}, "skipped": {}}, 0
    for case in ElementTree.parse(report).iter("testcase"):
        name, index = case.get("classname").removesuffix(".ipynb"), int(case.get("name")[5:])
        passed += len(case) == 0
        for result in case:
            found[result.tag].setdefault(name, {})[index] = result.text
    assert done.returncode == bool(found["failure"])
    return Checked(found["failure"], found["skipped"], passed)


def tagged(source, tag):
    return nbformat.v4.new_code_cell(source, metadata={"tags": [tag]})


def execute(path):
    """Save a notebook's outputs as `jupyter nbconvert --execute --inplace` does."""
    notebook = nbformat.read(path, 4)
    where = {"metadata": {"path": str(Path(path).parent)}}
    NotebookClient(notebook, timeout=PATIENCE, resources=where).execute()
    nbformat.write(notebook, path)


def edit(path, copy, change):
    """Save a copy of a notebook in which `change` has altered the list of cells."""
    notebook = nbformat.read(path, 4)
    change(notebook.cells)
    nbformat.write(notebook, copy)


def replacing(old, new):
    def change(cells):
        (cell,) = (each for each in cells if old in each.source)
        cell.source = cell.source.replace(old, new, 1)

    return change


def with_everything(folder):
    """Return cells that use every magic and guest, and make the files that they read."""
    (folder / "own.spinner").write_text(
        "// Turns once.\nvoid func once(double d) { seek(d, 1, 90); }"
    )
    return [
        nbformat.v4.new_markdown_cell("# A piece"),
        "%refresh",
        'import("own.spinner");\ndouble RATE := 500;\ncreateDiscs(3);',
        'setFile(1, "bell"); setGain(1, 0.5);',
        tagged("seek(3, 9, 10); wait(10);", "skip-execution"),
        nbformat.v4.new_markdown_cell("## It moves"),
        "seek(1, 2, RATE); once(2);\nwait(RATE); print(sin(1));\ngetTime()",
        'if (RATE > 600) print("slow");',
        tagged('seek(2, 1, 100); wait(100);\nassert(false, "Not yet.");', "raises-exception"),
        tagged("wait(;", "raises-exception"),
        "%vars",
        "wait(1);\n%scene",
        "%plot branches",
        tagged("RATE := 0.1 * 3; wait(1 / (RATE - RATE));\n%trace RATE", "raises-exception"),
        '%trace\n%vars --at 0.25s\n%plot RATE "getPosition(1) / 3"',
        "seek(3, 1, 5000); wait(100);\n%play",
        "%interact RATE",
        "%interact RATE --play",
        "%script",
        "wait(1);\n%export piece.spinscript",
        "%export piece.wav --to 50ms",
        "%plot --save piece.svg",
        "%help",
        "%help seek",
        "seek?",
        "%samples",
        "%limit length 1h",
        "%limit",
        tagged("assert(false);\n%autoplot off", "raises-exception"),
        "%autoplot",
        "setSpeed(2, 0.5); wait(100);",
        "setSpeed(2, 1); wait(100);",
        "%undo",
        "%move 3 2",
        "%drop 4",
        "%scene",
        "%%vinl --face 1\nfw 10;",
        "%%twente\n@Threaded(1) class main { printf(1); }",
        f"%%empath --ticks 2\n{PET}",
        f"%%empath\n{PET}",
        f"%%empath --every 10 --ticks 2\n{PET}",
        "%reset\ncreateDiscs(1); wait(5);",
        "%refresh on",
        "%load own.spinner",
    ]
