"""A failed `assert` shows the values in its condition, as they were evaluated."""

import pytest

from support import failure_of

PRELUDE = """setup(); double n := 2; double row[3] := {5, 6}; boolean off;
double func next() { print("ran"); return ++n; }
double func slow() { wait(7); assert(n = 2); return getTime(); }
boolean func isDeep(double k) { assert(k < 9 and (k > 1 or isDeep(k + 1))); return k > 1; }
"""


@pytest.mark.parametrize(
    ("condition", "values"),
    [
        ("false", []),
        ("off", ["`off` is false"]),
        ("n * n = 5", ["`n` is 2", "`n * n` is 4"]),
        ("-n > 0", ["`n` is 2", "`-n` is -2"]),
        ("row[n] = row[3]", ["`n` is 2", "`row[n]` is 6", "`row[3]` is null"]),
        ("next() = next()", ["`next()` is 3", "`next()` is 4"]),
        ("n = next()", ["`n` is 2", "`next()` is 3"]),
        ("n++ = n", ["`n++` is 2", "`n` is 3"]),
        ("off and row[9] > next()", ["`off` is false"]),
        ("not (n = 2 or row[9] = 1)", ["`n` is 2"]),
        ("getSize(row) = n", ["`getSize(row)` is 3", "`n` is 2"]),
        ("slow() = n", ["`slow()` is 7", "`n` is 2"]),
        ("waitUntil(off, 5) = 4", ["`waitUntil(off, 5)` is 5"]),
        ("isDeep(0)", ["`k` is 0", "`isDeep(k + 1)` is false"]),
    ],
)
def test_the_values_are_shown(condition, values):
    [found] = failure_of(f"{PRELUDE} assert({condition});").diagnostics
    assert (found.code, list(found.values)) == ("E507", values)


def test_nothing_runs_twice(notebook):
    assert notebook.run(f"{PRELUDE} assert(next() = 0);").out == "ran\n"


def test_an_earlier_round_or_another_branch_leaves_no_values():
    [found] = failure_of("""double func late(double x) { wait(1); return x; }
        for (double d := 1; d <= 2; d++) || {
            for (double i := 1; i <= 2; i++) assert(i < 2 and late(d) > 0);
        }""").diagnostics
    assert found.values == ("`i` is 2",)


def test_a_long_condition_shows_the_values_that_decided_it():
    condition = " and ".join(f"abs({n}) < 50" for n in range(60))
    values = failure_of(f"assert({condition});").diagnostics[0].values
    assert (values[0], values[-1], len(values)) == ("… 41 earlier values", "`abs(50)` is 50", 11)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("seek(3, -1.5, 2000); assert(getPosition(3) = -1.5);", ["Disc 3", "-1.5", "wait(2000)"]),
        ("seek(all, 1, 90); wait(40); assert(getAngle(n + 2) = 0);", ["Disc 4", "wait(50)"]),
        ("setSpeed(n, 3, 9.5); assert(getSpeed(n) = 3);", ["Disc 2", "speed of 3", "wait(10)"]),
    ],
)
def test_a_disc_is_still_on_its_way(source, words):
    hint = failure_of(PRELUDE + source).diagnostics[0].hint
    assert [word for word in ["still on its way", *words] if word not in hint] == []


@pytest.mark.parametrize(
    ("source", "helps"),
    [
        ("setSpeed(1, 3, 7000); assert(getPosition(1) >= 5 and getPosition(1) < 5.01);", False),
        ("seek(1, 3, 70); assert(getPosition(1) = 2);", False),
        ("seek(1, 3, 70); assert(getPosition(1) = 3 and row[9] = 1);", False),
        ("seek(1, 3, 70); assert(getPosition(1) + next() = 7);", False),
        ("seek(1, 3, 70); { double to := 3; {} || { assert(getPosition(1) = to); } }", True),
        ("seek(1, 3, 70); assert(abs(getPosition(1) - 3) < 0.01);", True),
    ],
)
def test_a_wait_is_advised_only_if_the_check_would_then_hold(source, helps):
    (found,) = failure_of(PRELUDE + source).diagnostics
    assert ("still on its way" in found.hint, "wait(" in found.hint) == (True, helps)


@pytest.mark.parametrize(
    "source",
    [
        "seek(3, 1, 20); wait(20); assert(getPosition(3) = 2);",
        "seek(3, 1, 20); assert(getPosition(2) = 1);",
        "seek(3, 1, 20); assert(off and getPosition(3) = 1);",
        "setSpeed(3, 1); assert(getPosition(3) = 1);",
    ],
)
def test_no_disc_in_it_is_on_its_way(source):
    assert failure_of(PRELUDE + source).diagnostics[0].hint == ""
