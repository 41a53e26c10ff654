"""`any`, `waitBeats` and `pointsAt`, against plain models of their definitions."""

import math
import random
import tracemalloc
from fractions import Fraction
from unittest import mock

import pytest

import spinner
from spinner.runtime import lookahead
from support import ROOT, cli, failure_of, timeline_of


def random_tree(chance, depth=0):
    """Return a list of steps: ("wait", ms), ("mark", n), or ("all" or "any", branches)."""
    steps = []
    for _ in range(chance.randint(0, 3)):
        if depth < 3 and chance.random() < 0.4:
            branches = [random_tree(chance, depth + 1) for _ in range(chance.randint(2, 3))]
            steps.append((chance.choice(["all", "any"]), branches))
        else:
            steps.append((chance.choice(["wait", "until"]), chance.randint(0, 3)))
        steps.append(("mark", chance.randrange(10**6)))
    return steps


def source_of(steps):
    def one(kind, value):
        if kind in ("all", "any"):
            return kind.removeprefix("all") + " || ".join(f"{{ {source_of(x)} }}" for x in value)
        if kind == "until":
            return f"{{ double due := getTime() + {value}; waitUntil(getTime() >= due); }}"
        return f"wait({value});" if kind == "wait" else f"print(getTime(), {value});"

    return " ".join(one(*step) for step in steps)


def tick_by_tick(steps, marks, clock):
    """A generator that yields once for each millisecond, and gives each branch a turn in each."""
    for kind, value in steps:
        if kind == "mark":
            marks.append(f"{clock[0]} {value}")
        elif kind in ("wait", "until"):
            yield from [None] * value
        else:
            running = [tick_by_tick(each, marks, clock) for each in value]
            while running:
                for each in running.copy():
                    if each in running and next(each, "ended") == "ended":
                        running = [] if kind == "any" else [x for x in running if x is not each]
                if running:
                    yield


@pytest.mark.parametrize("seed", range(20))
def test_nested_races_do_what_a_clock_that_ticks_does(seed):
    chance = random.Random(seed)
    for _ in range(30):
        steps, marks, clock = [*random_tree(chance), ("mark", 0)], [], [0]
        for _ in tick_by_tick(steps, marks, clock):
            clock[0] += 1
        assert spinner.run(source_of(steps)).printed == marks, source_of(steps)


def test_dropped_branches_count_against_no_limit():
    loser = "{ double big[4000000]; for (double d := 1; d <= 30000; d++) || { wait(9); } }"
    assert (
        spinner.run(f"for (double n in {{1, 2, 3, 4}}) any {{ wait(1); }} || {loser}").duration == 4
    )


def test_a_dropped_watcher_with_side_effects_no_longer_slows_the_others():
    source = "double n; any { waitUntil(n++ < 0); } || { wait(2); } waitUntil(false);"
    assert "Nothing can make the condition true" in str(failure_of(source))


@pytest.mark.slow
def test_more_races_need_no_more_memory():
    def peak(count):
        race = "any { wait(1); } || { { waitUntil(false); } || { double a[9]; wait(1e6); } }"
        tracemalloc.start()
        try:
            source = f"for (double n := 0; n < {count}; n++) {race}"
            assert cli("compile", "-", stdin=source.encode()).status == 0
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)
    assert peak(9000) < peak(1000) + 400_000  # One leaked branch takes more than 200 bytes.


def test_a_dropped_branch_stops_being_lit_and_is_marked_in_the_plot(notebook, folder):
    source = "any { wait(30); } || { { wait(99); } || { waitUntil(false); } } wait(5);"
    drops = [(x.time, x.branch.name) for x in timeline_of(source).activity if x.state == "dropped"]
    assert drops == [(30, "branch 2"), (30, "branch 2.1"), (30, "branch 2.2")]
    notebook.ok(f"{source}\n%plot branches --save race.svg")
    assert "dropped" in (folder / "race.svg").read_text()


def test_beats_stay_within_half_a_millisecond_of_the_exact_time():
    chance, exact, lines = random.Random(1), Fraction(0), []
    for _ in range(300):
        tempo, parts = chance.randint(30, 300), chance.choice([1, 3, 4, 7])
        exact += Fraction(60_000, tempo * parts)
        beat = f"setTempo({tempo}); waitBeats(1 / {parts});"
        lines.append((f"{{ {beat} }} || {{ }}" if chance.random() < 0.3 else beat, exact))
    times = spinner.run(" ".join(f"{line} print(getTime());" for line, _ in lines)).printed
    assert all(abs(int(time) - due) <= 0.5 for time, (_, due) in zip(times, lines, strict=True))


def test_the_look_ahead_asks_each_branch_for_its_own_tempo():
    source = """for (double t in {900, 300, 600}) || {
        setTempo(t); waitUntil(getTime() >= getTempo()); print(getTime()); }"""
    assert spinner.run(source).printed == ["300", "600", "900"]


@pytest.mark.parametrize(
    ("source", "count"),
    [
        (
            "for (double p in {1, 4}) || { while (getTime()<9e4) wait(beats(1 / p, 133)); }",
            1,
        ),
        ("double BEAT := 60000 / 133; for (double n; n < 99; n++) { wait(BEAT); }", 1),
        ("for (double n; n < 99; n++) { { wait(1000 / 3); } || { } }", 1),
        ("for (double n; n < 21; n++) wait(10.5);", 1),
        ("for (double n; n < 20; n++) wait(10.5);", 0),
        ("for (double n; n < 99; n++) wait(random(10, 99)); wait(10.5); wait(10.5);", 0),
        ("for (double n; n < 999; n++) wait(random(10, 99));", 0),
        ("for (double t := 900; t > 9; t := t * 0.99) wait(t);", 0),
        ("setTempo(133); for (double n; n < 999; n++) waitBeats(1 / 4);", 0),
    ],
)
def test_a_rhythm_that_has_lost_ten_milliseconds_is_told_of_wait_beats(source, count):
    assert ["`waitBeats`" in each for each in spinner.run(source).warnings] == [True] * count


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("notebooks/0*.ipynb")), ids=lambda path: path.stem
)
def test_no_lesson_drifts(path):
    assert "ms early by now" not in cli("compile", path).err


def by_definition(now, before, degrees, within):
    def near(x):
        return abs(x - round(x)) * 360 <= max(within, 1e-6)

    p, q = now - degrees / 360, before - degrees / 360
    return near(p) or (not near(q) and math.floor(min(p, q)) + 1 < max(p, q))


@pytest.mark.parametrize("seed", range(12))
def test_waiting_until_a_disc_points_finds_the_first_such_millisecond(seed):
    chance = random.Random(seed)
    degrees, within = chance.choice([0, 90, -33.3, 400]), chance.choice([0, 0, 0.01, 5])
    moves = [
        chance.choice([f"setSpeed(1, {x}, {t});", f"seek(1, {x}, {t});", f"seek(1, {x}, 0);"])
        + f" wait({chance.randint(1, 9000)});"
        for x, t in ((chance.uniform(-2, 2), chance.randint(0, 9000)) for _ in range(6))
    ]
    points = f"pointsAt(1, {degrees}, {within})"
    hits = f"while (true) {{ waitUntil({points}); print(getTime()); wait(1); }}"
    source = f"createDiscs(1); any {{ {' '.join(moves)} }} || {{ {hits} }}"
    timeline = timeline_of(source)
    at = timeline.tracks[1].position
    expected = [
        str(time)
        for time in range(timeline.end)
        if by_definition(at(time), at(max(time - 1, 0)), degrees, within)
    ]
    assert spinner.run(source).printed == expected


def test_a_long_wait_for_two_discs_is_skipped_ahead():
    source = """createDiscs(2); setSpeed(1, 1); setSpeed(2, 1 + 1 / 3600); wait(100000);
    waitUntil(pointsAt(1, 0) and pointsAt(2, 0));"""
    with mock.patch.object(
        lookahead.LookAhead, "_poll", autospec=True, side_effect=lookahead.LookAhead._poll
    ) as poll:
        assert 3_590_000 < spinner.run(source).duration <= 3_600_000
    assert sum(call.args[3] - call.args[2] for call in poll.call_args_list) < 100_000
