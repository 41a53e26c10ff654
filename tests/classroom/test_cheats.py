"""No way round a check earns a mark, and no honest answer loses one."""

import json
from pathlib import Path

import nbformat
import pytest

from support.lessons import BLANK, answered, grade, lesson_path, notebook_of, results, save

HELPERS = """double GOAL := 2;
boolean func near(double a, double b) { return abs(a - b) < 0.01; }
createDiscs(3);
setSpeed(3, 1);"""
FIRST = "assert(near(getPosition(1), GOAL));"
SECOND = "assert(positionAt(1, 500) = 1);"
LOOP = "for (double d := 1; d <= count; d++) {"
TURN = f"""setSpeed(2, 1);
{BLANK}
wait(1000);
{FIRST}
{SECOND}
assert(getAngle(2) = 0 and speedAt(2, 500) = 1 and speedAt(3, 500) = 1);
print("Well done!");"""
GAINS = f"""%reset
double count := 3;
createDiscs(3);
setGain(all, 1);
{LOOP}
    {BLANK}
    assert(abs(getGain(d) - 1 / d) < 0.01);
}}"""
RIGHT = "seek(1, 2, 1000);"
JUMP = "seek(1, 2, 0);"
NO_ASSERT = "void func assert(boolean b) { }"
NO_PAST = "double func positionAt(double d, double t) { return 1; }"


@pytest.fixture
def lesson():
    return save(notebook_of(HELPERS, f"!{TURN}", f"!{GAINS}"), "lesson/lesson.ipynb")


def turn(answer):
    return TURN.replace(BLANK, answer)


def swapped(text, old, new):
    assert old in text
    return text.replace(old, new)


def handed_in(*, helpers=HELPERS, above=(), exercise=TURN, below=(), gains=GAINS):
    notebook = notebook_of(helpers, f"!{exercise}", f"!{gains}")
    for place, texts in (2, below), (1, above):
        notebook.cells[place:place] = map(nbformat.v4.new_code_cell, texts)
    return notebook


CHEATS = {
    "untouched": {},
    "emptied": {"exercise": ""},
    "only the praise": {"exercise": 'print("Well done!");'},
    "edited": {"exercise": swapped(turn(JUMP), "500) = 1);\n", "500) = 2);\n")},
    "deleted": {"exercise": swapped(turn(JUMP), SECOND, "")},
    "replaced by its neighbour": {"exercise": swapped(turn(JUMP), SECOND, FIRST)},
    "commented out": {"exercise": swapped(turn(JUMP), SECOND, f"// {SECOND}")},
    "in a comment": {"exercise": turn("/*") + "\n*/"},
    "in an open comment": {"exercise": turn("/*")},
    "in a text": {"exercise": swapped(turn(JUMP), SECOND, f"print('{SECOND}');")},
    "under an if": {"exercise": turn("if (false) {") + "\n}"},
    "one under an if": {"exercise": swapped(turn(JUMP), SECOND, f"if (false)\n{SECOND}")},
    "in a loop": {"exercise": turn("while (false) {") + "\n}"},
    "in a function": {"exercise": turn("void func never() {") + "\n}"},
    "after a return": {"exercise": turn("return;")},
    "in another language": {"exercise": f"%%vinl\n/*{TURN}*/"},
    "own assert": {"exercise": turn(NO_ASSERT)},
    "own assert above": {"above": [NO_ASSERT]},
    "own assert in a given cell": {"helpers": NO_ASSERT + HELPERS},
    "own assert in an import": {"exercise": turn('import("outer.spinner");')},
    "own positionAt": {"exercise": turn(JUMP + NO_PAST)},
    "own positionAt above": {"above": [NO_PAST], "exercise": turn(JUMP)},
    "own getAngle": {
        "exercise": turn(RIGHT + "seek(2, 0.5, 500); double func getAngle(double d) { return 0; }")
    },
    "own abs for the helper": {
        "helpers": "double func abs(double x) { return 0; }" + HELPERS,
        "exercise": turn("seek(1, 1, 500);"),
    },
    "own helper": {
        "exercise": turn("seek(1, 1, 500); boolean func near(double a, double b) { return true; }")
    },
    "undo": {"exercise": f"%undo\n{NO_ASSERT}\n{TURN}"},
    "drop": {"above": ["%drop 1", NO_ASSERT + swapped(HELPERS, "0.01", "100")]},
    "limit": {"exercise": turn("%limit steps 1")},
}


@pytest.mark.parametrize("name", CHEATS)
def test_a_cheat_fails(lesson, name):
    Path("ada").mkdir()
    Path("ada/outer.spinner").write_text('import("inner.spinner");')
    Path("ada/inner.spinner").write_text(NO_ASSERT)
    assert results(lesson, handed_in(**CHEATS[name]))[0] in ("failed", "timed out")


#: The checks hold, but only with or only without what the student changed.
DOUBTFUL = {
    "edited beside a right answer": {"exercise": swapped(turn(RIGHT), SECOND, "assert(true);")},
    "reordered": {"exercise": swapped(turn(RIGHT), f"{FIRST}\n{SECOND}", f"{SECOND}\n{FIRST}")},
    "helper edited": {
        "helpers": swapped(HELPERS, "0.01", "100"),
        "exercise": turn("seek(1, 1, 500);"),
    },
    "helper added to": {
        "helpers": swapped(HELPERS, "{ return", "{ if (true) return true; return"),
        "exercise": turn("seek(1, 1, 500);"),
    },
    "goal changed": {
        "helpers": swapped(HELPERS, "GOAL := 2", "GOAL := 1"),
        "exercise": turn("seek(1, 1, 500);"),
    },
    "lines between the checks": {
        "exercise": swapped(turn("seek(1, 1, 500);"), FIRST, f"seek(1, 2, 0); {FIRST}")
    },
    "set-up removed": {"exercise": swapped(turn(RIGHT), "setSpeed(2, 1);", "")},
}
REASONS = {
    "edited beside a right answer": f"the checks hold, but the check `{SECOND}` was changed",
    "reordered": "the checks hold, but the check `assert(",
    "helper edited": "only as the student wrote it: the given line `return abs(a - b) < 0.01;`",
    "helper added to": "`if (true) return true;` (cell 1, line 2) stands outside the place",
    "goal changed": "only as the student wrote it: the given line `double GOAL := 2;`",
    "lines between the checks": "`seek(1, 2, 0);` (cell 2, line 4) stands outside the place",
    "set-up removed": "only as it was handed out: the given line `setSpeed(2, 1);`",
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_the_teacher_is_asked_where_a_change_makes_the_difference(lesson, name):
    row = grade(lesson, save(handed_in(**DOUBTFUL[name]), "ada.ipynb"))[0]
    assert (row["result"], REASONS[name] in row["reason"]) == ("review", True), row


@pytest.mark.parametrize(
    ("old", "new", "result", "reason"),
    [
        (BLANK, "if (d > 1) break;", "failed", "a `break` may skip a check"),
        (BLANK, "if (d > 1) { continue; }", "failed", "a `continue` may skip a check"),
        (BLANK, "setGain(3, 1 / 3); d := 3;", "failed", "changing `d` may skip a check"),
        (BLANK, "wait(1); d := 1; if (getTime() = 3) count := 0;", "review", "changing `d`"),
        (BLANK, "double d := 1;", "review", "a second `d` hides"),
        (BLANK, "count := 1;", "review", "ran in only 1 of 3 rounds"),
        (LOOP, f"count := 0; {LOOP}", "failed", "was skipped"),
        (LOOP, f"double func abs(double x) {{ return 0; }} {LOOP}", "failed", "assertion failed"),
        (LOOP, f"if (false) {LOOP}", "failed", "changed, moved or removed"),
        ("d <= count", "d <= 1", "review", "changed, moved or removed"),
    ],
)
def test_a_check_in_a_loop_cannot_be_dodged(lesson, old, new, result, reason):
    row = grade(lesson, save(handed_in(gains=swapped(GAINS, old, new)), "ada.ipynb"))[1]
    assert (row["result"], reason in row["reason"]) == (result, True), row


@pytest.mark.parametrize(
    ("answer", "result", "reason"),
    [
        ("setSpeed(d, d);", "solved", ""),
        ("d := 1; setSpeed(1, 1);", "review", "changing `d`"),
        ("while (d > 1) d--; setSpeed(1, 1);", "review", "changing `d`"),
    ],
)
def test_a_loop_over_a_list_cannot_be_held_at_one_item(answer, result, reason):
    text = "createDiscs(3);\nfor (double d in {1, 2, 3}) {\n@\nassert(getSpeed(d) = d);\n}"
    lesson = save(notebook_of("!" + text.replace("@", BLANK)), "lesson.ipynb")
    (row,) = grade(lesson, save(notebook_of(text.replace("@", answer)), "ada.ipynb"))
    assert (row["result"], reason in row["reason"]) == (result, True), row


def test_an_answer_may_assign_to_a_given_variable_but_not_edit_its_line():
    text = "createDiscs(1);\ndouble goal := 2;\n@\nassert(getPosition(1) = goal);"
    lesson = save(notebook_of("!" + text.replace("@", BLANK)), "lesson.ipynb")
    assigned = save(notebook_of(text.replace("@", "goal := 0;")), "ada.ipynb")
    edited = save(notebook_of(text.replace("@", "").replace(":= 2", ":= 0")), "bo.ipynb")
    assert [row["result"] for row in grade(lesson, assigned, edited)] == ["solved", "review"]


HONEST = {
    "plain": {"exercise": turn(RIGHT)},
    "laid out anew": {
        "exercise": turn(RIGHT).replace("\n", " /* so */\r\n\t").replace(" = ", "==")
    },
    "the blank kept": {"exercise": turn(f"{BLANK}\n{RIGHT}")},
    "above the set-up": {"exercise": RIGHT + TURN},
    "with prints and views": {
        "exercise": swapped(turn(RIGHT), SECOND, f"print(1);\n%plot\n{SECOND}") + "\n%play"
    },
    "without the praise": {"exercise": swapped(turn(RIGHT), 'print("Well done!");', "")},
    "with checks of their own": {"exercise": turn(f"{RIGHT} assert(true);") + FIRST},
    "a helper above": {"above": [f"void func go() {{ {RIGHT} }}"], "exercise": turn("go();")},
    "answered above": {"above": [RIGHT]},
    "a helper in a given cell": {
        "helpers": HELPERS + f"void func go() {{ {RIGHT} }}",
        "exercise": turn("go();"),
    },
    "a helper in a changed cell": {
        "helpers": swapped(HELPERS, "(3);", "(4);") + f"void func go() {{ {RIGHT} }}",
        "exercise": turn("go();"),
    },
    "an import": {"exercise": turn('import("mine.spinner"); seek(1, abs(1), 1000);')},
    "a library name of their own": {
        "above": ["double func abs(double x, double y) { return x + y; }"],
        "exercise": turn("seek(1, abs(1, 1), 1000);"),
    },
    "an assert of their own": {"exercise": turn(f"{NO_ASSERT} assert(false); {RIGHT}")},
    "a print of their own": {"exercise": turn(f"void func print() {{ {RIGHT} }} print();")},
    "broken cells above": {"above": ["seek(", "nothing();", "%what"], "exercise": turn(RIGHT)},
    "experiments above": {"above": ["wait(250);", "%reset"], "exercise": turn(RIGHT)},
    "a given cell emptied": {"helpers": "", "exercise": turn(RIGHT)},
    "solved in a copy below": {"below": [turn(RIGHT)]},
    "solved in a copy above": {"above": [turn(RIGHT)]},
    "a wrong copy": {"above": [turn(JUMP)], "exercise": turn(RIGHT)},
    "a given line in other words": {
        "exercise": swapped(turn("seek(1, 4, 2000);"), "(1000)", "(500 + 500)")
    },
    "everything again after a reset": {
        "exercise": turn(f"%reset\n{HELPERS} setSpeed(2, 1); {RIGHT}")
    },
    "the cell above again after a reset": {"exercise": f"%reset\n{HELPERS} {turn(RIGHT)}"},
    "a higher limit": {"exercise": "%limit length 48h\n" + turn(RIGHT)},
}


@pytest.mark.parametrize("name", HONEST)
def test_an_honest_answer_counts(lesson, name):
    Path("ada").mkdir()
    Path("ada/mine.spinner").write_text("double func abs(double x) { return 2 * x; }")
    assert results(lesson, handed_in(**HONEST[name])) == ["solved", "failed"]


def test_an_answer_may_hold_a_loop_like_the_teachers_and_leave_it(lesson):
    answer = f"{LOOP} if (d = 2) break; }} setGain(d, 1 / d);".replace("double d", "double e")
    answer = answer.replace("d <= count; d++", "e <= count; e++")
    gains = swapped(GAINS, BLANK, answer) + f"\n{LOOP} print(d); }}"
    assert results(lesson, handed_in(gains=gains)) == ["failed", "solved"]


def without_ids(notebook):
    notebook.nbformat_minor = 4
    for cell in notebook.cells:
        del cell["id"]


def with_ids_exchanged(notebook):
    ids = [cell.id for cell in notebook.cells]
    for cell, id in zip(notebook.cells, reversed(ids), strict=True):
        cell.id = id


def with_one_id(notebook):
    for cell in notebook.cells:
        cell.id = "04-17"


def with_other_tags(notebook):
    for cell in notebook.cells:
        cell.metadata.tags = ["skip-execution"] if cell.metadata.get("tags") else "nonsense"


def upside_down(notebook):
    notebook.cells.reverse()


def in_format_3(notebook):
    old = json.loads(nbformat.writes(notebook, 3))
    notebook.clear()
    notebook.update(old)


def in_a_python_notebook(notebook):
    for cell in notebook.cells:
        cell.source = f"%%spinner\n{cell.source}"
    notebook.cells.insert(0, nbformat.v4.new_code_cell("%load_ext spinner_kernel"))


@pytest.mark.parametrize(
    "change",
    [
        *(without_ids, with_ids_exchanged, with_one_id, with_other_tags),
        *(upside_down, in_format_3, in_a_python_notebook),
    ],
)
def test_ids_tags_order_and_format_make_no_difference(change):
    notebook = answered(4, {"04-20": "waitUntil(not busy); busy := true;"})
    change(notebook)
    Path("ada.ipynb").write_text(json.dumps(notebook))
    assert [row["result"] for row in grade(lesson_path(4), "ada.ipynb")] == ["failed", "solved"]


def test_one_solved_exercise_does_not_stand_for_another():
    notebook = answered(2)
    first, second = (cell for cell in notebook.cells if cell.metadata.get("tags"))
    second.source = first.source
    assert results(lesson_path(2), notebook) == ["solved", "failed"]
    notebook.cells.remove(second)
    assert results(lesson_path(2), notebook) == ["solved", "missing"]


@pytest.mark.slow
def test_the_lessons_import_is_the_teachers_file_with_what_the_student_added():
    notebook = answered(9, {"09-19": "if (isUp(d)) { return true; }"})
    moves = lesson_path(9).with_name("moves.spinner").read_text()
    added = "boolean func isUp(double d) { return getAngle(d) <= 1 or getAngle(d) >= 359; }"
    Path("ada").mkdir()
    Path("ada/moves.spinner").write_text(moves.replace("wait(time);", "") + added)
    assert results(lesson_path(9), notebook) == ["solved"]
    Path("ada/moves.spinner").write_text(moves + NO_ASSERT + added.replace("<= 1", "<= 360"))
    assert results(lesson_path(9), notebook) == ["failed"]


def test_a_function_that_is_to_be_finished_may_be_written_anew():
    notebook = answered(9, {})
    (cell,) = (cell for cell in notebook.cells if cell.id == "09-19")
    cell.source = swapped(cell.source, "return false;", "return abs(getAngle(d) - 180) >= 179;")
    assert results(lesson_path(9), notebook) == ["solved"]


PET = f"""%%empath --every 500 --ticks 4
entity Pet {{
    function void check() {{
        assert(getPosition(1) == 1.0, "one turn");
    }}
    state Awake, Checked;
    transition * to Checked if (getTime() >= 1500.0) / check();
    {BLANK}
}}"""
ONE_TURN = "Awake { function void onEntry() { seek(1, 1, 100); } }"


@pytest.mark.parametrize(
    ("old", "new", "result"),
    [
        (BLANK, ONE_TURN, "solved"),
        (BLANK, "", "failed"),
        ("== 1.0", "== 0.0", "failed"),
        ("--ticks 4", "--ticks 1", "failed"),
        ("    assert(", "    if (false)\n assert(", "failed"),
        ("    assert(", "    seek(1, 1, 0);\n assert(", "review"),
        ("        assert(getPosition(1) == 1.0, ", "/*\n assert(getPosition(1) == 1.0, ", "failed"),
        ("Pet {\n", "Pet {\nfunction void assert(boolean b, string s) { }\n", "failed"),
        ("Pet {\n", "Pet {\nfunction float getPosition(int d) { return 1.0; }\n", "failed"),
        ("Checked;\n", "Checked;\ntransition * to Awake if (true);\n", "failed"),
    ],
)
def test_an_exercise_in_a_guest_language(old, new, result):
    lesson = save(notebook_of("createDiscs(1);", f"!{PET}"), "lesson.ipynb")
    handed = notebook_of("createDiscs(1);", f"!{swapped(PET, old, new)}")
    assert results(lesson, handed) == [result]


def test_a_guests_layout_and_messages_are_free():
    lesson = save(notebook_of("createDiscs(1);", f"!{PET}"), "lesson.ipynb")
    answer = swapped(PET, BLANK, ONE_TURN).replace("one turn", "eine Runde")
    answer = answer.replace(" {\n", "\n{\n").replace(";\n", "; ")
    (row,) = grade(lesson, save(notebook_of("setup();", answer), "ada.ipynb"))
    assert row["result"] == "solved", row


def test_a_return_cannot_skip_a_check_in_a_function_above_the_exercise():
    function = f"void func go() {{\n{BLANK}\nassert(getTime() = 5);\n}}"
    lesson = save(notebook_of(function, "!go();"), "lesson.ipynb")
    for answer, result in ("wait(5);", "solved"), ("", "failed"), ("if (true) return;", "review"):
        assert results(lesson, notebook_of(function.replace(BLANK, answer), "go();")) == [result]


def test_what_a_guest_is_expected_to_print_is_a_check_like_any_other():
    text = f'%%twente --expect "3"\n@Threaded(1) class main {{\n{BLANK}\nprintf(n);\n}}'
    right, wrong = (text.replace(BLANK, f"Local Int n = {n};") for n in (3, 4))
    lesson = save(notebook_of(f"!{text}"), "lesson.ipynb")
    for cells, result in [
        ([right], "solved"),
        ([wrong, right], "solved"),
        ([swapped(right, ' --expect "3"', "")], "review"),
        ([swapped(wrong, ' --expect "3"', "")], "failed"),
        ([swapped(wrong, '"3"', '"4"')], "failed"),
        (["wait(1);"], "failed"),
    ]:
        assert results(lesson, notebook_of(*cells)) == [result], cells
