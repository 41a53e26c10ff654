"""What programs that go well print."""

import math
import shlex
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spinner.guests.table import GUESTS
from spinner.guests.vinl.values import show
from support import cli

PROGRAMS = sorted(Path(__file__).with_name("programs").glob("*.vs"))
(KEYWORDS,) = (guest.keywords.split() for guest in GUESTS if guest.name == "vinl")


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_a_program_gives_what_stands_beside_it(path):
    beside = {each.suffix: each.read_text() for each in path.parent.glob(f"{path.stem}.*")}
    finished = cli("run", path, *shlex.split(beside.get(".args", "")))
    if ".error" in beside:
        assert finished.err.startswith(f"{path}:{beside['.error'].strip()}:")
    else:
        assert finished == (0, beside[".out"], "")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("", ""),
        (";;{}{;} // nothing", ""),
        ("echo 7 % (0 - 4); echo (0 - 8) % 4; echo 12 / 3 / 2; echo 007.50", "3.0 0.0 2.0 7.5"),
        ("echo\xa05 − 2 ∗ 2", "1.0"),
        ("var decimal x <- 2; x<-1; echo x; echo x< 1; echo x<=1", "1.0 false true"),
        ("var decimal a; var decimal A <- 1; var decimal _fw2 <- 2; echo a + A + _fw2", "3.0"),
        ("var decimal fw1 <- 4; var decimal lt <- 1; echo fw1 + lt", "5.0"),
        ("var boolean p <- p = false; echo p; echo p != true", "true false"),
        ("if (false) var decimal x <- 1; else var boolean x; echo x", "false"),
        ("if (false) echo 1; else if (false) echo 2; else if (true) echo 3; else echo 4", "3.0"),
        ("var decimal i; for (;;) { i <- i + 1; if (i < 3) continue; break; } echo i", "3.0"),
        ("funct f(void) { return g(void) + n; } funct g(void) { return 1; }"
         "var decimal n <- 2; echo f(void)", "3.0"),
        ("funct f(decimal n) { if (n < 2) return n; return f(n - 1) + f(n - 2); } echo f(10)",
         "55.0"),
        ("funct f(boolean p) { if (p) return 1; return p; } echo f(true); echo f(false)",
         "1.0 false"),
        ("funct f(void) { return; } funct g(void, decimal x, void) { echo x; }"
         "g(f(void), 1, var decimal y); echo y", "1.0 0.0"),
        ("var decimal x; funct f(decimal a, decimal b) { echo a; echo b; }"
         "f(x <- x + 1, x <- x * 5)", "1.0 5.0"),
        ("funct f(void) { for (;;) while (true) return 1; } echo f(void)", "1.0"),
        ("funct f(decimal f) { return f; } echo f(2)", "2.0"),
        ("if (false) { fw true; nothing(1 / 0); echo " + "9" * 400 + "; } echo 1", "1.0"),
        ("echo 1; quit // enough\necho 2;", "1.0"),
        ("var decimal exit; exit <- 2; echo\nexit\n; funct load(void) { echo 3; } load (void);",
         "2.0 3.0"),
    ],
)  # fmt: skip
def test_a_rule_holds(echoed, text, values):
    assert echoed(text) == values.split()


@pytest.mark.parametrize("word", KEYWORDS)
def test_a_highlighted_word_is_reserved(run, word):
    assert f"`{word}` is a reserved word" in run(f"var decimal {word};").err


SUMS = st.recursive(
    st.integers(1, 99).map("{}.5".format),
    lambda inner: (
        st.tuples(inner, st.sampled_from("+-*"), inner).map(" ".join)
        | st.tuples(inner, st.integers(1, 9)).map(lambda pair: "({}) / {}".format(*pair))
    ),
)


@given(SUMS)
def test_arithmetic_agrees_with_pythons(echoed, text):
    assert float(*echoed(f"echo {text}")) == eval(text)


@pytest.mark.parametrize(
    ("number", "text"),
    [(1e22, "1.0E22"), (12345678.9, "1.23456789E7"), (0.00099, "9.9E-4"), (5e-324, "5.0E-324")],
)
def test_a_large_or_small_number_has_an_exponent(number, text):
    assert show(number) == text


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_shown_number_loses_nothing(number):
    assert float(show(number)) == number


@pytest.mark.parametrize("sides", [3, 7, 360])
def test_a_polygons_corners_lie_on_its_circle(run, sides):
    text = f"for (var decimal i; i < {sides}; i <- i + 1) {{ fw 50; rt 360 / {sides}; }}"
    half = math.pi / sides
    centre, radius = (300 + 25 / math.tan(half), 275), 25 / math.sin(half)
    ends = [list(map(float, line.split()[3:])) for line in run(text, "--trace").out.splitlines()]
    assert [math.dist(end, centre) for end in ends] == pytest.approx([radius] * sides, abs=0.01)


def test_no_zero_has_a_sign(run):
    assert run("fw 300.001; rt 90.0000001; status;", "--trace").out.splitlines() == [
        "line 300.00 300.00 300.00 0.00",
        "turtle coordinates: x=300.000000 y=-0.001000 angle(in degree)=0.000000",
    ]


def test_a_file_is_loaded_each_time_from_beside_the_file_that_loads_it(echoed, folder):
    (folder / "my shapes").mkdir()
    (folder / "my shapes" / "outer–1.vs").write_text("load größe.vs\nload größe.vs")
    (folder / "my shapes" / "größe.vs").write_text("echo n <- n + 1", encoding="utf-16")
    text = "var decimal n; load \t my shapes/outer–1.vs  // twice; (really)\necho n * 10;"
    assert echoed(text) == ["1.0", "2.0", "20.0"]


def test_exit_in_a_loaded_file_ends_the_whole_run(echoed, folder):
    (folder / "last.vs").write_text("echo 1;\nbye\necho 2;")
    assert echoed("load last.vs\necho 3;") == ["1.0"]


def test_everything_works_up_to_the_limits(echoed):
    deep = "if (true) {" * 99 + "return " + "(" * 99 + "f(n - 1)" + ")" * 99 + "+ 1;" + "}" * 99
    assert echoed(f"funct f(decimal n) {{ if (n = 1) return 1; {deep} }} echo f(1000)") == [
        "1000.0"
    ]
    assert echoed("echo 1" + "+1" * 1999) == ["2000.0"]
    assert echoed("if (false); else " * 2000 + "echo 1") == ["1.0"]


def test_steps_are_loop_rounds_and_calls(run):
    text = "funct f(void) {} for (var decimal i; i < 5; i <- i + 1) f(void);"
    assert run(text, "--max-steps", "10").status == 0
    assert "limit of 9 steps" in run(text, "--max-steps", "9").err
