"""`%plot` of variables and expressions."""

from pathlib import Path

import pytest

from support.notebooks import widgets_of
from support.tracing import curves_of


def read(name):
    return Path(name).read_text(encoding="utf-8")


def test_a_global_is_a_staircase_from_its_declaration_on(notebook):
    notebook.ok("wait(50); double goal := 1; wait(50); goal := 9; goal := 2; wait(25); wait(25);")
    notebook.ok("goal := null; wait(10); goal := 3;")
    assert curves_of(notebook, "%plot goal") == [
        {"": [(50, 1), (100, 1), (100, 2), (150, 2), (150, None), (160, 3)]}
    ]
    assert curves_of(notebook, "%plot goal --from 60ms --to 120ms") == [
        {"": [(60, 1), (100, 1), (100, 2), (120, 2)]}
    ]


def test_a_local_has_a_curve_for_each_branch_while_it_exists(notebook):
    notebook.ok("void func hold(double x) { wait(10 * x); }")
    notebook.ok("{ hold(1); wait(5); hold(3); } || { hold(2); } || { double x := 8; }")
    assert curves_of(notebook, "%plot x") == [
        {
            "branch 1": [(0, 1), (10, 1), (10, None), (15, 3), (45, 3), (45, None)],
            "branch 2": [(0, 2), (20, 2), (20, None)],
            "branch 3": [(0, 8), (0, None)],
        }
    ]


def test_an_array_has_a_curve_for_each_element_up_to_a_bound(notebook):
    notebook.ok("double a[999] := {1, 2}; void func set(double a[]) { a[2]++; wait(5); } set(a);")
    assert curves_of(notebook, "%plot a") == [{"a[1]": [(0, 1), (5, 1)], "a[2]": [(0, 3), (5, 3)]}]
    notebook.ok("for (double i := 1; i < 99; i++) a[i] := i;")
    assert len(curves_of(notebook, "%plot a[]")[0]) == 20


def test_an_expression_follows_the_discs_between_events(notebook):
    notebook.ok(
        "createDiscs(2); double k := 1; setSpeed(1, 2, 4000); seek(2, 1, 4000); wait(3000);"
    )
    notebook.ok("k := 2; wait(1000);")
    notebook.ok("double func gap() { return k * (getPosition(1) - getPosition(2)); }")
    (curves,) = curves_of(notebook, '%plot "-gap()" --to 4s')
    assert len(curves[""]) > 500
    before_change = True
    for time, value in curves[""]:
        seconds = time / 1000
        assert -value == pytest.approx((1 if before_change else 2) * (seconds**2 - seconds) / 4)
        before_change &= time < 3000


@pytest.mark.parametrize(
    ("words", "value"),
    [('"-x"', -2), ("'-x-y'", -5), ("“-x”", -2), ('"-x==-2"', 1), ('"-y" "--to" "1s"', -3)],
)
def test_a_minus_in_quotes_begins_an_expression_unless_it_is_an_option(notebook, words, value):
    notebook.ok("double x := 2; double y := 3; wait(2000);")
    (curves,) = curves_of(notebook, f"%plot {words}")
    assert {each for _, each in curves[""]} == {value}


def test_an_expression_has_a_gap_where_it_has_no_value(notebook):
    notebook.ok("wait(2); double n := 1; wait(1); n := 0; wait(1); n := 2; wait(1);")
    assert curves_of(notebook, '%plot "1 / n"') == [
        {"": [(2, 1), (3, 1), (3, None), (4, 0.5), (5, 0.5)]}
    ]


def test_an_expression_misses_no_millisecond_or_says_so(notebook):
    notebook.ok("createDiscs(1); setSpeed(1, 1); wait(10000);")
    line = '%plot "getPosition(1) = 5"'
    assert [time for time, value in curves_of(notebook, line)[0][""] if value] == [5000]
    notebook.ok(f"{line} --save near.svg")
    assert "may be missing" not in read("near.svg")
    notebook.ok(f"{line} --to 50s --save far.svg")
    assert "brief values may be missing" in read("far.svg")


def test_a_shared_local_has_one_curve(notebook):
    notebook.ok("{ double t; for (double d in {1, 2}) || { wait(10 * d); t++; } wait(5); }")
    assert [*curves_of(notebook, "%plot t")[0]] == ["main"]


def test_a_costly_expression_is_worked_out_once_while_nothing_changes(notebook):
    notebook.ok("double func sum(double n) { double s; while (n > 0) s := s + n--; return s; }")
    assert curves_of(notebook, 'wait(40000);\n%plot "sum(20000)"') == [
        {"": [(0, 200_010_000), (40_000, 200_010_000)]}
    ]
    assert "limit of 999 steps" in notebook.fails('%limit steps 999\n%plot "sum(20000)"')


@pytest.mark.parametrize("words", ["RATE = 1:9", "RATE 1:9", "RATE =1:9"])
def test_a_range_with_a_space_is_not_taken_for_an_expression(notebook, words):
    assert "RATE=100:1000" in notebook.fails(f"double RATE; wait(1);\n%interact {words}")


def test_a_long_busy_plot_stays_small_and_ends_right(pageless):
    pageless.ok("double n; while (n < 150000) { n++; wait(1); }")
    points = curves_of(pageless, "%plot n")[0][""]
    assert len(points) < 100_000
    assert points[-1] == (150_000, 150_000)


def test_the_usual_names_keep_their_meaning_and_the_picture_speaks(notebook, folder):
    notebook.ok("setup(); double speed := 7; boolean on; wait(10); on := true; wait(10);")
    answer = notebook.ok('%plot speed on "speed + 0" "1 /* $\\frac$ */" --save plot.svg')
    assert answer.pictures
    assert answer.shown.startswith("A plot of speed, on, speed + 0 and 1 /* $\\frac$ */: 6 discs")
    assert "on starts at false and ends at true. speed + 0 is 7." in answer.shown
    assert "speed + 0 is 7." in (folder / "plot.svg").read_text()


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("gaol", "Did you mean `goal`?"),
        ("postion", "Did you mean `position`?"),
        ('"gaol + 1"', "Did you mean `goal`?"),
        ('"inner + 1"', "Plot a local one by its name alone."),
        ('"goal++"', "it changes something"),
        ('"random()"', "it changes something"),
        ('"bump()"', "it changes something"),
        ('"waitUntil(true)"', "it changes something"),
        ('"goal := 1"', "it is no expression"),
        ('""', "it is no expression"),
        ("\"import('x')\"", "it is no expression"),
        ("\"'text'\"", "it is text"),
        ('"goal +"', "a value is missing"),
        ('"getPosition(3)"', "no value to plot: there are no discs yet"),
        ('"1 / goal"', "it divides by zero"),
        ('"getDiscsSize() + 1"', "it calculates with null"),
        ("name", "because it is text"),
        ("goal + 1", "in quotes"),
    ],
)
def test_what_cannot_be_plotted_is_explained(notebook, words, expected):
    notebook.ok(
        "text name; double goal; double func bump() { double inner; return goal++; } wait(1);"
    )
    assert expected in notebook.fails(f"%plot {words}")
    assert notebook.ok("goal").value == "0"


def test_sliders_move_the_curves_of_globals_locals_and_expressions(notebook):
    notebook.ok(
        "double RATE := 2; double goal; { double own := 3 * RATE; goal := -RATE; wait(9); }"
    )
    slider, view = widgets_of(notebook.ok('%interact RATE=1:9 own "RATE = 5" --plot goal'))
    slider.value = 5
    assert view.outputs[0]["data"]["text/plain"].endswith(
        "own in main is 15. RATE = 5 is true. goal is -5."
    )
    assert notebook.ok("goal").value == "-2"
