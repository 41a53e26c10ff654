"""Each limit from both sides, in a process with a cap on its memory and its processor time."""

import subprocess
import sys

import pytest

resource = pytest.importorskip("resource", reason="the caps need a Unix")


def nested(opening, core, closing):
    return lambda n: opening * n + core + closing * n


#: A limit, a program that reaches a given number, and the options that set the limit.
LIMITS = {
    "source": (10_000_000, lambda n: "//" + "x" * (n - 2)),
    "blocks": (100, nested("{", "wait(1);", "}")),
    "ifs": (100, nested("if (true) {", "wait(1);", "}")),
    "branches in branches": (100, nested("{ } || {", "wait(1);", "}")),
    "brackets": (100, lambda n: f"double x := {nested('(1 + ', '1', ')')(n)};"),
    "calls in calls": (100, lambda n: f"double x := {nested('abs(', '1', ')')(n)};"),
    "loops": (16, nested("for (double i := 0; i < 1; i++) {", "wait(1);", "}")),
    "else if": (2000, lambda n: "if (false) { }" + " else if (false) { }" * n),
    "terms": (2000, lambda n: f"double x; x := {' + '.join(['x'] * n)};"),
    "conditions": (2000, lambda n: f"boolean x; x := {' or '.join(['x'] * n)};"),
    "call depth": (1000, lambda n: f"void func f(double n) {{ if (n > 1) f(n - 1); }} f({n});"),
    "waiting calls": (
        1000,
        lambda n: f"void func f(double n) {{ wait(1); if (n > 1) f(n - 1); }} f({n});",
    ),
    "discs": (10_000, lambda n: f"createDiscs({n}); setSpeed(all, 1);"),
    "live branches": (100_000, lambda n: f"for (double i := 1; i <= {n}; i++) || {{ wait(1); }}"),
    "elements": (10_000_000, lambda n: f"double a[1000][5000]; boolean b[{n - 5_000_000}];"),
    "length": (86_400_000, lambda n: f"wait({n});"),
    "raised length": (90_000_000, lambda n: f"waitUntil(false, {n});", "--max-length=25h"),
    "commands": (5_000_000, lambda n: f"for (double i := 1; i <= {n}; i++) setSub(send, 1);"),
    "lowered commands": (3, lambda n: "setSub(send, 1);" * n, "--max-commands=3"),
    "steps": (50_000_000, lambda n: f"for (double i := 1; i <= {n}; i++) {{ }}"),
    "lowered steps": (
        9,
        lambda n: "void func f() { }" + f"{'f();' * n} wait(1);" * 2,
        "--max-steps=9",
    ),
}


def compile_under_caps(folder, source, *options):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (120, 120))

    (folder / "big.spinner").write_text(source)
    command = [sys.executable, "-m", "spinner", "compile", "big.spinner", *options]
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    return subprocess.run(command, text=True, preexec_fn=cap, **pipes)


@pytest.mark.slow
@pytest.mark.parametrize("name", LIMITS)
def test_a_limit_holds_from_both_sides(folder, name):
    limit, program, *options = LIMITS[name]
    below = compile_under_caps(folder, program(limit), *options)
    assert (below.returncode, below.stderr) == (0, "")
    above = compile_under_caps(folder, program(limit + 1), *options)
    assert above.returncode == 1
    assert "error[E506]" in above.stderr.splitlines()[0]


@pytest.mark.parametrize(
    "source",
    [
        "{" * 100_000,
        "wait(" + "(" * 100_000,
        "if (true) " * 100_000 + "wait(1);",
        "double a" + "[1]" * 5000 + ";",
        "double a[1e300][1e300];",
        "void func f() { { f(); } || { f(); } } f();",
        "void func f() { { wait(1); f(); } || { wait(1); f(); } } f();",
        "void func f() { double a[1e6]; f(); } f();",
        "while (true) wait(1);",
    ],
    ids=lambda source: source[:30],
)
def test_far_past_a_limit_comes_an_error_too(folder, source):
    first_line = compile_under_caps(folder, source).stderr.splitlines()[0]
    assert "error[E506]" in first_line
    assert "machine's memory" not in first_line
