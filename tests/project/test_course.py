"""nbval checks the course's outputs. This checks its exercises, with right and wrong answers."""

import hashlib
import re
import shutil
import tomllib
from pathlib import Path

import nbformat
import pytest

import spinner
from support import ROOT, cli
from support.lessons import BLANK, answered, grade, lesson_path, results, save, solutions

NOTEBOOKS = sorted(ROOT.glob("notebooks/[0-9]*.ipynb"))
SPINNER_LESSONS = [*NOTEBOOKS[:9], lesson_path(14)]
ANSWERS = tomllib.loads(Path(__file__).with_name("answers.toml").read_text())


def each_of(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


@pytest.mark.slow
@each_of(SPINNER_LESSONS)
def test_in_a_notebook_only_a_right_answer_is_praised(path, notebook, folder):
    shutil.copy(path.with_name("moves.spinner"), folder)
    lesson = nbformat.read(path, 4)
    solved = solutions(lesson)
    for cell in lesson.cells:
        if cell.cell_type != "code" or cell.source.startswith(("%play", "%export", "%load")):
            continue
        if BLANK in cell.source:
            assert "error[E507]" in notebook.fails(cell.source, cell.id)
            for answer, words in ANSWERS[cell.id]["wrong"]:
                failure = notebook.fails(cell.source.replace(BLANK, answer), cell.id)
                assert words in failure.partition("\n")[0], answer
            for answer in [*ANSWERS[cell.id]["right"], solved[cell.id]]:
                praised = notebook.ok(cell.source.replace(BLANK, answer), cell.id)
                assert praised.out.startswith("Well done!")
        elif "raises-exception" in cell.metadata.get("tags", []):
            assert "error[E505]" in notebook.fails(cell.source, cell.id)
        else:
            notebook.ok(cell.source, cell.id)
    assert solved


@pytest.mark.slow
@each_of(SPINNER_LESSONS)
def test_grading_agrees_with_the_notebook(path):
    number = path.name[:2]
    assert set(results(path, answered(number, {}))) == {"failed"}
    assert set(results(path, answered(number))) == {"solved"}
    for index, id in enumerate(solutions(answered(number, {}))):
        right, wrong = ANSWERS[id]["right"], [answer for answer, _ in ANSWERS[id]["wrong"]]
        files = [save(answered(number, {id: a}), f"{n}.ipynb") for n, a in enumerate(right + wrong)]
        rows = [row for row in grade(path, *files) if row["exercise"] == str(index + 1)]
        assert [row["result"] for row in rows] == ["solved"] * len(right) + ["failed"] * len(wrong)


@each_of(NOTEBOOKS)
def test_a_notebook_is_small_compiles_and_leads_on(path):
    assert path.stat().st_size < 1_000_000
    assert cli("compile", path).status == 0
    text = "\n".join(cell.source for cell in nbformat.read(path, 4).cells)
    for following in path.parent.glob(f"{int(path.name[:2]) + 1:02}-*.ipynb"):
        assert re.search(rf"Next: \[.*\]\({following.name}\)", text)


@each_of([path for path in NOTEBOOKS[9:13] if BLANK in path.read_text(encoding="utf-8")])
def test_a_guests_exercise_is_marked_too(path):
    assert set(results(path, answered(path.name[:2], {}))) == {"failed"}
    assert set(results(path, answered(path.name[:2]))) == {"solved"}


@each_of(SPINNER_LESSONS)
def test_compiling_warns_of_what_is_unsolved(path):
    assert "raises-exception: assertion failed" in cli("compile", path).err


#: For each exercise of "Finding mistakes": what its tool shows, the mistake, and some mends.
MISTAKES = {
    "13-10": ("true at once", ">= -2", {"<= -2": True, "= -2": True, ">= 2, 5": False}),
    "13-14": (
        "1 s main cell[1]:4 double reach := 2",
        "for (double swing := 1; swing <= 4; swing++) {\n    double reach := 2;",
        {
            "double reach := 2;\nfor (double swing := 1; swing <= 4; swing++) {": True,
            "for (double swing := 1; swing <= 4; swing++) { double reach := 2 / swing;": False,
        },
    ),
    "13-18": ("back := 1 was 1", "others + 1", {"back + 1": True, "others + 2": False}),
    "13-22": ("disc = 2 Discs", "(n := 1", {"(double n := 1": True, "(n := 0": False}),
}


@pytest.mark.slow
@pytest.mark.parametrize("id", MISTAKES)
def test_each_silent_mistake_is_shown_by_its_tool_and_can_be_mended(id, pageless):
    shown, mistake, mends = MISTAKES[id]
    lesson = nbformat.read(lesson_path(13), 4)
    index = [cell.id for cell in lesson.cells].index(id)
    exercise, tool = lesson.cells[index : index + 2]
    faulty = exercise.source
    answer = pageless.run(faulty, id)
    assert ("error[E507]" in answer.error, answer.err) == (True, "")
    assert shown in " ".join(pageless.ok(tool.source).shown.split())
    for mend, is_right in mends.items():
        exercise.source = faulty.replace(mistake, mend)
        assert pageless.run(exercise.source, id).out.startswith("Well done!") == is_right
        marks = dict(zip(MISTAKES, results(lesson_path(13), lesson), strict=True))
        assert marks == dict.fromkeys(MISTAKES, "failed") | {id: "solved" if is_right else "failed"}


def test_orrery_is_the_piece_that_was_released():
    script = spinner.run_file(lesson_path(9)).script
    assert hashlib.md5(script.encode()).hexdigest() == "907a359a35993903cbbabf2547544b68"


def test_the_lesson_on_sound_lists_the_instruments_that_there_are(notebook):
    """nbval passes over that output, because it also lists the recordings at hand."""
    (cell,) = (each for each in nbformat.read(lesson_path(6), 4).cells if each.source == "%samples")
    saved, listed = cell.outputs[0].data["text/plain"], notebook.ok("%samples").shown
    assert saved[saved.index("Synthesised") :] == listed[listed.index("Synthesised") :]
