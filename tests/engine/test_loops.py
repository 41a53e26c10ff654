"""Which loop keeps a program running: for an error, an interrupt, and another thread."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from spinner.base.diagnostics import SpinnerError
from spinner.base.display.output import Output
from spinner.base.limits import Limits
from spinner.base.source import Source
from spinner.documents.document import run_document
from spinner.engine.machine import Machine

TIGHT = Limits(length=5000, commands=1000, steps=5000)


class Spectator(Output):
    """At the first `print`, it asks for the loop from another thread, and interrupts."""

    def __init__(self, machine):
        self.machine = machine
        self.warnings = []

    def print(self, line):
        with ThreadPoolExecutor() as pool:
            self.seen = pool.submit(self.machine.running_loop).result()
        raise KeyboardInterrupt

    def warn(self, warning):
        self.warnings.append(warning)


@pytest.mark.parametrize(
    ("source", "head"),
    [
        ("double x; while (true) { x++; wait(1); print(); }", "while (true)"),
        ("repeat { for (double i; i < 3; i++) print(); } until (false)", "repeat"),
        ("for (double i; i < 3; i++) { while (i < 9) print(); }", "while (i < 9)"),
        ("for (double i; i < 3; i++) for (;i < 2; i++) print();", "for (double i; i < 3; i++)"),
        ("void func f() { for (;;) print(); } while (getTime() < 5) f();", "for (;;)"),
        ("void func f() { wait(1); print(); } while (1) { { f(); } || { } }", "while (1)"),
        ("{ while (true) wait(2); } || { wait(9); print(); }", "while (true)"),
        ("double n; while (n < 3) n++; print(); while (true) { }", None),
    ],
)
def test_the_running_loop_is_found(source, head):
    machine = Machine(TIGHT)
    spectator = Spectator(machine)
    with pytest.raises(KeyboardInterrupt):
        run_document(machine, Source("scene", source), spectator)
    assert (spectator.seen and spectator.seen.text) == head
    assert [warning.span.text for warning in spectator.warnings] == ([head] if head else [])
    assert machine.running_loop() is None


@pytest.mark.parametrize(
    ("source", "place", "words"),
    [
        (
            "while (getPosition(1) < 1) { setSpeed(1, 1); }",
            "while (getPosition(1) < 1)",
            "Add a `wait`: `while (getPosition(1) < 1) { setSpeed(1, 1); wait(1); }`",
        ),
        ("while (getTime() < 5);", "while (getTime() < 5)", "`while (getTime() < 5){ wait(1); }`"),
        ("while (true) { wait(1); repeat {\n} until (getTime() > 3) }", "repeat", "Add a `wait`"),
        ("while (true) { for (double i; i < 7; i++) { } }", "while (true)", "No time passes"),
        ("while (getTime() < 5) { wait(1 / 2); }", "while (getTime() < 5)", "1 millisecond"),
        ("while (true) { setSpeed(1, 1); wait(1); }", "setSpeed(1, 1)", "loop at scene:2"),
        ("for (double i; i < 1e9; i++) { }", "for (double i; i < 1e9; i++) { }", "`%limit steps"),
    ],
)
def test_a_limit_blames_the_loop(source, place, words):
    with pytest.raises(SpinnerError) as caught:
        run_document(Machine(TIGHT), Source("scene", f"setup();\n{source}"), Output())
    [found] = caught.value.diagnostics
    assert (found.code, found.span.text) == ("E506", place)
    assert words in found.hint
    assert "raises the limit" in found.render()
