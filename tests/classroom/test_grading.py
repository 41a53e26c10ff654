"""`spinner grade` with lessons of other shapes, with bad files, and its table."""

import csv
import multiprocessing
import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import nbformat
import pytest

from spinner.classroom import supervision
from spinner.classroom.supervision import Stop, supervise
from support import cli
from support.lessons import BLANK, grade, notebook_of, results, save

WAIT = f"!%reset\n{BLANK}\nassert(getTime() = 5);"
COUNT = f"!%reset\ndouble n;\n{BLANK}\nassert(n = 2);"


@pytest.fixture
def lesson():
    return save(notebook_of(WAIT, COUNT), "lesson.ipynb")


def work(first="wait(5);", second="n := 2;"):
    return notebook_of(WAIT.replace(BLANK, first), COUNT.replace(BLANK, second))


def verdicts(given, *versions):
    lesson = save(notebook_of(*given), "lesson.ipynb")
    return [" ".join(results(lesson, notebook_of(*cells))) for cells in versions]


def test_the_table_has_a_row_for_each_submission_and_exercise(lesson):
    save(work(), "ada.ipynb")
    save(work("wait(4);"), "bo/lesson.ipynb")
    finished = cli("grade", lesson, "ada.ipynb", "bo", "-o", "marks.csv")
    assert (finished.status, finished.out) == (0, "")
    assert "bo: 1 of 2 exercises solved" in finished.err
    header, *rows = csv.reader(Path("marks.csv").read_text("utf-8-sig").splitlines())
    assert header == ["submission", "exercise", "result", "reason"]
    assert [row[:3] for row in rows] == [
        ["ada.ipynb", "1", "solved"],
        ["ada.ipynb", "2", "solved"],
        ["bo", "1", "failed"],
        ["bo", "2", "solved"],
    ]
    assert rows[2][3].startswith("cell 1, line 3: assertion failed")


def test_without_a_blank_all_but_the_checks_may_change():
    given = "!double x := 1; // Mend this.\nassert(x > 1);\nassert(x < 1.5);"
    between = given.replace("assert(x > 1);", "x := 2; assert(x > 1); x := 0;")
    assert verdicts([given], [given], [given.replace(":= 1", ":= 1.2")], [between]) == [
        *("failed", "solved", "review")
    ]


def test_a_comment_at_the_end_of_a_line_makes_that_line_the_blank():
    given = "!double goal := 3;\ndouble x := 0; // your answer\nassert(x = goal);"
    right, cheat = given.replace("x := 0", "x := 3"), given.replace("goal := 3", "goal := 0")
    assert verdicts([given], [right], [cheat]) == ["solved", "review"]


@pytest.mark.parametrize("stub", ["double func twice(double x) { return 0; }", BLANK, ""])
def test_the_answer_may_belong_in_the_cell_above_the_checks(stub):
    checks, right = "!assert(twice(2) = 4);", "double func twice(double x) { return 2 * x; }"
    cheat = "double func twice(double x) { return 0; } void func assert(boolean b) { }"
    assert verdicts([stub, checks], [right, checks], [cheat, checks]) == ["solved", "failed"]


def test_a_mistake_in_the_syntax_may_be_the_exercise():
    given = "!wait(5)\nassert(getTime() = 5);"
    assert verdicts([given], [given], [given.replace("(5)\n", "(5);")], ["!wait(5);"]) == [
        *("failed", "solved", "review")
    ]


def test_checks_may_stand_in_the_teachers_function_or_under_an_if():
    Path("checks.spinner").write_text("void func check() { assert(getTime() > 0); }")
    given = f'!import("checks.spinner");\n{BLANK}\ncheck();\nif (getTime() > 9) assert(false);'
    answers = ["wait(1);", "wait(10);", "void func check() { }"]
    versions = ([given.replace(BLANK, answer)] for answer in answers)
    assert verdicts([given], *versions) == ["solved", "failed", "failed"]


def test_a_library_function_may_be_the_thing_to_write():
    given = (
        f"!double func max(double a, double b) {{\n{BLANK}\nreturn 0; }}\nassert(max(1, 2) = 2);"
    )
    right = given.replace(BLANK, "if (b > a) return b;")
    assert verdicts([given], [right], [given], ["!assert(max(1, 2) = 2);"]) == [
        *("solved", "failed", "failed")
    ]


def test_an_exercise_may_build_on_the_one_before_or_do_without_it():
    first = f"!{BLANK}\nassert(one() = 1);"
    second = f"!double n;\n{BLANK}\nassert(n = 2);"
    defined = first.replace(BLANK, "double func one() { return 1; }")
    using, alone = second.replace(BLANK, "n := 2 * one();"), second.replace(BLANK, "n := 2;")
    given = [first, "print(one());", second]
    assert verdicts(
        given,
        [defined, given[1], using],
        [first, given[1], alone],
        [defined.partition("assert")[0], given[1], using],
    ) == ["solved solved", "failed solved", "review solved"]


def test_a_given_cell_cannot_be_put_out_of_action():
    given = ["createDiscs(1); setSpeed(1, 2);", f"!{BLANK}\nassert(getSpeed(1) = 0);"]
    notebook = notebook_of(*given)
    notebook.cells.insert(0, nbformat.v4.new_code_cell("createDiscs(1);"))
    assert results(save(notebook_of(*given), "lesson.ipynb"), notebook) == ["review"]


def test_a_cell_that_fails_on_purpose_is_no_exercise():
    lesson = save(notebook_of("!waitUntil(false);", WAIT), "lesson.ipynb")
    finished = cli("grade", lesson, lesson)
    assert "cell 1 has neither a check nor a blank" in finished.err
    assert finished.out.count("\n") == 2


@pytest.mark.parametrize(
    "data", [b"", b"{", b"[]", b"\0\1", b"wait(5);", b'{"nbformat": 4, "cells": [1]}', b"[" * 10**5]
)
def test_a_damaged_file_is_missing_and_the_next_is_marked(lesson, data):
    Path("bad.ipynb").write_bytes(data)
    rows = grade(lesson, "bad.ipynb", "nowhere.ipynb", save(work(), "ada.ipynb"))
    assert [row["result"] for row in rows] == ["missing"] * 4 + ["solved"] * 2
    assert "bad.ipynb" in rows[0]["reason"]
    assert "no file `nowhere.ipynb`" in rows[2]["reason"]


def test_an_empty_notebook_has_no_answers(lesson):
    assert results(lesson, notebook_of()) == ["missing", "missing"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "endless", ["%limit steps 1e15\nwhile (true) { }", "%limit steps 9\nwhile (true) { }"]
)
def test_an_endless_answer_costs_only_its_own_mark(lesson, endless):
    assert results(lesson, work(endless), "--timeout", "3") == ["timed out", "solved"]


def test_the_lessons_own_endless_cell_times_out_too():
    endless = "!%limit steps 9\nfor (;; getTime()) { assert(true); }"
    assert verdicts([endless], [endless]) == ["timed out"]


def hungry_then_dying(begin):
    for task in "hungry", "dying", "plain":
        if stop := begin(task):
            yield f"{task}: {stop.name}"
            continue
        if task == "hungry":
            with pytest.raises(MemoryError):
                bytes(8_000_000_000)
        if task == "dying":
            os._exit(1)
        yield task


@pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="memory is bounded on Linux")
def test_work_is_bounded_in_memory_and_goes_on_after_its_process_dies():
    (found,) = supervise([hungry_then_dying], 100, 100)
    assert found == ["hungry", "hungry", f"dying: {Stop.CRASHED.name}", "plain"]


def meeting(name, other, begin):
    """Ends only if the other one is under way at the same time."""
    Path(name).touch()
    while not Path(other).exists():
        time.sleep(0.01)
    yield name


def test_works_run_side_by_side_and_come_back_in_their_order(monkeypatch):
    monkeypatch.setattr(supervision, "_core_count", lambda: 2)
    works = [partial(meeting, *names) for names in ("ac", "bb", "ca")]
    assert list(supervise(works, 100, 100)) == [["a"], ["b"], ["c"]]


@pytest.mark.slow
def test_marking_works_where_processes_are_not_forked(lesson, monkeypatch):
    monkeypatch.setattr(supervision, "_PROCESSES", multiprocessing.get_context("spawn"))
    assert results(lesson, work("wait(4);"), "--timeout", "200") == ["failed", "solved"]


def test_nothing_is_written_or_loaded(lesson, folder):
    magics = "wait(5);\n%export a.spinscript\n%plot --save b.png\n%load nowhere\n"
    notebook = work(magics, "n := 2;\n%export ../lesson.ipynb\n")
    assert results(lesson, notebook) == ["solved", "solved"]
    assert sorted(path.name for path in folder.rglob("*")) == ["ada", "lesson.ipynb", "work.ipynb"]


def test_an_import_does_not_quote_files_from_elsewhere():
    lesson = save(notebook_of(WAIT), "course/lesson.ipynb")
    Path("notes.txt").write_text("private words")
    (row,) = grade(lesson, save(work('import("../notes.txt");'), "ada/work.ipynb"))
    assert row["result"] == "failed"
    assert "private" not in row["reason"]


@pytest.mark.parametrize("name", ["=1+1.ipynb", "+1.ipynb", "@a.ipynb", " =1.ipynb", "007", "-1"])
def test_a_name_stays_text_in_a_spreadsheet(lesson, name):
    assert grade(lesson, "--", save(work(), name))[0]["submission"] == f"'{name}"


def test_a_name_stays_one_field(lesson):
    name = 'Zoë, "Z"\n;=1.ipynb'
    assert grade(lesson, save(work(), name))[0]["submission"] == 'Zoë, "Z" ;\'=1.ipynb'


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nowhere.ipynb", "ada.ipynb"], "there is no file"),
        (["plain.ipynb", "ada.ipynb"], "has no exercise"),
        (["lesson.ipynb", "ada.ipynb", "-o", "plain.ipynb"], "-o marks.csv"),
        (["lesson.ipynb", "ada.ipynb", "-o", "marks.xlsx"], "-o marks.csv"),
        (["lesson.ipynb", "ada.ipynb", "-o", "no/marks.csv"], "there is no folder"),
        (["lesson.ipynb", "ada.ipynb", "--timeout", "0"], "more than 0"),
        (["lesson.ipynb", "ada.ipynb", "--timeout", "soon"], "not a time"),
    ],
)
def test_the_teachers_own_mistake_is_an_error(lesson, arguments, words):
    save(work(), "ada.ipynb")
    save(notebook_of("wait(1);"), "plain.ipynb")
    finished = cli("grade", *arguments)
    assert (finished.status, finished.out, words in finished.err) == (1, "", True), finished.err


def test_without_ids_a_short_cell_that_is_gone_does_not_claim_the_exercise():
    exercise = (
        f"!%reset\ncreateDiscs(1);\ndouble func f() {{\n{BLANK}\nreturn 0; }}\nassert(f() = 1);"
    )
    notebook = notebook_of(exercise.replace("return 0;", "return 1;"))
    notebook.cells[0].id = "another"
    lesson = save(notebook_of("createDiscs(1);", exercise), "lesson.ipynb")
    assert results(lesson, notebook) == ["solved"]


def test_the_command_does_not_fork_beside_threads(lesson):
    command = [sys.executable, "-W", "always", "-m", "spinner", "grade", lesson, lesson]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, "fork()" in done.stderr) == (0, False)


def test_a_guest_between_a_given_cell_and_an_exercise_leaves_the_scene_whole():
    above = "double x := 3;", "%%twente\n@Threaded(1) class main { }"
    exercise = f"!{BLANK}\nassert(getTime() = x);"
    versions = ([*above, exercise.replace(BLANK, each)] for each in ("wait(x);", "wait(1);"))
    assert verdicts([*above, exercise], *versions) == ["solved", "failed"]
