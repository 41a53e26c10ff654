"""A mark does not depend on how the cells are cut, or on changes that make no difference."""

import nbformat
import pytest

from support.lessons import BLANK, grade, notebook_of, save

RIGHT, WRONG = "seek(1, 2, 1000); wait(1000);", "seek(1, 3, 1000); wait(1000);"
SET_UP = "%reset\ncreateDiscs(1);"
CHECK = 'assert(getPosition(1) = 2, "at two");'
SECOND = "%reset\ndouble n;\n{}\nassert(n = 2);"
NEXT = SECOND.format("n := 2;")
IN_ONE_CELL = [f"!{SET_UP}\n{BLANK}\n{CHECK}", f"!{SECOND.format(BLANK)}"]
SET_UP_ABOVE = [SET_UP, f"!{BLANK}\n{CHECK}", f"!{SECOND.format(BLANK)}"]
CHECK_BELOW = [SET_UP, BLANK, f"!{CHECK}", f"!{SECOND.format(BLANK)}"]

#: The cells of a student, with `@` for the answer.
HABITS = {
    "as given": [f"{SET_UP}\n@\n{CHECK}", NEXT],
    "split above the check": [f"{SET_UP}\n@", CHECK, NEXT],
    "split at every line": ["%reset", "createDiscs(1)", "@", CHECK, *NEXT.split("\n")],
    "all merged": [f"{SET_UP}\n@\n{CHECK}\n{NEXT}"],
    "split and merged": [f"{SET_UP}\n@", f"{CHECK}\n{NEXT}"],
    "in another order": [NEXT, f"{SET_UP}\n@\n{CHECK}"],
    "setup() for the given line": [f"%reset\nsetup();\n@\n{CHECK}", NEXT],
    "more discs": [f"%reset\ncreateDiscs(6);\n@\n{CHECK}", NEXT],
    "the message translated": [f"{SET_UP}\n@\n{CHECK.replace('at two', 'à deux')}", NEXT],
    "the message left out": [f"{SET_UP}\n@\nassert(getPosition(1) == 2)", NEXT],
    "the set-up repeated": [SET_UP, f"{SET_UP}\n@\n{CHECK}", NEXT],
    "a mistake after the check": [f"{SET_UP}\n@\n{CHECK}\nnothing();", NEXT],
    "a broken cell between": [SET_UP, "@", "seek(", "%reset\nnothing();", CHECK, NEXT],
    "a try that was undone": [SET_UP, "@", "seek(1, 9, 0);", "%undo", CHECK, NEXT],
    "undone in the check's cell": [SET_UP, "@", "seek(1, 9, 0);", f"%undo\n{CHECK}", NEXT],
}


def without_ids(*texts):
    notebook = notebook_of(*texts)
    for cell in notebook.cells:
        cell.id = f"own-{cell.id}"
    return notebook


def marks(given, *notebooks):
    """Return the rows of each notebook."""
    lesson = save(notebook_of(*given), "lesson.ipynb")
    files = [save(each, f"{number}.ipynb") for number, each in enumerate(notebooks)]
    rows = grade(lesson, *files)
    return [[row for row in rows if row["submission"] == file.name] for file in files]


def verdicts(given, *versions):
    marked = marks(given, *(without_ids(*cells) for cells in versions))
    return [" ".join(row["result"] for row in rows) for rows in marked]


@pytest.mark.parametrize("given", [IN_ONE_CELL, SET_UP_ABOVE, CHECK_BELOW])
@pytest.mark.parametrize(("answer", "result"), [(RIGHT, "solved"), (WRONG, "failed")])
def test_only_the_answer_decides(given, answer, result):
    versions = ([text.replace("@", answer) for text in cells] for cells in HABITS.values())
    found = dict(zip(HABITS, verdicts(given, *versions), strict=True))
    assert found == dict.fromkeys(HABITS, f"{result} solved")


def test_a_wrong_exercise_does_not_spoil_the_one_that_is_merged_with_it():
    first, second = "double a;\n{}\nassert(a = 1);", "{}\nassert(getTime() = 5);"
    given = [f"!{first.format(BLANK)}", f"!{second.format(BLANK)}"]
    merged = f"{first.format('wait(1);')}\n{second.format('wait(5);')}"
    assert verdicts(given, [merged]) == ["failed solved"]


def test_exercises_with_the_same_check_are_told_apart():
    slow, fast = (f"{SET_UP}\nsetSpeed(1, {speed});\n@\n{CHECK}" for speed in (1, 2))
    given = [f"!{each.replace('@', BLANK)}" for each in (slow, fast)]
    first, second = slow.replace("@", "wait(2000);"), fast.replace("@", "wait(1000);")
    assert verdicts(given, [first, second], [first, fast.replace("@", "")], [second]) == [
        *("solved solved", "solved failed", "missing solved")
    ]


def test_a_given_wait_that_moves_into_a_parallel_loop_is_for_the_teacher_to_judge():
    text = "%reset\ncreateDiscs(2);\n{}\nassert(getTime() = 1000 and getPosition(2) = 4);"
    moved = "for (double d := 1; d <= 2; d++) || { seek(d, d * d, 1000); wait(1000); }"
    ((row,),) = marks(["!" + text.format(f"{BLANK}\nwait(1000);")], notebook_of(text.format(moved)))
    assert row["result"] == "review"
    assert "the given line `wait(1000);` was changed, moved or removed" in row["reason"]


def test_a_given_line_that_makes_no_difference_may_go():
    given = f"!{SET_UP}\nsetGain(1, 0.5);\n{BLANK}\n{CHECK}"
    assert verdicts([given], [f"{SET_UP}\n{RIGHT}\n{CHECK}"]) == ["solved"]


def test_checks_may_stand_in_any_statement_without_braces():
    checks = """if (n < 0) n := 0; else if (n > 9) assert(false); /* so */ else assert(n > 0) ;
repeat assert(n > 1); until (true);
while (n > 2) if (true) assert(n-- < 4);
for (double i := 1; i <= 2; i++) assert(n = 2)"""
    versions = ([f"double n;\nn := {answer};\n{checks}"] for answer in (3, 4, 1))
    assert verdicts([f"!double n;\n{BLANK}\n{checks}"], *versions) == ["solved", "failed", "failed"]


def test_a_blank_at_the_end_of_a_loop_reaches_out_of_it_but_not_out_of_a_function():
    loop = f"double n;\nfor (double i := 1; i <= 2; i++) {{\n{BLANK}\n}}\n@\nassert(n = 2);"
    function = f"double n;\nvoid func go() {{\n{BLANK}\n}}\n@\ngo();\nassert(n = 2);"
    for text, result in (loop, "solved"), (function, "review"):
        assert verdicts([f"!{text.replace('@', '')}"], [text.replace("@", "n := 2;")]) == [result]


@pytest.mark.parametrize(
    ("kind", "words"), [("markdown", "a Markdown cell"), ("raw", "a raw cell")]
)
@pytest.mark.parametrize("make", [notebook_of, without_ids])
def test_a_cell_that_is_no_code_is_named_as_the_cause(kind, words, make):
    notebook = make(f"{SET_UP}\n{RIGHT}\n{CHECK}", NEXT)
    notebook.cells[0].cell_type = kind
    ((first, second),) = marks(IN_ONE_CELL, notebook)
    assert (first["result"], second["result"]) == ("failed", "solved")
    assert first["reason"] == f"cell 1 is {words} and not a code cell, so it does not run"


def test_a_note_that_quotes_a_check_is_not_the_answer():
    notebook = without_ids(f"{SET_UP}\n{RIGHT}\n{CHECK}", NEXT)
    notebook.cells.insert(1, nbformat.v4.new_markdown_cell(f"I passed\n{CHECK}"))
    assert [row["result"] for row in marks(IN_ONE_CELL, notebook)[0]] == ["solved", "solved"]


def test_a_reason_names_the_students_own_cell_and_line():
    cells = "%reset\nsetup();", "\n\nseek(1, 2);", f"// So.\n{CHECK}"
    reason = marks(IN_ONE_CELL, without_ids(*cells))[0][0]["reason"]
    assert reason.startswith("cell 3, line 2: assertion failed: at two; `getPosition(1)` is 0")
    assert "a cell was left out: cell 2, line 3: `seek`" in reason


def test_a_skipped_cell_of_the_students_does_not_run():
    notebook = without_ids(SET_UP, RIGHT, "seek(1, 9, 0);", CHECK, NEXT)
    notebook.cells[2].metadata.tags = ["skip-execution"]
    assert marks(IN_ONE_CELL, notebook)[0][0]["result"] == "solved"


def test_a_function_that_a_student_mends_in_the_lessons_file_serves_their_own_lines(folder):
    (folder / "moves.spinner").write_text("void func rest() { wait(1); }")
    text = f'import("moves.spinner");\n{BLANK}\nassert(getTime() = 5);'
    lesson = save(notebook_of(f"!{text}"), "lesson.ipynb")
    work = save(notebook_of(text.replace(BLANK, "rest();")), "ada/lesson.ipynb")
    assert grade(lesson, work)[0]["result"] == "failed"
    (folder / "ada" / "moves.spinner").write_text("void func rest() { wait(5); }")
    assert grade(lesson, work)[0]["result"] == "solved"


@pytest.mark.parametrize(
    "blank",
    ["// [blank] Écris ici.", "/* [BLANK] */", "// [blank] ここに書く", "// YOUR CODE HERE"],
)
def test_a_blank_in_any_language_protects_the_given_lines(blank):
    text = f"double goal := 3;\n{blank}\nassert(getTime() = goal);"
    right, bent = text.replace(blank, "wait(3);"), text.replace("goal := 3", "goal := 0")
    assert verdicts([f"!{text}"], [right], [bent]) == ["solved", "review"]


def test_beside_a_marked_blank_english_words_make_none():
    text = "double goal := 3; // your goal\n// [blank]\nassert(getTime() = goal);"
    assert verdicts([f"!{text}"], [text.replace("goal := 3", "goal := 0")]) == ["review"]


NEWER_SYNTAX = """%reset
createDiscs(2);
text name := "bell";
double goals[][] := {{1, 2}, {3, 4}};
any {
    // [blank]
} || { wait(500); assert(false, "too slow"); }
any for (double d in {1, 2}) || { wait(100 * d); }
for (double d in {1, 2}) {
    assert(getPosition(d) = goals[2][d], name);
}
assert(getTime() = 200);"""


def test_races_lists_and_text_may_be_in_the_lesson_and_in_the_answer():
    answer = "any for (double d in {1, 2}) || { text own := name; seek(d, d + 2, 0); wait(100); }"
    right = NEWER_SYNTAX.replace("// [blank]", answer)
    only_first = NEWER_SYNTAX.replace("// [blank]", "seek(1, 3, 0); wait(100);")
    versions = {
        "right": (right, "solved"),
        "untouched": (NEWER_SYNTAX, "failed"),
        "too slow": (right.replace("wait(100); }\n}", "wait(900); }\n}"), "failed"),
        "a shorter list": (only_first.replace("in {1, 2}) {", "in {1}) {"), "review"),
        "other goals": (only_first.replace("{3, 4}", "{3, 0}"), "review"),
        "no race": (
            right.replace(
                "\nany for (double d in {1, 2}) || { wait", "\nfor (double d in {1, 2}) || { wait"
            ),
            "review",
        ),
    }
    found = verdicts([f"!{NEWER_SYNTAX}"], *([text] for text, _ in versions.values()))
    assert found == [result for _, result in versions.values()]


def test_an_answer_above_a_changed_last_check_still_counts():
    text = "double n;\n{}\nassert(n = 1);\n{}\nassert(n = {});"
    given = "!" + text.format(BLANK, BLANK, 2)
    versions = ([text.format("n := 1;", second, "n")] for second in ("n := 2;", "n := 3;"))
    assert verdicts([given], *versions) == ["review", "failed"]


def test_a_blank_may_stand_inside_a_statement():
    given = "double tune[] := {\n0 // [blank]\n};\nassert(getSize(tune) = 2);"
    assert verdicts([f"!{given}"], [given.replace("0 //", "0, 4 //")]) == ["solved"]


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (BLANK, "wait(1);", "nothing();"),
        (f"createDiscs(1);\n{BLANK}", "seek(1, 1, 0);", "seek(2, 1, 0);"),
        (f"%%twente\n@Threaded(1) class main {{\n{BLANK}\nprintf(n);\n}}", "Local Int n = 1;", ""),
    ],
)
def test_an_exercise_without_checks_has_to_run(text, right, wrong):
    versions = (notebook_of(text.replace(BLANK, answer)) for answer in (right, wrong))
    assert [row["result"] for (row,) in marks([f"!{text}"], *versions)] == ["solved", "failed"]
