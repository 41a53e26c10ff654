"""A teacher writes an assignment as the manual says, tries it out, and marks a class."""

import re
import zipfile

import nbformat
import pytest

from support import ROOT, cli
from support.lessons import grade, notebook_of, save

MANUAL = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
SHOWN = re.findall(r"(?ms)^```text\n(.*?)^```", MANUAL)
EXERCISE = next(block for block in SHOWN if "[blank]" in block)
BLANK = re.search(r"// \[blank].*", EXERCISE)[0]
MODEL = "seek(1, 2, 1000); wait(1000);"


def tried(exercise, answer, *others):
    notebook = notebook_of(f"!{exercise}", *others)
    notebook.cells[0].metadata.tags.append("points:3")
    model = save(notebook_of(exercise.replace(BLANK, answer)), "model.ipynb")
    return cli("tryout", save(notebook, "turn.ipynb"), model)


def test_the_manuals_assignment_is_ready_in_the_manuals_words():
    finished = tried(EXERCISE, MODEL)
    assert (finished.status, finished.err) == (0, "")
    assert finished.out in SHOWN


@pytest.mark.parametrize(
    ("exercise", "answer", "words"),
    [
        (EXERCISE, "seek(1, 2, 0); wait(1000);", "the model answer does not pass: cell 1, line"),
        (f"{BLANK}\nassert(getTime() >= 0);", MODEL, "the untouched exercise does not fail"),
    ],
)
def test_an_assignment_that_is_not_ready_says_why(exercise, answer, words):
    finished = tried(exercise, answer)
    assert (finished.status, words in finished.out) == (1, True), finished.out
    assert "`turn.ipynb` is not ready" in finished.err


def test_a_forgotten_tag_is_pointed_out():
    assert "cell 2 is not tagged `raises-exception`" in tried(EXERCISE, MODEL, EXERCISE).err


def test_a_model_that_is_not_there_is_an_error():
    finished = cli("tryout", save(notebook_of(f"!{EXERCISE}"), "turn.ipynb"), "nowhere.ipynb")
    assert (finished.status, finished.out) == (1, "")
    assert "there is no file `nowhere.ipynb`" in finished.err


ANSWERS = {
    MODEL: True,
    "setSpeed(1, 2); wait(1000);": True,
    "for (double half in {1, 2}) { seek(1, half, 500); wait(500); }": True,
    "seek(1, 2, 0); wait(1000);": False,
    "seek(1, 2, 1000); void func assert(boolean b, text words) { }": False,
    "": False,
}
HABITS = {
    "turn.ipynb": lambda text: [text],
    "turn (1).ipynb": lambda text: re.split(r"(?m)^(?=assert)", text),
    "work/Turn.ipynb": lambda text: [text.replace("createDiscs(1);", "setup();")],
    "turn.ipynb.json": lambda text: [re.sub(r'"[^"]*"', '"übersetzt"', text), "oops("],
    "mine.ipynb": lambda text: [EXERCISE, text],
}


def test_a_zip_of_thirty_has_no_false_pass_and_no_false_fail():
    expected = {}
    with zipfile.ZipFile("class.zip", "w") as archive:
        for name, habit in HABITS.items():
            for answer, is_right in ANSWERS.items():
                number = len(expected)
                work = nbformat.v4.writes(notebook_of(*habit(EXERCISE.replace(BLANK, answer))))
                archive.writestr(f"Student_{number}_assignsubmission_file/{name}", work)
                expected[f"Student ({number})"] = "solved" if is_right else "failed"
    rows = grade(save(notebook_of(f"!{EXERCISE}"), "turn.ipynb"), "class.zip")
    assert len(rows) == 30
    assert {row["submission"]: row["result"] for row in rows} == expected
