"""A hint shows the user's own line, mended. A warning needs a mistake that is near certain."""

import re

import pytest

import spinner
from spinner.language.wording import MAGIC_NAMES
from spinner.magics import MAGICS
from support import ROOT, SHARED_2003, cli, failure_of

PRELUDE = """setup(); double n := 2; double row[3] := {1, 2, 3}; double grid[2][2]; grid[1][1] := 1;
void func spin(double disc, double rate) { }
"""

MENDS = {
    "setFile(1, harp);": 'setFile(1, "harp");',
    "setFile(n, drums/kick-2.wav); // the beat": 'setFile(n, "drums/kick-2.wav");',
    "text[] kit := {'a'};": "text kit[] := {'a'};",
    "for (double d in 1..3) { }": "for (double d := 1; d <= 3; d++) { }",
    "void func load(double d, string name) { }": "void func load(double d, text name) { }",
    "void func load(int d) { }": "void func load(double d) { }",
    "void func load(text[] kit) { }": "void func load(text kit[]) { }",
    "string func pick() { return 'a'; }": "text func pick() { return 'a'; }",
    "double kit[] := {'a', 'b'};": "text kit[] := {'a', 'b'};",
    "for (x in row) wait(x);": "for (double x in row) wait(x);",
    "for (x in row) || { wait(x); }": "for (double x in row) || { wait(x); }",
    "string name;": "text name;",
    'String name = "kick";': 'text name := "kick";',
    'text name = "kick";': 'text name := "kick";',
    "for (n in row) { }": "for (double n in row) { }",
    "for (double x : row) { }": "for (double x in row) { }",
    "for d in [1, 3] { }": "for (double d in {1, 3}) { }",
    "for (double d in [1, 3]) { }": "for (double d in {1, 3}) { }",
    'for (name in {"a"}) { }': 'for (text name in {"a"}) { }',
    "double m := [[1], [row[1]]];": "double m[][] := {{1}, {row[1]}};",
    "print(getSize([1, 2]));": "print(getSize({1, 2}));",
    "print(hello);": 'print("hello");',
    "print(hello world!);": 'print("hello world!");',
    "comment(the finale);": 'comment("the finale");',
    "print(2 * PI);": "print(2 * pi());",
    "print(pi);": "print(pi());",
    "print(Math.PI / 2);": "print(pi() / 2);",
    "print(math.sin(n));": "print(sin(n));",
    "console.log(n);": "print(n);",
    "print(row[1] = None);": "print(row[1] = null);",
    "print(getTime);": "print(getTime());",
    "seek(disc=1, position=1, time=1000);": "seek(1, 1, 1000);",
    "seek(1, time=500, position=n + 1);": "seek(1, n + 1, 500);",
    "setGain(d=1, volume=0.5);": "setGain(1, 0.5);",
    "spin(rate = 3, disc = 1);": "spin(1, 3);",
    "spin(disc: 1, rate: 3);": "spin(1, 3);",
    "wait(time := 5);": "wait(5);",
    "wait(2s);": "wait(2000);",
    "seek(1, 2, 1.5 seconds);": "seek(1, 2, 1500);",
    "n := 250ms;": "n := 250;",
    "wait(2min);": "wait(120000);",
    "seek(1, 90°, 0);": "seek(1, 90 / 360, 0);",
    "print(2n);": "print(2 * n);",
    "repeat 4 { wait(1); }": "for (double i := 1; i <= 4; i++) { wait(1); }",
    "repeat (n) times { }": "for (double i := 1; i <= n; i++) { }",
    "for k in range(1, 7) { }": "for (double k := 1; k < 7; k++) { }",
    "for (note of row) { }": "for (double note in row) { }",
    "if n > 1 { }": "if (n > 1) { }",
    "def go(disc, time) { }": "void func go(double disc, double time) { }",
    "double a[3] := [1,2,3];": "double a[3] := {1,2,3};",
    "double a := [1, row[2]];": "double a[] := {1, row[2]};",
    "double a := {1, 2};": "double a[] := {1, 2};",
    "double[4] a;": "double a[4];",
    "row := {4, 5};": "row[] := {4, 5};",
    "print(row.length - 1);": "print(getSize(row) - 1);",
    "n := grid[1].size();": "n := getSize(grid[1]);",
    "n *= 2;": "n := n * 2;",
    "n -= row[1] + 1;": "n := n - (row[1] + 1);",
    "if (n > 1) grid[1][n - 1] /= 4;": "if (n > 1) grid[1][n - 1] := grid[1][n - 1] / 4;",
    "for (n := 0; n < 9; n += 3) { }": "for (n := 0; n < 9; n := n + 3) { }",
    'print("n is " + n);': 'print("n is ", n);',
    'print(n + 1 + " of " + n);': 'print(n + 1, " of ", n);',
    "n := 1 + (n + 1) ^ 3 * 2;": "n := 1 + pow((n + 1), 3) * 2;",
    "n := abs(n) ** -row[2];": "n := pow(abs(n), -row[2]);",
    "n = 4;": "n := 4;",
    "int count = 4;": "double count := 4;",
    "double a, b := max(1, 2), c;": "double a; double b := max(1, 2); double c;",
    "double half(double a) { return a; }": "double func half(double a) { return a; }",
    "void func go(disc) { }": "void func go(double disc) { }",
    "if (0 < n + 1 <= 5) { }": "if (0 < n + 1 and n + 1 <= 5) { }",
    "if (true = not false) { }": "if (true = (not false)) { }",
    "if (n>1&&n<3) { }": "if (n>1 and n<3) { }",
    "if (!true) { }": "if (not true) { }",
    "if (n => 1) { }": "if (n >= 1) { }",
    "wait(1) || wait(2);": "{ wait(1); } || { wait(2); }",
    "wait(1); # a rest": "wait(1); // a rest",
}

WARNINGS = {
    "wait(0.5);": "wait(500);",
    "seek(1, 0.5, 2.5); wait(3000);": "seek(1, 0.5, 2500); wait(3000);",
    "fade(1, 0, 0.5, 1.5);": "fade(1, 0, 0.5, 1500);",
    "waitUntil(1000);": "wait(1000);",
    "waitUntil(n * 1000);": "wait(n * 1000);",
    "waitUntil(beats(4, 90));": "wait(beats(4, 90));",
    "wait(getTime() >= 0);": "waitUntil(getTime() >= 0);",
    "if (n > 5); { wait(1); }": "if (n > 5) { wait(1); }",
    "if (n > 5) { } else; { wait(1); }": "if (n > 5) { } else { wait(1); }",
    "{ while (n > 5); { n--; } }": "{ while (n > 5) { n--; } }",
    "for (n := 0; n < 5; n++); { wait(1); }": "for (n := 0; n < 5; n++) { wait(1); }",
    "double time; wait(time = 500);": "double time; wait(500);",
}


@pytest.mark.parametrize(("line", "mended"), MENDS.items())
def test_the_hint_is_the_line_mended(line, mended):
    [found] = failure_of(PRELUDE + line).diagnostics
    assert f"`{mended}`" in found.hint
    assert spinner.run(f"{PRELUDE}{mended}\nwait(9000);").warnings == []


@pytest.mark.parametrize(("line", "mended"), WARNINGS.items())
def test_a_warning_shows_the_line_mended(line, mended):
    [warning] = spinner.run(PRELUDE + line).warnings
    assert f"`{mended}`" in warning
    assert spinner.run(PRELUDE + mended).warnings == []
    checked = cli("check", "-", stdin=(PRELUDE + line).encode())
    assert (checked.status, checked.err.count("warning:")) == (0, 1)


@pytest.mark.parametrize(
    "line",
    [
        "wait(2); wait(0); wait(333.3); wait(n / 4);",
        "setSpeed(1, 1, 0.5); waitUntil(1); waitUntil(n); waitUntil(getPosition(1));",
        "while (n-- > 0); wait(1);",
        "if (n > 5); else { wait(1); }",
        "if (n > 5) { }; { wait(1); }",
        "void func set(boolean n) { } set(n = 2); setGain(1, n = 2);",
    ],
)
def test_no_warning_where_the_code_may_be_meant(line):
    assert spinner.run(PRELUDE + line).warnings == []


@pytest.mark.parametrize(
    "path",
    [
        *sorted(ROOT.glob("benchmarks/scenes/*.spinner")),
        *sorted(ROOT.glob("notebooks/0*.ipynb")),
        *sorted(SHARED_2003.glob("programs/*.spinner")),
    ],
    ids=lambda path: path.name,
)
def test_checking_finds_no_doubt_in_real_programs(path):
    assert re.findall(r"warning: (?!left out).*", cli("check", path).err) == []


def test_a_warning_is_not_repeated_by_a_replay(notebook):
    notebook.ok("wait(1);", "a")
    assert notebook.ok("wait(0.5);", "b").err.count("warning") == 1
    notebook.ok("wait(2);", "a")
    assert notebook.ok("wait(3);", "c").err == ""


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("play", "`%play`"),
        ("play;", "`%play`"),
        ("play();", "`%play`"),
        ("wait(1);\nplot\n", "`%plot`"),
        ("plot(speed)", "`%plot speed`"),
        ("play --from 5s", "`%play --from 5s`"),
        ("export piece.wav", "`%export piece.wav`"),
        ('export("piece.wav");', "`%export piece.wav`"),
        ("help(seek)", "`seek?`"),
        ("help seek", "`seek?`"),
        ("help", "`%help`"),
        ("import numpy as np", "this is not Python"),
        ("from math import sin", "this is not Python"),
        ("!ls", "this is not Python"),
        ("pip install numpy", "this is not Python"),
        ("import moves.spinner", '`import("moves.spinner");`'),
        ("import(moves.spinner);", '`import("moves.spinner");`'),
        ("wait(limit);", "`double limit := 1;`"),
        ("void func move() { } move", "move()`"),
        ("void func move() { } move;", "`move();`"),
        ("move(1, 2);", "must be defined before"),
        ("double speed; print(sped);", "Did you mean `speed`?"),
        ("assert(lost = 1);", "there is no variable `lost`"),
    ],
)
def test_what_a_cell_is_told(notebook, cell, words):
    assert words in notebook.fails(cell)


def test_a_long_line_is_shown_around_the_change():
    hint = (
        failure_of(PRELUDE + "wait(1); " * 500 + "wait(2s); " + "wait(1); " * 500)
        .diagnostics[0]
        .hint
    )
    assert "wait(2000);" in hint
    assert len(hint) < 80


def test_the_hints_know_every_line_magic():
    assert sorted(MAGIC_NAMES) == sorted(name for name in MAGICS if not name.startswith("%"))
