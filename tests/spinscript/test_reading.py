import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spinner
from spinner.spinscript.decompiler import decompile
from spinner.timeline.slide import SlidMotion
from support import SHARED_2003, cli, needs_2003, read, timeline_of

discs = st.sampled_from(["1", "2", "3", "all"])
numbers = st.sampled_from([0, 1, -2.5, 1e-7, 1 / 3]) | st.floats(-50, 50)
times = st.sampled_from([0, 1, 40, 333, 1000])
statements = st.one_of(
    st.builds("seek({}, {}, {});".format, discs, numbers, times.filter(bool)),
    # In a script, a jump to where a seeking disc already is cannot be told from a stop line.
    st.builds("seek({}, 99 + random(), 0);".format, discs),
    st.builds("setSpeed({}, {}, {});".format, discs, numbers, times | st.floats(0, 500)),
    st.builds("wait({});".format, times),
    st.builds("setGain({}, {});".format, discs | st.just("master"), numbers),
    st.sampled_from(['comment("--wait-- 5");', "setFile(2, 'a b');", "setSlideAll(up, 9);"]),
)


@given(st.lists(statements, max_size=25))
def test_compile_decompile_compile_keeps_the_motion(statements):
    first = spinner.run("setup();" + "".join(statements))
    second = spinner.run(decompile(read(first.script)))
    assert second.script == first.script
    for disc in 1, 2, 6:
        for time in range(0, first.duration + 1500, 97):
            assert second.position(disc, time) == first.position(disc, time)
            assert second.speed(disc, time) == first.speed(disc, time)


def test_a_hand_written_script_becomes_tidy_spinner():
    script = "7, --- intro;\r7, 2-line 4. 1e3 .5 999.6 9 500;\r7, --wait-- 1500.4;\r7, 2-speed 1 0;"
    assert cli("decompile", "-", stdin=script.encode()).out.splitlines() == [
        "createDiscs(6);",
        'comment("intro");',
        "seek(2, 4, 1000);",
        "wait(1000);",
        "",
        "// at 1 s",
        "seek(2, 0.5, 1000);",
        "wait(500);",
        "",
        "// at 1.5 s",
        "setSpeed(2, 1, 0);",
    ]


def test_rounding_does_not_add_up():
    assert read("1, --wait-- 0.4;\n" * 1000 + "1, 9-gain 1;").end == 400


@pytest.mark.parametrize(
    "line",
    [
        "hello",
        "1, 1-lien 1 1;",
        "1, 1-line 1 2 3;",
        "1, 0-gain 1;",
        "1, 1-gain x;",
        "1, 1-gain 1",
        "1, --wait-- -1;",
        "1, master-line 1 1;",
        "1, 1-readfile;",
        "1, 1-gain 1e999;",
    ],
)
def test_an_unreadable_line_is_never_skipped(line):
    finished = cli("decompile", "-", stdin=f"1, 1-gain 1;\n{line}\n1, --end-- 999;".encode())
    assert finished.err.startswith("<stdin>:2:1: error[E602]")


def performed(timeline, disc, time):
    return SlidMotion(timeline, disc).at(np.array([float(time)]))[0][0]


@needs_2003
def test_cue01_slides_as_in_pure_data_also_after_decompiling():
    original = read((SHARED_2003 / "cue01.spinscript").read_text())
    figures = {2: 3.957, 4: 3.707, 1: -4.788, 3: -3.463, 5: -2.740}
    for timeline in original, timeline_of(decompile(original)):
        for disc, position in figures.items():
            time = 120_000 if disc % 2 else 40_000
            assert performed(timeline, disc, time) == pytest.approx(position, abs=0.01)
        assert timeline.tracks[6].position(9125) == 0.125


def test_slide_in_closed_form_equals_its_definition_step_by_step():
    timeline = timeline_of(
        """setup(); setSlide(1, up, 8000); setSlide(1, down, 1500);
        seek(1, 2, 300); wait(400); seek(1, -1, 200); wait(300); seek(1, 1, 0); wait(100);
        setSlide(1, up, 1); wait(100);"""
    )
    track, slid = timeline.tracks[1], 0.0
    for step in range(1, 39_000):
        time = step / 44.1
        gap = track.position(time) - slid
        slid += gap / (1500 if gap <= 0 else 8000 if time < 800 else 1)
        if step % 1000 == 0:
            assert performed(timeline, 1, time) == pytest.approx(slid, abs=0.001)


def test_slide_leaves_set_speed_alone():
    timeline = timeline_of("setup(); setSlide(1, up, 10000); setSpeed(1, 2); wait(1000);")
    assert performed(timeline, 1, 100) == pytest.approx(0.2)
