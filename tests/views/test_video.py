"""The stage's pictures, checked by decoding them again."""

import io
import sys

import av
import numpy as np
import pytest
import soundfile
from PIL import Image

from spinner.timeline.slide import SlidMotion
from spinner.views.export import export
from spinner.views.options import RenderContext, Selection
from spinner.views.stage.pictures import still
from support import cli, timeline_of

SCENE = """createDiscs(1); setFile(1, "tone"); setSpinMult(1, 4);
wait(500); setSpeed(1, 0.25); wait(1000); setSpeed(1, -0.5); wait(500);"""


def render(*options, name="a.mp4"):
    soundfile.write("tone.wav", 0.5 * np.sin(2 * np.pi * 440 * np.arange(44100) / 44100), 44100)
    assert cli("render", "-", "-o", name, *options, stdin=SCENE.encode()) == (0, "", "")
    return name


def pictures(name):
    with av.open(name) as video:
        return [frame.to_ndarray(format="rgb24") for frame in video.decode(video=0)]


def around_the_hub(picture):
    """Return the picture of one disc, with each pixel's turn from the top and its distance."""
    is_orange = (picture[..., 0] > 200) & (picture[..., 2] < 90)
    width = picture.shape[1]
    rows, columns = np.nonzero(is_orange[:, : width * 7 // 8])
    radius = (columns.max() - columns.min()) / 2
    y, x = np.indices(is_orange.shape)
    x, y = x - (columns.min() + radius), y - (rows.min() + radius)
    return is_orange, np.arctan2(x, -y) / (2 * np.pi), np.hypot(x, y) / radius


def turn_of_the_mark(picture):
    _, turns, distances = around_the_hub(picture)
    return np.median(turns[(picture[..., 2] > 180) & (distances < 0.9)])


@pytest.mark.parametrize("name", ["a.mp4", "a.mov"])
def test_a_video_is_h264_and_aac_at_30_frames_a_second(name):
    with av.open(render(name=name)) as video:
        assert [stream.codec_context.name for stream in video.streams] == ["h264", "aac"]
        assert video.streams.video[0].average_rate == 30
        assert video.streams.video[0].codec_context.format.name == "yuv420p"
        times = [frame.time for frame in video.decode(video=0)]
    assert times == pytest.approx(np.arange(60) / 30)


def test_the_disc_stands_where_the_scene_says():
    frames = pictures(render())
    turns = [turn_of_the_mark(frames[index]) for index in (0, 15, 30, 45, 54)]
    assert turns == pytest.approx([0, 0, 0.125, 0.25, 0.1], abs=0.003)


def test_the_sound_has_its_pitch_and_starts_with_the_motion():
    with av.open(render()) as video:
        frames = list(video.decode(audio=0))
    sound = np.concatenate([frame.to_ndarray()[0] for frame in frames])
    onset = frames[0].time + np.argmax(np.abs(sound) > 0.15) / 44100
    assert onset == pytest.approx(0.5, abs=0.005)
    assert len(sound) / 44100 == pytest.approx(2, abs=0.03)
    parts = (sound[start : start + 11025] for start in (44100, 70000))
    assert [np.abs(np.fft.rfft(part)).argmax() * 4 for part in parts] == [440, 880]


def test_a_video_takes_a_part_and_can_be_mute(folder):
    frames = pictures(render("--from", "1s", "--to", "1.5s", "--mute"))
    assert (len(frames), turn_of_the_mark(frames[0])) == (15, pytest.approx(0.125, abs=0.003))
    with av.open("a.mp4") as video:
        assert not video.streams.audio
    data = (folder / "a.mp4").read_bytes()
    assert data.index(b"moov") < data.index(b"mdat")  # So it plays while it loads.


def test_a_video_reports_its_progress(folder):
    reports = []
    export(
        timeline_of(SCENE), folder / "a.mp4", Selection(), RenderContext(progress=reports.append)
    )
    assert (reports[0], reports[-1], sorted(reports)) == (0, 1, reports)


def test_without_pyav_the_extra_is_named(monkeypatch, folder):
    monkeypatch.setitem(sys.modules, "av", None)
    assert "the extra `video`" in cli("render", "-", "-o", "a.mp4", stdin=SCENE.encode()).err
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize("kind", ["still", "gif", "mp4"])
def test_a_face_replaces_the_spokes_and_turns_with_the_disc(folder, kind):
    timeline = timeline_of("createDiscs(1); seek(1, 0.25, 0); wait(100);")
    timeline.faces = {1: [(x, 0, x, -1) for x in (-0.01, 0, 0.01)]}
    if kind == "still":
        image = Image.open(io.BytesIO(still(timeline, Selection().window(timeline))))
        picture = np.array(image.convert("RGB"))
    else:
        export(timeline, folder / f"a.{kind}", Selection(), RenderContext())
        picture = pictures(f"a.{kind}")[0]
    is_orange, turns, distances = around_the_hub(picture)
    inside = (distances > 0.2) & (distances < 0.9)
    assert turns[is_orange & inside] == pytest.approx(0.25, abs=0.025)
    assert distances[is_orange & inside].max() > 0.85
    assert picture[inside][:, 2].max() < 120  # No mark is left.


@pytest.mark.parametrize("slide", [0, 3000, 10_000_000])
def test_a_part_of_the_motion_equals_that_part_of_the_whole(slide):
    timeline = timeline_of(
        f"""createDiscs(1); setSlide(1, up, {slide}); wait(70); setSlide(1, down, 500);
        for (double i := 1; i < 300; i++) {{
            seek(1, 9 * random(), 90); wait(130); if (i % 7 = 0) setSpeed(1, 2, 50); wait(20);
        }}"""
    )
    whole = SlidMotion(timeline, 1)
    for since in 0, 60, 9000, 30_020, 50_000:
        times = since + np.arange(401.0)
        part = SlidMotion(timeline, 1, since, since + 400)
        assert np.allclose(part.at(times), whole.at(times), rtol=0, atol=1e-9)
