"""`%trace`."""

import re
import tracemalloc
from html import unescape

import pytest

from support.tracing import rows_of, traced

RACE = (
    "double goal;\n"
    "for (double d := 1; d <= 3; d++) || { double seen := goal; wait(100); goal := seen + 1; }"
)


def test_three_branches_are_seen_to_write_the_same_value(notebook):
    notebook.ok(RACE)
    place = notebook.name(1)
    assert rows_of(notebook.ok("%trace goal")) == [
        ("0 s", "main", f"{place}:1", "double goal := 0", ""),
        ("0.1 s", "branch 1 (d = 1)", f"{place}:2", "goal := 1", "was 0"),
        ("0.1 s", "branch 2 (d = 2)", f"{place}:2", "goal := 1", "was 1"),
        ("0.1 s", "branch 3 (d = 3)", f"{place}:2", "goal := 1", "was 1"),
    ]


@pytest.mark.parametrize(
    ("code", "what", "note"),
    [
        ("waitUntil(getPosition(1) >= -2);", "waitUntil(getPosition(1) >= -2)", "true at once"),
        ("waitUntil(getPosition(1) <= -2);", "waitUntil(getPosition(1) <= -2)", "waited 2000 ms"),
        ("waitUntil(false, 30);", "waitUntil(false, 30)", "waited 30 ms, all of its timeout"),
        ("while (getTime() < 7) wait(1);", "while (getTime() < 7) wait(1);", "waited 7 ms"),
        ("while (false) wait(1);", "while (false) wait(1);", "false at once"),
        ("wait(3 * 500);", "wait(1500)", "until 1.5 s"),
        ("Rtz(all);", "Rtz(all)", "waited 2000 ms"),
        ("seek(1 + 1, 1 / 4, 500); ", "seek(2, 0.25, 500)", ""),
        ('setFile(1, "a <b>");', 'setFile(1, "a <b>")', ""),
        ("commentVar(2 * 3);", "commentVar(6)", ""),
        ("boolean b := 2;", "boolean b := true", ""),
        ("text m[][] := {{'a'}}; m[] := {{'b'}};", 'm[1][1] := "b"', 'was "a"'),
        ("seekMany(1, {1}, {5});", "seekMany(1, {1}, {5})", "waited 5 ms"),
        ("double n; double m := n--;", "double m := 0", ""),
        ("double g[2][3]; g[2][1.5] := 4;", "g[2][1] := 4", "was null"),
        ("double a[9] := {5}; ++a[1];", "a[1] := 6", "was 5"),
        (
            "double a[9];",
            "double a[] := {null, null, null, null, null, null, null, null, … 1 more}",
            "",
        ),
        ("double a[3] := {1, 1}; a[] := {7, 8};", "a[2] := 8", "was 1"),
        ("double n; double func f() { n := 5; return 1; } n := f();", "n := 1", "was 5"),
        ("for (double i := 0; i < 2; i++) print(i, random());", "i := 2", "was 1"),
    ],
)
def test_each_kind_of_event_has_its_words(code, what, note):
    assert traced(f"createDiscs(2); setSpeed(1, -1);\n{code}")[-1] == (what, note)


def test_a_name_keeps_to_locals_and_parameters_too():
    code = "void func f(double n) { n++; } f(4); { double n := 9; double other; }"
    assert traced(code, "n") == [
        ("n := 4", "as the call begins"),
        ("n := 5", "was 4"),
        ("double n := 9", ""),
    ]


def test_an_array_is_followed_into_the_functions_that_it_is_handed_to(notebook):
    notebook.ok("double grid[2][2]; double other[2]; void func set(double row[]) { row[2] := 7; }")
    notebook.ok("wait(10);")
    notebook.ok("set(other); set(grid[1]);")
    for options in "--from 10", "--cell":
        assert [row[3] for row in rows_of(notebook.ok(f"%trace grid {options}"))] == ["row[2] := 7"]


def test_the_tries_of_a_pure_condition_are_no_events_but_side_effects_are():
    pure = "boolean func late() { double t := getTime(); return t > 9000; } waitUntil(late());"
    assert traced(pure) == [("waitUntil(late())", "waited 9001 ms")]
    assert traced("double n; waitUntil(++n > 2);", "n")[1:] == [
        (f"n := {n + 1}", f"was {n}") for n in range(3)
    ]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--from 100 --to 100", ["seek(2, 1, 0)", "n := 1", "wait(100)"]),
        ("--to 0 n", ["double n := 0"]),
        ("--from 0.101s", ["setSpeedAll(1)", "fade(3, 0, 1, 0)", "setGain(master, 1)"]),
        ("--discs 2", ["seek(2, 1, 0)", "setSpeedAll(1)"]),
        ("--discs 1,3 n,", ["double n := 0", "n := 1", "setSpeedAll(1)", "fade(3, 0, 1, 0)"]),
        ("--discs all --to 199", ["seek(2, 1, 0)"]),
        ("--cell n", ["n := 1"]),
    ],
)
def test_options_choose_the_rows(notebook, options, expected):
    notebook.ok("createDiscs(3); double n; wait(100); seek(2, 1, 0);")
    notebook.ok("n++; wait(100); setSpeedAll(1); fade(3, 0, 1, 0); setGain(master, 1);")
    notebook.ok("print(n);")
    assert [row[3] for row in rows_of(notebook.ok(f"%trace {options}"))] == expected


def test_the_nearest_cell_may_be_one_that_leaves_the_scene_alone(notebook):
    notebook.ok("double a[2]; a[2] := 1;")
    notebook.ok("for (double i := 1; i < 2; i++) print(i);")
    assert [row[3] for row in rows_of(notebook.ok("%trace --cell"))] == ["double i := 1", "i := 2"]
    assert rows_of(notebook.ok("%trace i[],a[2]"))[1][3] == "a[2] := 1"


def test_a_dropped_branch_is_told_with_its_cause():
    code = (
        "any { wait(5); } || { waitUntil(false); } || { for (text t in {'a'}) || {waitBeats(1);}}"
    )
    assert traced(code) == [
        ("wait(5)", "until 0.005 s"),
        ("waitUntil(false)", "dropped after 5 ms"),
        ('text t := "a"', ""),
        ("waitBeats(1)", "until 0.5 s"),
        *[("dropped", "branch 1 has ended first")] * 3,
    ]


def test_the_advice_under_a_long_trace_leads_through_every_row(notebook):
    notebook.ok("double n; while (n < 300) n++;")
    seen, options = [], ""
    while True:
        answer = notebook.ok(f"%trace {options}")
        rows = [row[3] for row in rows_of(answer)]
        assert len(rows) <= 101
        assert rows[-1] == "n := 300"
        if not (advice := re.search("`(--skip .*)`", answer.shown)):
            break
        seen += rows[: next(n for n, row in enumerate(rows) if "more row" in row)]
        options = advice[1]
    assert seen + rows == ["double n := 0", *(f"n := {n}" for n in range(1, 301))]
    assert notebook.ok("%trace --skip 999").shown == "The trace has only 301 rows."


def test_the_plain_text_says_all_that_the_html_does(notebook):
    (table,) = notebook.ok(
        'comment("<b>$x$"); for (double i; i < 99; i++) wait(1);\n%trace'
    ).displays[:1]
    assert "<b>$x$" not in table["text/html"]
    assert unescape(re.sub("<.*?>", " ", table["text/html"])).split() == table["text/plain"].split()


def test_a_trace_sees_its_cell_down_to_its_own_line_and_from_the_last_reset(notebook):
    notebook.ok("double n := 1;")
    answer = notebook.ok("n := 2;\n%trace\nn := 3;\n%reset\ndouble m;\n%trace\nm++;")
    assert [row[3] for row in rows_of(answer, 0)] == ["double n := 1", "n := 2"]
    assert [row[3] for row in rows_of(answer, 1)] == ["double m := 0"]


def test_a_conducting_creature_is_traced_too(notebook):
    notebook.ok("createDiscs(1);")
    notebook.ok(
        "%%empath --every 100 --ticks 1\n"
        'entity Bird label "b" { function void onClockTick() { setSpeed(1, 2); } }'
    )
    assert "setSpeed(1, 2)" in [row[3] for row in rows_of(notebook.ok("%trace --cell"))]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("%trace gaol", "Did you mean `goal`?"),
        ("%trace sen", "Did you mean `seen`?"),
        ("%trace --from 2s --to 1s", "`--from` must not be later than `--to`"),
        ("%trace --skip some", "`some` is not a count"),
        ("%trace --discs 0", "there is no disc 0"),
    ],
)
def test_bad_words_are_explained(notebook, line, expected):
    notebook.ok(RACE)
    assert expected in notebook.fails(line)


def test_an_empty_scene_has_an_empty_trace(notebook):
    assert notebook.ok("%trace --cell").shown == "Nothing of the kind happened."


@pytest.mark.parametrize("magic", ["%trace", "%plot k", '%plot "n + 1"', "%vars --at 1h"])
def test_ten_times_the_steps_need_no_more_memory(pageless, magic):
    def peak(rounds):
        pageless.ok(
            f"%reset\ndouble n; for (double k; k < {rounds}; k++) {{ n++; if (k % 2) wait(0); }}"
        )
        tracemalloc.start()
        try:
            pageless.ok(magic)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)
    assert peak(30_000) < peak(3_000) + 300_000
