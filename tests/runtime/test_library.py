"""The library's functions for looking back, fading, chance, pitch and tempo."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spinner
from spinner.timeline.motion import Ramp
from support import commands_of, failure_of

moves = st.builds(
    "{}({}, {}, {});".format,
    st.sampled_from(["seek", "setSpeed"]),
    st.sampled_from(["1", "2", "all"]),
    st.sampled_from(["0", "0.37", "-2", "1 / 3"]),
    st.sampled_from(["0", "3", "7.5", "40"]),
)
steps = moves | st.sampled_from(["wait(1);", "wait(9);", "asked := positionAt(1, 0);"])


def printed(source):
    return spinner.run(source).printed


@given(st.lists(steps, max_size=12))
def test_looking_back_gives_what_the_getters_gave(steps):
    lines = printed(f"""createDiscs(2); double asked;
        {{ {" ".join(steps)} }} ||
        {{ while (getTime() < 60) {{ print(getPosition(1), getSpeed(2)); wait(1); }} }}
        for (double t := 0; t < 60; t++) print(positionAt(1, t), speedAt(2, t + 0.9));""")
    assert lines[:60] == lines[60:]


def test_looking_back_follows_an_edit_above(notebook):
    notebook.ok("setup(); seek(1, 4, 1000); wait(500);", "a")
    notebook.ok("seek(1, 0, 500); wait(500);", "b")
    assert notebook.ok("positionAt(1, 750)", "c").value == "1"
    notebook.fails("setSpeed(1, 9); wait(500); assert(positionAt(1, 750) = 0);", "b")
    assert notebook.ok("positionAt(1, 750)", "c").value == "1"
    notebook.ok("setup(); seek(1, 8, 1000); wait(500);", "a")
    assert notebook.ok("positionAt(1, 750)", "c").value == "2"


def test_looking_back_reads_each_command_once(monkeypatch):
    calls, position = [], Ramp.position
    monkeypatch.setattr(Ramp, "position", lambda *both: calls.append(1) or position(*both))
    spinner.run("""createDiscs(2); while (getTime() < 1000)
        { setSpeed(1, random()); setSpeed(2, speedAt(1, getTime() / 2)); wait(1); }""")
    assert len(calls) <= 4000


def test_an_echo_can_be_waited_for():
    source = "setup(); setSpeed(1, 1); waitUntil(positionAt(1, getTime() / 2) >= 20000);"
    assert spinner.run(source).duration == 40_000_000


def test_the_past_never_changes():
    failure = failure_of("setup(); setSpeed(1, 1); wait(9); waitUntil(positionAt(1, 5) > 1);")
    assert failure.diagnostics[0].message == "this wait never ends"


@pytest.mark.parametrize("time", [0, 1, 19, 20, 50.9, 1001, 3_600_001])
@pytest.mark.parametrize("disc", ["2", "all", "master"])
def test_a_fade_lasts_its_time_and_rises_steadily(disc, time):
    result = spinner.run(f"setup(); fade({disc}, 0.1, 0.7, {time});")
    assert (result.duration, result.warnings) == (int(time), [])
    gains = [(command.time, command.value) for command in result._timeline.commands]
    assert commands_of(result.script)[-1] == f"{disc}-gain 0.7"
    assert gains[0][0] == 0
    assert len(gains) < 2000
    for moment, gain in gains[:-1]:
        assert gain == pytest.approx(0.1 + 0.6 * moment / int(time))


def test_a_fade_beyond_full_gain_warns_once():
    [warning] = spinner.run("fade(master, 0, 7, 500);").warnings
    assert "the gain 7 is outside" in warning


def test_a_range_scales_the_same_sequence():
    assert printed("print(random(-2, 6), random(3, 3), random());") == printed(
        "print(-2 + 8 * random(), 3 + 0 * random(), random());"
    )


def test_a_range_never_gives_its_upper_end():
    source = "for (double i := 0; i < 50; i++) print(random(1e16, 1e16 + 2) = 1e16);"
    assert set(printed(source)) == {"true"}


def test_pitch_and_tempo():
    assert printed("print(semitones(12), semitones(-24), semitones(0));") == ["2 0.25 1"]
    assert float(*printed("print(440 * semitones(3));")) == pytest.approx(523.2511)
    assert printed("print(beats(4, 120), beats(0.5, 60), beats(7, 140));") == ["2000 500 3000"]


@pytest.mark.parametrize(
    ("call", "code", "blamed"),
    [
        ("positionAt(1, 101)", "E503", "101"),
        ("speedAt(1, -1)", "E503", "-1"),
        ("speedAt(1, 1e999)", "E503", "1e999"),
        ("positionAt(7, 0)", "E501", "7"),
        ("positionAt(all, 0)", "E501", "all"),
        ("fade(7, 0, 1, 100)", "E501", "7"),
        ("fade(1, 0, 1, -5)", "E503", "-5"),
        ("fade(1, 1e999, 1, 5)", "E503", "1e999"),
        ("random(5)", "E307", "random(5)"),
        ("random(5, 1)", "E503", "random(5, 1)"),
        ("beats(1, 0)", "E503", "0"),
        ("semitones(1e9)", "E503", "semitones(1e9)"),
    ],
)
def test_a_bad_argument_is_named(call, code, blamed):
    failure = failure_of(f"setup(); wait(100); {call};")
    assert (failure.code, failure.diagnostics[0].span.text) == (code, blamed)


@pytest.mark.parametrize("name", ["positionAt", "speedAt", "fade", "random", "semitones", "beats"])
def test_a_program_may_define_the_name_itself(name):
    assert printed(f"double func {name}(boolean b) {{ return 7; }} print({name}(true));") == ["7"]
