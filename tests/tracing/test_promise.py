"""A second run with probes gives what the ordinary run gave, and leaves no mark on the scene."""

import random

import pytest

from spinner.magics import tracing
from spinner.spinscript.writer import write_script
from support import fuzzing
from support.notebooks import Notebook, NotebookWithPage
from support.tracing import curves_of, rows_of, state_of

START = """setup(); double x; double y := 1; double a[3] := {1, 2, 3};
void func add(double to[], double n) { to[1 + n % 3] := to[2] + n; wait(n); }
boolean func past(double time) { double now := getTime(); return now >= time; }"""


def statement(chance, depth=0):
    def number():
        return chance.randint(0, 9)

    def block():
        return "{ " + " ".join(statement(chance, depth + 1) for _ in range(3)) + " }"

    simple = [
        f"x := (x * 3 + y + {number()}) % 11;",
        "y := x++ + random();",
        f"a[{chance.randint(1, 3)}]++;",
        f"a[] := {{x, {number()}}};",
        f"add(a, {number()});",
        f"{{ double x := y; wait({number()}); y := x + 1; }}",
        f"seek({chance.randint(1, 3)}, x + a[1], {number() * 5});",
        f"setSpeed(all, y % 2, {number()});",
        f"wait({number() * 4});",
        f"waitUntil(past({number() * 30}) or x = 3);",
        f"waitUntil(++y > {number()}, 5);",
        f"while (getTime() < {number() * 9}) wait(1);",
        f"setTempo(3000 + {number()} * 701); waitBeats({number()} / 7);",
        f"add({{x, y, 3}}, {number()}); x := pointsAt(1, {number() * 40}, 30);",
        "fade(1, 0, 1, 30); print(x); commentVar(x);",
    ]
    nested = [
        lambda: f"{block()} || {block()}",
        lambda: f"for (double i := 1; i <= 2; i++) {chance.choice(['', '||'])} {block()}",
        lambda: f"any {block()} || {block()}",
        lambda: f"{chance.choice(['', 'any'])} for (double i in {{x, 2}}) || {block()}",
        lambda: f"for (double i in a) {{ y := i; {block()} }}",
        lambda: f"if (x > 4) {block()} else {block()}",
    ]
    return chance.choice(nested)() if depth < 2 and chance.random() < 0.3 else chance.choice(simple)


def script_and_globals(machine):
    values = {n: machine.namespace.get(x.slot) for n, x in machine.environment.variables.items()}
    return "".join(write_script(machine.timeline())), repr(values), machine.simulator.random_state


@pytest.fixture
def second_runs(monkeypatch):
    """The script and the globals at the end of each traced run."""
    found, table = [], tracing._table

    def noting(recorder, subject, skip):
        found.append(script_and_globals(subject.machine))
        return table(recorder, subject, skip)

    monkeypatch.setattr(tracing, "_table", noting)
    return found


def ordinary(notebook):
    """Return the same for the scene as the cells have made it."""
    notebook.script()
    return script_and_globals(notebook.session._machine)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_a_traced_run_agrees_with_the_ordinary_one(seed, second_runs):
    chance = random.Random(seed)
    notebook = (Notebook, NotebookWithPage)[seed % 2]()
    cells = [START, *(" ".join(statement(chance) for _ in range(4)) for _ in range(3))]
    for cell in cells:
        notebook.ok(cell)
    expected, end = ordinary(notebook), int(notebook.ok("getTime()").value)
    for words in "", "a x", "--discs 1", f"to now --from {end // 2}ms", "--cell":
        answer = notebook.ok(f"%trace {words}")
        assert (answer.out, answer.err, second_runs[-1]) == ("", "", expected)

    # An ordinary run tells the values at a time, if a last branch waits until then and prints them.
    time = chance.randint(0, end)
    asking = f'{{ {" ".join(cells[1:])} }} || {{ wait({time}); print("at", x, y, a); }}'
    asked = Notebook().ok(f"{START}\n{asking}").out
    values, _ = state_of(notebook.ok(f"%vars --at {time}ms"))
    assert f"at {values['x']} {values['y']} {values['a']}" in asked.splitlines()
    *_, last = (row for row in rows_of(notebook.ok(f"%trace y --to {time}ms")))
    assert last[3].endswith(f"y := {values['y']}")
    (curves,) = curves_of(notebook, f"%plot y --to {end + 1}ms")
    assert [value for at, value in curves[""] if at <= time][-1] == float(values["y"])

    assert ordinary(notebook) == expected


@pytest.mark.slow
def test_odd_programs_are_traced_to_the_same_end(second_runs):
    """The language's own cases and their mutations, of which many fail."""
    programs = fuzzing.seeds(fuzzing.program)
    notebook, count = Notebook(), 0
    for program in [*programs, *fuzzing.mutations(programs, 300)]:
        if "%" in program or len(program) > 2000:
            continue
        notebook.ok("%reset\n%limit steps 500\n%limit length 3s\n%limit commands 500")
        failure = notebook.run(program).error
        expected = ordinary(notebook)
        answer = notebook.ok("%trace\n%vars --at 1ms")
        assert ("up to the error" in answer.shown) == ("at scene time" in failure), program
        if not failure:
            assert second_runs[-1] == expected, program
            count += 1
    assert count > 50
