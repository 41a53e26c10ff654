"""`waitUntil` must give exactly what polling gives. Here polling is spelt out in SPINNER itself."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spinner
from spinner.base.background_import import finish_import
from spinner.timeline.motion import Ramp
from support import failure_of

PRELUDE = """createDiscs(2); double x; double table[3] := {0, 2.5};
double func distance(double a, double b) { if (a < b) { a := b + b - a; } return a - b; }
double func folded(double a) { for (double i := 1; i < 9 and a > 2; i++) a := a / 2; return a; }
void func put(double into[], double a) { into[1] := a; }
double func boxed(double a) { double box[2] := {0, 1}; put(box, a); box[2]++; return box[1]; }
double func highest(double a[]) { double m; for (double n in a) m := max(m, n); return m; }
double func counted(double a) { x := x + 0.001; return a; }
"""

discs = st.sampled_from(["1", "2"])
numbers = st.sampled_from(["0", "1", "-1", "2", "0.5", "-0.25", "3", "0.37", "180", "1500"])
times = st.sampled_from([0, 1, 2, 17, 500, 1500, 4000])
readings = st.one_of(
    st.builds("{}({})".format, st.sampled_from(["getPosition", "getSpeed", "getAngle"]), discs),
    st.sampled_from(["getTime()", "getTime() / 1000", "x"]),
    st.builds("pointsAt({}, {}, {})".format, discs, numbers, st.sampled_from(["0", "3"])),
    st.builds("highest({{getPosition({}), {}}})".format, discs, numbers),
    st.builds(
        "{}({}, {})".format,
        st.sampled_from(["positionAt", "speedAt"]),
        discs,
        st.sampled_from(["0", "600", "getTime()", "getTime() / 3", "max(0, getTime() - 700)"]),
    ),
)
FUNCTIONS = ["sin", "sqrt", "abs", "floor", "round", "ceil", "log", "-"]
FUNCTIONS += ["folded", "boxed", "counted"]
values = st.recursive(
    readings,
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/%"), inner | numbers),
        st.builds("({} {} {})".format, numbers, st.sampled_from("-/%"), inner),
        st.builds("{}({})".format, st.sampled_from(FUNCTIONS), inner),
        st.builds("{}({}, {})".format, st.sampled_from(["distance", "min", "max"]), inner, inner),
        st.builds("table[1 + abs({})]".format, inner),
        st.builds("getSpeed(1 + abs({}))".format, inner),
    ),
    max_leaves=3,
)
comparisons = st.builds(
    "{} {} {}".format, values, st.sampled_from([">", ">=", "=", "=", "<"]), numbers | values
)
conditions = comparisons | st.builds(
    "{} {} {}".format, comparisons, st.sampled_from(["and", "or", "and not"]), comparisons
)
actions = st.one_of(
    st.builds(
        "{}({}, {}, {});".format, st.sampled_from(["seek", "setSpeed"]), discs, numbers, times
    ),
    st.builds("wait({});".format, times),
    st.builds("x := {};".format, numbers),
)
watches = st.tuples(conditions, st.sampled_from([3, 2500, 9000]))
programs = st.lists(st.lists(actions | watches, min_size=1, max_size=4), min_size=1, max_size=3)


def with_wait_until(condition, timeout):
    return f"print(waitUntil({condition}, {timeout}), getTime(), x);"


def with_a_bare_loop(condition, timeout):
    """A loop whose whole body is `wait(1);` is compiled as a watch too."""
    loop = f"while (not ({condition}) and getTime() - start < {timeout}) wait(1);"
    return f"{{ double start := getTime(); {loop} print(getTime() - start, getTime(), x); }}"


def with_polling(condition, timeout):
    loop = f"while (not ({condition}) and spent < {timeout}) {{ wait(1); spent++; }}"
    return f"{{ double spent; {loop} print(spent, getTime(), x); }}"


def outcome(start, branches, spell):
    blocks = (
        " ".join(step if isinstance(step, str) else spell(*step) for step in steps)
        for steps in branches
    )
    try:
        result = spinner.run(PRELUDE + start + " || ".join(f"{{ {block} }}" for block in blocks))
    except spinner.SpinnerError as failure:
        return failure.code, failure.diagnostics[0].message, failure.diagnostics[0].time
    return result.script, result.printed


@pytest.fixture(autouse=True)
def blocks_from_the_start():
    finish_import("spinner.runtime.lanes")


@pytest.mark.slow
@given(st.lists(actions, max_size=3), programs)
def test_looking_ahead_equals_polling(start, branches):
    start = "setSpeed(1, 0.37, 700); seek(2, -2, 3000);" + "".join(start)
    polled = outcome(start, branches, with_polling)
    assert outcome(start, branches, with_wait_until) == polled
    assert outcome(start, branches, with_a_bare_loop) == polled


def test_an_error_part_of_the_way_comes_at_its_own_millisecond():
    failure = failure_of("setup(); setSpeed(1, -1); waitUntil(sqrt(100 + getPosition(1)) < 0);")
    assert (failure.code, failure.diagnostics[0].time) == ("E503", 100_001)


def test_a_day_is_not_polled(monkeypatch):
    calls, position = [], Ramp.position
    monkeypatch.setattr(Ramp, "position", lambda *both: calls.append(1) or position(*both))
    result = spinner.run("setup(); setSpeed(1, 1); waitUntil(getPosition(1) >= 80000);")
    assert result.duration == 80_000_000
    assert len(calls) < 20_000


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("boolean never; waitUntil(never);", "never is false"),
        ("setup(); seek(1, 1, 5000); waitUntil(getPosition(1) > 1);", "getPosition(1) is 1"),
        ("setup(); setSpeed(1, 1); waitUntil(getAngle(1) < 0);", "limit of 24:00:00"),
        ("setup(); seek(1, 1, 3); waitUntil(getPosition(1) = 0.5);", "between 1 and 2 ms"),
    ],
)
def test_a_wait_that_never_ends(source, words):
    failure = failure_of(source)
    assert failure.code == "E505"
    assert words in str(failure)


@pytest.mark.parametrize(
    ("condition", "time"),
    [
        ("getTime() >= 90000000", "25:00:00"),
        ("getTime() = 90000000", "25:00:00"),
        ("90000000 = getTime()", "25:00:00"),
        ("getTime() > 1e9 and getTime() < 1e9 + 5", "277:46:40.001"),
        ("isLate()", "27:46:40.001"),
        ("getPosition(1) >= 90000", "25:00:00"),
        ("getTime() > 86400000 and abs(getAngle(1) - 180) < 0.1", "24:00:00.5"),
    ],
)
def test_a_wait_that_ends_after_the_limit_passes_the_limit(condition, time):
    failure = failure_of(f"""setup(); setSpeed(1, 1); boolean never;
        boolean func isLate() {{ return getTime() > 1e8; }}
        {{ waitUntil(never); }} || {{ waitUntil({condition}); }}""")
    [found] = failure.diagnostics
    assert (found.code, found.span.text) == ("E506", f"waitUntil({condition})")
    assert f"true at {time}. `%limit length" in found.hint


@pytest.mark.parametrize(
    "body",
    [
        "double t[2] := {1, 2}; return t[1];",
        "double t[2]; t[] := {0}; t[1]++; return t[1];",
        "double t[2][2]; put(t[2], 1); return t[2][1];",
        "double t[1]; t[1] := table[2]; return t[1];",
    ],
)
def test_a_local_array_is_no_side_effect(body):
    source = f"{PRELUDE} double func aim() {{ {body} }} waitUntil(getPosition(1) > aim());"
    assert failure_of(source).diagnostics[0].message == "this wait never ends"


@pytest.mark.parametrize(
    "form",
    [
        "double n[1] := {0}; waitUntil(next(n) > 5000);",
        "{ double n[1] := {0}; waitUntil(next(n) > 5000); }",
        "void func f(double n[]) { waitUntil(next(n) > 5000); } { double n[1] := {0}; f(n); }",
    ],
)
def test_an_array_that_outlives_the_condition_is_a_side_effect(form):
    assert spinner.run("double func next(double a[]) { return ++a[1]; }" + form).duration == 5000


def test_looking_ahead_leaves_no_arrays_behind():
    result = spinner.run("""setup(); setSpeed(1, 1);
        double func aim() { double t[1]; return getPosition(1); }
        waitUntil(aim() >= 9); double everything[1e7];""")
    assert result.duration == 9000
