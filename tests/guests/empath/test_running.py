"""What `spinner run` prints for programs that are right."""

import ctypes
import random
import re
import shlex
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.guests.empath import workload
from spinner.guests.empath.values import as_constant
from support import cli

PROGRAMS = sorted(Path(__file__).parent.glob("programs/*.emp"))


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_program(path):
    beside = {each.suffix: each.read_text() for each in path.parent.glob(f"{path.stem}.*")}
    finished = cli("run", path, *shlex.split(beside.get(".args", "")))
    if ".error" in beside:
        assert finished[:2] == (1, "")
        assert finished.err.startswith(f"{path}:{beside['.error'].strip()}:")
    else:
        assert finished == (0, beside[".out"], "")


@pytest.mark.parametrize(
    ("type", "statements", "expected"),
    [
        ("int", "x = 2 + 3 * 4 - 10 / 3 % 2;", "13"),
        ("int", "x = 10 - 4 - 3; x *= 1 + 1; x -= -1; x %= 4;", "3"),
        ("int", "x = (-2147483647 - 1) / -1;", "-2147483648"),
        ("int", "x = -2147483647; x--; x--;", "2147483647"),
        ("int", "x = 007 + - + -1;", "8"),
        ("int", "int i; for (i = 0; i < 4; i++) x += i;", "6"),
        ("int", "while (true) { x++; if (x == 3) return; }", "3"),
        ("int", "if (true) if (false) x = 1; else x = 2;", "2"),
        ("int", "if (false) x = 1; else if (false) x = 2; else if (true) x = 3; else x = 4;", "3"),
        ("int", "range [1:3] r; x = r; r = 9; x += r * 10; if (r@max) x += 100;", "131"),
        ("int", "int x = 5; x++;", "0"),
        ("range [0:2147483647]", "x = 2147483647; x++;", "0"),
        ("range [4:4]", "x--;", "4"),
        ("float", "x++; x /= 8.0; x--;", "-0.875"),
        ("float", "x = 100000000000.0 * 100000000000.0;", "10000000000000000000000.0"),
        ("boolean", "x = 1 < 2 == 2 > 1 && !false || 1 / 0 == 1;", "true"),
        ("boolean", 'x = null == "" && "a" != "A" && tick 7;', "true"),
        ("string", 'x = "a\\n ""b"" // /* c";', '"a\\n ""b"" // /* c"'),
        ("string", "x\xa0=\xa0“curly”; /* a\ncomment */ // another\n", '"curly"'),
    ],
)
def test_statements(run, type, statements, expected):
    finished = run(f"entity E {{ {type} x; function void onEntry() {{ {statements} }} }}")
    assert finished.out.splitlines()[-1:] == [f"E.x = {expected}"], finished.err


def test_functions_recurse_clamp_and_start_afresh(run):
    finished = run("""entity E {
        int factorial, argument, result, fresh, order;
        function int f(int n) { if (n < 2) return 1; else return n * f(n - 1); }
        function int same(range [0:5] n) { return n; }
        function range [0:5] small(int n) { return n; }
        function int once() { int calls; calls++; return calls; }
        function int bump() { order = 10; return 1; }
        function void onEntry() {
            factorial = f(13); argument = same(9); result = small(-9); fresh = once() + once();
            order += bump();
        }
    }""")
    assert re.findall("= (.*)", finished.out) == ["1932053504", "5", "0", "2", "1"]


def test_a_name_is_looked_up_among_its_kind_and_hooks_are_not_inherited(run):
    program = """entity E {
        int size = 1;
        function int grow() { return 10; }
        function void onEntry() { size += grow(); }
        state A;
        A { int grow; function int size() { return 100; } event e() { size += size() + grow(); } }
    }"""
    moving = program.replace("state A;", "state A; transition A to A if (false);")
    assert "E.size = 121\n" in run(moving, "--event", "0:e").out
    assert run(program).out.splitlines()[1] == "finished at 0"


def test_a_state_is_left_and_entered_again_and_keeps_its_attributes_but_no_history(run):
    finished = run(
        """entity E { state A; transition A to A if (tick 2);
            A { int visits;
                function void onEntry() { visits++; }
                function void onExit() { output("bye"); }
                state First, Second; transition First to Second if (true); } }""",
        *("--ticks", "3"),
    )
    assert finished.out.splitlines() == [
        *("start state E/A/First", '0 output "bye"', "0 state E/A/First", "1 state E/A/Second"),
        *('2 output "bye"', "2 state E/A/First", "paused at 3", "A.visits = 3"),
    ]


def test_arguments_are_read_by_type_and_printed_as_given(run):
    program = """entity E { float f; string s; int r;
        event set(float a, string b, range [0:5] c) { f = a; s = b; r = c; }
        state A; transition A to A if (false); A { event set(boolean other) {} } }"""
    flat = program.partition("state")[0] + "}"
    assert run(flat, "--ticks", "1", "--event", '0:set:+3:a "b":007').out.splitlines()[1:] == [
        *('0 event set:+3:a "b":007', "paused at 1", "E.f = 3.0", 'E.s = "a ""b"""', "E.r = 5"),
    ]
    assert "0 ignored set:.5::1\n" in run(program, "--event", "0:set:.5::1").out


def test_the_usual_length_is_100_ticks_and_0_only_starts(run):
    assert run("entity E {}").out == "start state E\npaused at 100\n"
    assert run("entity E {}", "--ticks", "0").out == "start state E\npaused at 0\n"


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_is_written_plainly_and_reads_back_the_same(number):
    text = as_constant(number)
    assert re.fullmatch(r"-?\d+\.\d+", text) and text != "-0.0"
    assert float(text) == number


def test_int_arithmetic_agrees_with_exact_fractions_cut_to_32_bits(run):
    chance = random.Random(0)
    exact = {
        "+": lambda a, b: a + b,
        "-": lambda a, b: a - b,
        "*": lambda a, b: a * b,
        "/": lambda a, b: int(Fraction(a, b)),
        "%": lambda a, b: a - b * int(Fraction(a, b)),
    }

    def expression(depth):
        if not depth:
            number = chance.choice([-1, 1]) * chance.randrange(chance.choice([9, 999, 2**31]))
            return str(number), number
        (left, a), (right, b) = expression(depth - 1), expression(chance.randrange(depth))
        sign = chance.choice("+-*/%" if b else "+-*")
        return f"({left} {sign} {right})", ctypes.c_int32(exact[sign](a, b)).value

    cases = [expression(3) for _ in range(200)]
    names = ", ".join(f"x{n}" for n in range(len(cases)))
    statements = "".join(f"x{n} = {text};" for n, (text, _) in enumerate(cases))
    finished = run(f"entity E {{ int {names}; function void onEntry() {{ {statements} }} }}")
    assert re.findall("= (.*)", finished.out) == [str(value) for _, value in cases]


@pytest.mark.slow
def test_up_to_each_limit_everything_works(run):
    nested = "".join(f"state S{n}; S{n} {{" for n in range(97)) + "}" * 97
    arms = " else ".join(f"if (a == {n}) c = {n};" for n in range(1, 2001))
    finished = run(f"""entity E {{ int a, b, c, d;
        function int down(int n) {{ if (n == 1) return 1; return 1 + down(n - 1); }}
        function void onEntry() {{
            a = {"+".join("1" * 2000)}; b = {"(" * 100}7{")" * 100}; {arms} d = down(1000);
        }} {nested} }}""")
    assert re.findall("= (.*)", finished.out) == ["2000", "7", "2000", "1000"], finished.err


def test_steps_count_for_each_tick_anew(run):
    program = "entity E { int i; function void onClockTick() { for (i = 0; i < 50; i++) {} } }"
    assert run(program, "--max-steps", "50").status == 0
    assert "the limit of 49 steps in one tick" in run(program, "--max-steps", "49").err


def test_the_benchmarks_creature_lives_to_the_end(run):
    _, program, options = workload(1)
    assert "paused at 300\n" in run(program, *options, "--ticks", "300").out
