"""Every exercise of the course gets right and wrong answers, in a notebook and in the grader."""

import shutil
import tomllib
from pathlib import Path

import nbformat
import pytest

from support import ROOT
from support.lessons import BLANK, grade, lesson_path, save, solutions

LESSONS = sorted(ROOT.glob("notebooks/[0-9]*.ipynb"))
ANSWERS = tomllib.loads(Path(__file__).with_name("answers.toml").read_text())
PRAISE = "Well done!"

each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def exercises_of(lesson):
    return [cell for cell in lesson.cells if "exercise" in cell.metadata.get("tags", [])]


def with_answer(exercise, answer):
    place = ANSWERS[exercise.id].get("mistake", BLANK)
    assert exercise.source.count(place) == 1
    return exercise.source.replace(place, answer)


def right_answers(lesson, exercise):
    """The solution of a mistake is told in words, so answers.toml repeats it as code."""
    own = [solutions(lesson)[exercise.id]] if BLANK in exercise.source else []
    return own + ANSWERS[exercise.id]["right"]


def test_every_exercise_has_two_wrong_answers_and_two_right_ones_besides_its_solution():
    ids = []
    for path in LESSONS:
        lesson = nbformat.read(path, 4)
        assert exercises_of(lesson), path.name
        for exercise in exercises_of(lesson):
            assert len(set(right_answers(lesson, exercise))) >= 3, exercise.id
            assert len(dict(ANSWERS[exercise.id]["wrong"])) >= 2, exercise.id
            ids.append(exercise.id)
    assert sorted(ids) == sorted(ANSWERS)


@pytest.mark.slow
@each_lesson
def test_in_a_notebook_only_a_right_answer_is_praised(path, notebook, folder):
    shutil.copy(path.with_name("moves.spinner"), folder)
    lesson = nbformat.read(path, 4)
    for cell in lesson.cells:
        if cell.cell_type != "code" or cell.source.startswith(("%play", "%export", "%load")):
            continue
        if cell in exercises_of(lesson):
            assert "error[E507]" in notebook.fails(cell.source, cell.id)
            for answer, words in ANSWERS[cell.id]["wrong"]:
                failure = notebook.fails(with_answer(cell, answer), cell.id)
                assert words in failure.partition("\n")[0], answer
            for answer in right_answers(lesson, cell):
                assert PRAISE in notebook.ok(with_answer(cell, answer), cell.id).out, answer
        elif "raises-exception" in cell.metadata.get("tags", []):
            assert "error[E505]" in notebook.fails(cell.source, cell.id)
        else:
            notebook.ok(cell.source, cell.id)


def marks(path, index, versions):
    """Hand in each version of one exercise, with the others untouched. Return what is solved."""
    lesson, files = nbformat.read(path, 4), []
    for number, version in enumerate(versions):
        exercises_of(lesson)[index].source = version
        files.append(save(lesson, f"student-{number}.ipynb"))
    solved = [row for row in grade(path, *files) if row["result"] == "solved"]
    assert {row["exercise"] for row in solved} <= {str(index + 1)}
    return [versions[files.index(Path(row["submission"]))] for row in solved]


@pytest.mark.slow
@each_lesson
def test_grading_agrees_with_the_notebook(path):
    lesson = nbformat.read(path, 4)
    for index, exercise in enumerate(exercises_of(lesson)):
        right = [with_answer(exercise, answer) for answer in right_answers(lesson, exercise)]
        wrong = [with_answer(exercise, answer) for answer, _ in ANSWERS[exercise.id]["wrong"]]
        assert sorted(marks(path, index, [exercise.source, *wrong, *right])) == sorted(right)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "header"),
    [(11, "%%vinl"), (12, "%%twente"), (12, '%%twente --expect "0 0 0"')],
)
def test_changing_what_a_guest_expects_earns_no_mark(number, header):
    (exercise,) = exercises_of(nbformat.read(lesson_path(number), 4))
    body = exercise.source.partition("\n")[2]
    assert marks(lesson_path(number), 0, [f"{header}\n{body}"]) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("id", "shown"),
    [
        ("13-10", "true at once"),
        ("13-14", "1 s main cell[1]:4 double reach := 2"),
        ("13-18", "back := 1 was 1"),
        ("13-22", "disc = 2 Discs"),
    ],
)
def test_each_silent_mistake_is_shown_by_the_cell_below_it(id, shown, pageless):
    cells = nbformat.read(lesson_path(13), 4).cells
    index = [cell.id for cell in cells].index(id)
    exercise, tool = cells[index : index + 2]
    answer = pageless.run(exercise.source, id)
    assert ("error[E507]" in answer.error, answer.err) == (True, "")
    assert shown in " ".join(pageless.ok(tool.source).shown.split())
