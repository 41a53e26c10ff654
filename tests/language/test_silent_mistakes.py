"""Mistakes that raise no error get a warning, and ordinary code gets none."""

import pytest

import spinner
from support import ROOT, SHARED_2003, cli, failure_of, needs_2003


def warnings_of(source):
    return spinner.run(f"setup();\n{source}\nwait(9000);").warnings


def test_a_replaced_seek_names_both_places():
    (warning,) = warnings_of("seek(1, 2, 1000);\nseek(1, 0, 700);")
    assert ":2:1: warning: this seek of disc 1 never gets any time" in warning
    assert "`seek(1, 0, 700)` at " in warning
    assert ":3 replaces it" in warning
    assert "add `wait(1000);`" in warning


def test_two_branches_on_one_disc_are_both_named():
    (warning,) = warnings_of("{ seek(1, 2, 1000); wait(1000); } || { seek(1, -1, 1000); }")
    assert "branch 1 starts it, and branch 2 replaces it with `seek(1, -1, 1000)`" in warning
    assert "wait(" not in warning.partition("hint:")[2]


@pytest.mark.parametrize(
    ("source", "count"),
    [
        ("seek(1, 2, 100); seek(1, 2, 100);", 1),
        ("seek(1, 2, 100); seek(1, 0, 0);", 1),
        ("seek(1, 2, 100); setSpeed(1, 1);", 1),
        ("setSpeed(1, 2, 100); setSpeed(1, 0, 100);", 1),
        ("setSpeed(1, 2, 100); seek(all, 2, 100);", 1),
        ("seek(all, 1, 100); seekAll(2, 100);", 1),
        ("seek(1, 2, 100); Rtz(1);", 1),
        ("seek(1, 2, 100); wait(0.0); seek(1, 3, 100);", 1),
        ("for (double i := 1; i < 99; i++) { seek(1, i, 5); seek(1, 0, 5); wait(5); }", 1),
        ("for (double i := 1; i < 99; i++) seek(1, i, 5);", 1),
        ("for (double d := 1; d < 6; d++) || { seek(1, d, 5); }", 1),
        ("seek(1, 1, 100); seek(1, 2, 100); seek(1, 3, 100);", 2),
        ("seek(1, 1, 100);" * 50, 10),
        ("seek(1, 2, 0); seek(1, 0, 100);", 0),
        ("seek(1, 2, 0); setSpeed(1, 1);", 0),
        ("setSpeed(1, 2); setSpeed(1, 0, 100);", 0),
        ("seek(all, 1, 100); seek(2, -1, 100);", 0),
        ("setSpeed(all, 1, 100); setSpeed(2, 0);", 0),
        ("setSpeed(2, 0, 300); setSpeed(all, 0, 1000);", 0),
        ("seek(1, 2, 100); wait(1); seek(1, 0, 100);", 0),
        ("seek(1, 2, 100); seek(2, 2, 100);", 0),
    ],
)
def test_each_place_of_a_replaced_move_warns_once(source, count):
    assert ["never gets any time" in each for each in warnings_of(source)] == [True] * count


def test_a_move_that_the_next_cell_replaces_is_told_there_on_every_run(notebook):
    notebook.ok("setup(); seek(1, 2, 1000);")
    for _ in range(2):
        warned = notebook.ok("seek(1, 0, 1000); wait(1000);", "second").err
        assert warned.startswith(f"{notebook.name(1)}:1:10: warning: this seek")
    assert notebook.ok("wait(1);").err == ""


def test_a_variable_that_hides_another_in_vain_is_mended():
    (warning,) = warnings_of("double podium;\n{ double podium := getTime(); }")
    assert "this new `podium` hides the one from" in warning
    assert "`{ podium := getTime(); }`" in warning


@pytest.mark.parametrize(
    ("source", "count"),
    [
        ("double n; { double n; n := 1; n++; }", 1),
        ("{ double n; if (true) { double n := n + 1; } print(n); }", 1),
        ("double n; void func f() { double n := 2; }", 1),
        ("void func f(double n) { { double n := 2; } }", 1),
        ("double a[2]; { double a[2]; a[1] := 1; a[] := {1}; }", 1),
        ("double n; { double n := 1; print(n); }", 0),
        ("double n; { double n; double m := n++; }", 0),
        ("double n; { double n; { wait(n); } || { n := 1; } }", 0),
        ("double n; { double n := 1; double a[2]; a[n] := 1; }", 0),
        ("double n; { boolean n; }", 0),
        ("{ double n := 1; } { double n := 2; }", 0),
        ("double i; for (double i := 1; i < 3; i++) wait(1);", 0),
    ],
)
def test_only_a_hiding_variable_that_is_never_read_warns(source, count):
    assert ["hides the one" in each for each in warnings_of(source)] == [True] * count


@pytest.mark.parametrize("body", ["{ seek(d, 1, 500); }", "seek(d, 1, 500);"])
def test_a_stray_semicolon_is_blamed_for_the_unknown_variable(body):
    (found,) = failure_of(f"for (double d := 1; d < 3; d++); {body}").diagnostics
    assert found.hint.startswith("The `;` after the `for (…)` ends that loop")
    assert f"d++) {body}`" in found.hint


def test_a_variable_beyond_its_block_is_not_called_undeclared():
    (found,) = failure_of("if (true) { double goal := 1; }\nprint(goal);").diagnostics
    assert ":1 exists only inside its own block" in found.hint


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_the_lessons_are_ordinary(path):
    warned = cli("compile", path).err
    assert "never gets any time" not in warned
    assert "hides the one" not in warned


@needs_2003
def test_cue01_is_ordinary():
    assert spinner.run_file(SHARED_2003 / "programs" / "cue01.spinner").warnings == []
