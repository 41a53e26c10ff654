"""`%vars --at`."""

import pytest

from support.tracing import state_of, tables_of

SWING = """void func swing(double disc, double time) {
    { double gone := 1; }
    for (double n := 1; n <= 2; n++) {
        seek(disc, n, time);
        wait(time);
    }
}"""


def test_each_branch_has_its_place_its_calls_and_its_own_variables(notebook):
    notebook.ok(SWING)
    notebook.ok(
        "createDiscs(2); boolean done;\n"
        "{ double k := 7;\n"
        "for (double d := 1; d <= 2; d++) || { swing(d, 100 * d); done := true; } } || {\n"
        "waitUntil(done); }"
    )
    values, rows = state_of(notebook.ok("%vars --at 0.15s"))
    one, two = notebook.name(1), notebook.name(2)
    assert values == {"done": "false"}
    assert [(x["branch"], x["place"], x["state"], x["local variables"]) for x in rows] == [
        ("main", f"{two}:2", "waits for 2 branches", ""),
        ("branch 1", f"{two}:3", "waits for 2 branches", "k = 7"),
        ("branch 1.1 (d = 1)", f"{two}:3", "has called", "d = 1"),
        ("", f"{one}:5", "waits until 0.2 s", "disc = 1, time = 100, n = 2"),
        ("branch 1.2 (d = 2)", f"{two}:3", "has called", "d = 2"),
        ("", f"{one}:5", "waits until 0.2 s", "disc = 2, time = 200, n = 1"),
        ("branch 2", f"{two}:4", "waits for the condition", ""),
    ]


@pytest.mark.parametrize(
    ("time", "expected", "position"),
    [
        ("0", {"n": "1"}, "0"),
        ("999", {"n": "1"}, "0.999"),
        ("1s", {"n": "3", "late": "4"}, "1"),
        ("1.5s", {"n": "3", "late": "4"}, "1.5"),
        ("2s", {"n": "5", "late": "4"}, "2"),
        ("1min", {"n": "5", "late": "4"}, "60"),
    ],
)
def test_the_state_is_that_after_the_whole_millisecond(notebook, time, expected, position):
    notebook.ok("createDiscs(1); setSpeed(1, 1); double n := 1; wait(1000); n := 2;")
    notebook.ok("n := 3; double late := 4; waitUntil(getPosition(1) >= 2); n := 5;")
    answer = notebook.ok(f"%vars --at {time}")
    assert state_of(answer)[0] == expected
    assert tables_of(answer.displays[0])[-1][0]["position (rev)"] == position
    assert ("No branch is left: the scene ends at 2 s." in answer.shown) == (expected["n"] == "5")


def test_a_deep_recursion_shows_both_its_ends(notebook):
    notebook.ok("void func down(double n) { if (n > 0) down(n - 1); else wait(9); } down(500);")
    _, rows = state_of(notebook.ok("%vars --at 1ms"))
    assert [row["local variables"] for row in rows] == [
        *("", "n = 500", "n = 499", "n = 498", "n = 497", ""),
        *("n = 4", "n = 3", "n = 2", "n = 1", "n = 0"),
    ]
    assert rows[5]["code"] == "492 more calls"


def test_seconds_without_their_unit_are_pointed_out(notebook):
    assert "write `--at 1.5s`" in notebook.ok("wait(4000);\n%vars --at 1.5").err


def test_a_variable_that_an_inner_one_hides_is_marked(notebook):
    code = "void func f(double x, double y) { { double x := 30; wait(x); } } f(2, 3);"
    _, rows = state_of(notebook.ok(f"{code}\n%vars --at 10ms"))
    assert rows[-1]["local variables"] == "x = 2 (hidden), y = 3, x = 30"
