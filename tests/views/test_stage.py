"""What the stage carries to the browser, and how much."""

import json
import re
from itertools import accumulate

import numpy as np
import pytest
import soundfile

from spinner.views.options import RenderContext, Selection
from spinner.views.stage.data import Room
from spinner.views.stage.page import build
from spinner.views.stage.script import script
from support import ROOT
from support.pages import PageNotebook
from support.stage import RATE, data_of, html_of, scene_of

LONG = 'createDiscs(1); setFile(1, "long.wav");'


@pytest.fixture
def long_recording():
    """Half a minute, which is 15 chunks of two seconds."""
    times = np.arange(30 * RATE) / RATE
    soundfile.write("long.wav", 0.5 * np.sin(2 * np.pi * (200 + 7 * times) * times), RATE)


def notes_of(stage):
    return "\n".join(stage.notes)


def stage_with(source, **room):
    return build(scene_of(source), Selection(), RenderContext(), Room(**room))


def carried_chunks(html):
    return sorted(chunk[0] for chunk in data_of(html)["mix"]["recordings"][0]["chunks"])


def test_three_busy_minutes_on_the_stage_fit_into_3_megabytes():
    step = "seek(d, random(), 20);\nwait(20);\nsetSpeed(d, random());\nwait(20);"
    loop = f"for (double d := 1; d <= 6; d++) || {{ while (getTime() < 180000) {{ {step} }} }}"
    html = html_of(scene_of(f"setup(); {loop}"))
    assert [len(each["chunks"]) for each in data_of(html)["mix"]["recordings"]] == [1] * 6
    assert len(json.dumps(html)) < 3_000_000


def test_a_long_scene_has_all_of_its_sound_in_the_room_of_a_short_one():
    short, long = (stage_with(f"setup(); setSpeed(all, 1); wait({ms});") for ms in (9000, 9000_000))
    assert data_of(long.html)["mix"] == data_of(short.html)["mix"]
    assert len(long.html) < 500_000
    assert long.description.startswith("The stage: 6 discs, 0 s to 2:30:00.")
    assert not long.notes


@pytest.mark.parametrize(
    ("program", "chunks"),
    [
        ("wait(9000);", []),
        ("setSpeed(1, 1); wait(3000);", [0, 1, 14]),
        ("setSpeed(1, -1); wait(3000);", [0, 13, 14]),
        ("setSampleStart(1, 11000); setLength(1, 2000); setSpeed(1, 9); wait(60000);", [5, 6]),
        ("setSpeed(1, 1); setGain(1, 0); wait(9000); setGain(1, 1); wait(2000);", [4, 5]),
        ("seek(1, 20, 0); setSpeed(1, 3); setSpeed(1, -3, 6000); wait(6000);", [0, 1, 2, 14]),
        ("setSpinMult(1, 100); setSpeed(1, 1); wait(400);", list(range(15))),
    ],
)
def test_only_the_played_stretches_of_a_recording_are_carried(long_recording, program, chunks):
    assert carried_chunks(html_of(scene_of(LONG + program))) == chunks


def test_a_stretch_is_encoded_once(long_recording, monkeypatch):
    html_of(scene_of(f"{LONG} setSpeed(1, 1); wait(3000);"))
    monkeypatch.delattr(soundfile, "write")
    assert carried_chunks(html_of(scene_of(f"{LONG} setSpeed(1, 1.1); wait(3000);"))) == [0, 1, 14]


def test_samples_that_are_too_large_say_from_when_they_are_silent(long_recording):
    stage = stage_with(f"{LONG} setSpeed(1, 1); wait(30000);", samples=50_000)
    *first, last = carried_chunks(stage.html)
    assert (first, last) == (list(range(len(first))), 14)
    assert 2 <= len(first) <= 4
    assert "at a lower quality" in notes_of(stage)
    silent_from = float(re.search(r"silent from (\S+) s on", notes_of(stage))[1])
    assert silent_from == pytest.approx(2 * len(first), abs=0.2)


@pytest.mark.parametrize(
    "command", ["setSpeed(1, random())", "setGain(1, random())", "setSampleStart(1, i)"]
)
def test_a_scene_that_is_too_dense_stays_within_its_room_and_says_so(command):
    source = f"createDiscs(1); for (double i := 1; i < 2000; i++) {{ {command}; wait(5); }}"
    assert "too dense" not in notes_of(stage_with(source))
    stage = stage_with(source, discs=5000)
    assert "too dense" in notes_of(stage)
    assert len(json.dumps(data_of(stage.html)["discs"], separators=(",", ":"))) < 5300


def test_places_that_are_too_many_are_coarsened_or_cut_short():
    busy = "setup(); while (getTime() < 9000) { wait(1); wait(2); } wait(1000);"
    stage = stage_with(busy, places=1000)
    places = data_of(stage.html)["places"]
    lit = {
        busy[start:end]: [time * places["grain"] for time in accumulate(switches)]
        for _, start, end, *switches in places["spans"]
    }
    assert lit == {"wait(1)": [0, 9000], "wait(2)": [0, 9000], "wait(1000)": [9000, 10_000]}
    assert "in steps of 4 ms" in notes_of(stage)
    assert "lights up only until 1 s" in notes_of(
        stage_with("setup();" + "wait(100);" * 99, places=640)
    )


def test_a_face_of_very_many_strokes_stays_small_and_whole():
    angles = np.linspace(0, 2 * np.pi, 100_001)
    points = np.column_stack([np.sin(angles), np.cos(angles)])
    strokes = np.hstack([points[:-1], points[1:]]).tolist()
    timeline = scene_of("createDiscs(1); setSpeed(1, 1);", faces={1: strokes})
    html = build(timeline, Selection(), RenderContext(), Room(faces=10_000)).html
    face = data_of(html)["discs"][0]["face"]
    assert len(face["path"]) <= 10_000
    drawn = np.array(re.findall(r"-?\d+", face["path"]), int).reshape(-1, 2).cumsum(axis=0)
    assert np.hypot(*drawn.T) == pytest.approx(face["radius"], abs=1)
    assert np.ptp(drawn, axis=0).tolist() == [2 * face["radius"]] * 2


def test_the_joined_modules_declare_no_name_twice():
    modules = (ROOT / "spinner/views/stage/browser").rglob("*.js")
    text = "\n".join(path.read_text("utf-8") for path in modules)
    names = re.findall(r"^(?:export )?(?:async )?(?:function|class|const|let) (\w+)", text, re.M)
    assert "openStage" in names
    assert len(names) == len(set(names))
    assert not re.search(r"^(import|export) |</script|<!--", script(), re.M)


def test_a_section_has_its_cells_id_also_while_the_cell_fails():
    page = PageNotebook("setup(); wait(5);", "wait(6);", "wait(6);", "%play --mute")
    page.run_all()
    page.run(1, "wait(")
    scene = data_of(page.run(3).displays[0]["text/html"])
    assert [section["cellId"] for section in scene["sections"]] == [c.id for c in page.cells[:3]]
    assert page[1].id not in scene["places"]["cells"]  # The old offsets do not fit the new text.


def test_an_exported_page_does_not_depend_on_cell_ids(folder):
    def exported():
        PageNotebook("setup(); setSpeed(1, 1); wait(5);", "%export a.html --mute").run_all()
        return (folder / "a.html").read_text()

    assert exported() == exported()
