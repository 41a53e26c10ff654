"""Recordings as people have them: reading them, finding them and listing them."""

import io
import os
import re
import subprocess
import sys
from base64 import b64decode
from pathlib import Path

import av
import numpy as np
import pytest
import soundfile
from PIL import Image

from spinner import SpinnerError
from spinner.views.options import RenderContext
from spinner.views.sound import RATE, recordings
from spinner.views.sound.samples import Sample, Samples
from spinner.views.sound.waveform import Waveform
from support import cli


def tone(seconds, hertz=440, rate=RATE):
    return 0.5 * np.sin(2 * np.pi * hertz * np.arange(round(seconds * rate)) / rate)


def saved(name, sound=None, rate=RATE, **format):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(name, tone(2) if sound is None else sound, rate, **format)
    return Path(name).read_bytes()


def encoded(name, codec, seconds=2, rate=48000, tags=(), **options):
    with av.open(name, "w", options=options) as container:
        container.metadata.update(tags)
        stream = container.add_stream(codec, rate, layout="mono")
        frame = av.AudioFrame.from_ndarray(tone(seconds, rate=rate)[None], "dbl", "mono")
        frame.sample_rate, frame.pts = rate, 0
        container.mux(stream.encode(frame) + stream.encode(None))
    return Path(name).read_bytes()


def tagged_in_latin_1(name, codec):
    return encoded(name, codec, tags={"title": "caf@"}).replace(b"caf@", "café".encode("latin-1"))


def with_sizes(data, size, *chunks):
    for chunk in chunks:
        place = data.index(chunk) + 4
        data = data[:place] + size.to_bytes(4, "little") + data[place + 4 :]
    return data


def flac_from_a_pipe():
    data = bytearray(saved("x.flac"))
    data[21] &= 0xF0
    data[22:42] = bytes(20)
    return data


def mp3_from_a_stream(beginning):
    """Its rate varies, and it lacks the first frame, which tells the length."""
    data = saved("x.mp3", np.r_[beginning, tone(9)], bitrate_mode="VARIABLE", compression_level=0.2)
    return data[data.index(b"\xff\xfb", 4) :]


NOISE = np.random.default_rng(0).uniform(-0.5, 0.5, RATE)
#: By name: the seconds, whether it takes PyAV, and how the file comes about.
AWKWARD = {
    "opposed.wav": (2, False, lambda: saved("x.wav", np.c_[tone(2), -tone(2)])),
    "left_only.wav": (2, False, lambda: saved("x.wav", np.c_[tone(2), 0 * tone(2) + 0.001])),
    "one_of_8.wav": (2, False, lambda: saved("x.wav", np.c_[np.zeros((2 * RATE, 7)), tone(2)])),
    "no_sizes.wav": (2, False, lambda: with_sizes(saved("x.wav"), 0, b"RIFF", b"data")),
    "stale_sizes.wav": (2, False, lambda: with_sizes(saved("x.wav"), 20000, b"RIFF", b"data")),
    "piped.wav": (2, False, lambda: with_sizes(saved("x.wav"), 2**32 - 1, b"RIFF", b"data")),
    "no_sizes.aiff": (2, False, lambda: with_sizes(saved("x.aiff"), 0, b"FORM", b"SSND")),
    "cut.wav": (2, False, lambda: saved("x.wav", tone(3))[: 44 + 4 * RATE]),
    "piped.flac": (2, False, flac_from_a_pipe),
    "cut.flac": (2, True, lambda: saved("x.flac", tone(2.1))[:-500]),
    "loud_first.mp3": (10, True, lambda: mp3_from_a_stream(NOISE)),
    "quiet_first.mp3": (10, False, lambda: mp3_from_a_stream(0 * NOISE)),
    "padded.mp3": (2, False, lambda: bytes(300) + saved("x.mp3") + b"TAG" + bytes(125)),
    "joined.mp3": (4, True, lambda: encoded("x.mp3", "libmp3lame") * 2),
    "chained.ogg": (4, True, lambda: saved("x.ogg") + saved("y.ogg")),
    "memo.m4a": (2, True, lambda: encoded("x.m4a", "aac")),
    "tagged.m4a": (2, True, lambda: tagged_in_latin_1("x.m4a", "aac")),
    "tagged.webm": (2, True, lambda: tagged_in_latin_1("x.webm", "libopus")),
    "misnamed.mp3": (2, True, lambda: encoded("x.m4a", "aac")),
    "voice.opus": (2, False, lambda: encoded("x.opus", "libopus")),
    "browser.webm": (2, True, lambda: encoded("x.webm", "libopus", live="1")),
}


def load(name, folder="."):
    return Samples(RenderContext(Path(folder))).get(name)


def pitch(sample):
    return np.abs(np.fft.rfft(sample.values[-sample.rate :])).argmax()


@pytest.mark.parametrize("has_pyav", [True, False])
@pytest.mark.parametrize("name", AWKWARD)
def test_a_recording_is_heard_to_its_end_or_the_extra_is_named(monkeypatch, name, has_pyav):
    seconds, needs_pyav, make = AWKWARD[name]
    Path(name).write_bytes(make())
    if not has_pyav:
        monkeypatch.setitem(sys.modules, "av", None)
    if needs_pyav and not has_pyav:
        with pytest.raises(SpinnerError, match=r"(?s)cannot read .*: it is.*\[video]"):
            load(Path(name).stem)
        return
    sample = load(Path(name).stem)
    assert len(sample.values) / sample.rate == pytest.approx(seconds, abs=0.1)
    assert pitch(sample) == 440
    assert sample.values[-sample.rate :].std() == pytest.approx(0.5**1.5, rel=0.1)


@pytest.mark.parametrize(
    ("name", "codec", "rate"),
    [
        ("a.m4a", "aac", 44100),
        ("a.m4a", "aac", 48000),
        ("a.mov", "aac", 22050),
        ("a.mp4", "libopus", 48000),
        ("a.webm", "libopus", 48000),
        ("a.mp3", "libmp3lame", 44100),
    ],
)
def test_a_compressed_second_loops_without_the_encoders_silence(name, codec, rate):
    encoded(name, codec, 1, rate)
    assert len(load(name).values) == rate


@pytest.mark.parametrize(("stated", "heard"), [(43000, 43000), (20000, 44100)])
def test_apples_count_of_frames_is_believed_unless_it_would_cut_off_sound(stated, heard):
    tags = {"iTunSMPB": f" 00000000 00000400 000003BC {stated:016X} 00000000"}
    encoded("a.m4a", "aac", 1, 44100, tags, movflags="use_metadata_tags")
    assert len(load("a").values) == pytest.approx(heard, abs=0 if stated == heard else 1024)


def test_ordinary_stereo_is_the_mean_of_its_channels():
    saved("a.wav", np.c_[tone(1), 0.5 * tone(1, 700)], subtype="FLOAT")
    assert np.allclose(load("a").values, tone(1) / 2 + tone(1, 700) / 4, atol=1e-6)


def test_what_follows_a_finished_recording_is_not_played():
    data = saved("a.wav") + b"JUNK" + (9000).to_bytes(4, "little") + b"x" * 9000
    Path("a.wav").write_bytes(with_sizes(data, len(data) - 8, b"RIFF"))
    assert len(load("a").values) == 2 * RATE


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "is empty"),
        (lambda: b"ID3\4" + bytes(6), "holds no sound"),
        (lambda: saved("x.wav", np.zeros(0)), "holds no sound"),
        (lambda: encoded("x.m4a", "aac")[:5000], "damaged"),
        (lambda: saved("x.wav") and b"ffconcat version 1.0\nfile x.wav\n", "holds no sound"),
        (lambda: saved("x.wav", np.zeros(121_000), 100), "limit of 20 minutes"),
    ],
)
def test_a_file_that_cannot_play_is_told_by_its_cause(make, cause):
    Path("a.mp3").write_bytes(make())
    with pytest.raises(SpinnerError, match=cause):
        load("a")


def test_a_recording_is_kept_between_renderings_until_it_changes(monkeypatch):
    saved("a.wav")
    before = Path("a.wav").stat()
    assert load("a").values is load("A.wav").values
    saved("b.wav", tone(2, 660))
    os.utime("b.wav", ns=(before.st_atime_ns, before.st_mtime_ns))
    Path("b.wav").replace("a.wav")
    assert pitch(load("a")) == 660
    monkeypatch.setattr(recordings, "with_soundfile", None)
    assert pitch(load("a")) == 660


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("scene/Drums/Kick.WAV", "drums/kick"),
        ("scene/Samples/E\u0301te\u0301/a.flac", "\u00e9t\u00e9/A"),
        ("home/Sounds/rain.aif", "~/sounds/Rain"),
        ("beside.wav", "../Beside"),
        ("scene/take.2.wav", "take.2"),
    ],
)
def test_a_name_is_forgiven_its_case_and_form(folder, monkeypatch, file, name):
    monkeypatch.setenv("HOME", str(folder / "home"))
    (folder / "scene").mkdir()
    saved(file, tone(1, 523), format="WAV")
    assert pitch(load(name, "scene")) == 523


def test_the_exact_name_and_the_usual_endings_come_first():
    saved("samples/a.wav", tone(1, 300))
    saved("samples/A.wav", tone(1, 500))
    encoded("a.m4a", "aac")
    assert [pitch(load(name)) for name in ("a", "A", "a.m4a")] == [300, 500, 440]


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("plukc", "pluck"),
        ("pluck.aif", "pluck"),
        ("kick", "recordings/kick"),
        ("recording/kik", "recordings/kick"),
        ("recordings/tom", None),
        ("thunder", None),
        ("PLUCK", None),
    ],
)
def test_a_likely_typo_is_told_wherever_the_scene_goes(notebook, name, meant):
    saved("pluck.wav")
    saved("samples/recordings/kick.wav")
    scene = f'setup(); setFile(1, "{name}"); wait(10);'
    messages = [
        cli("compile", "-", stdin=scene.encode()).err,
        cli("compile", "-", "a.txt", stdin=scene.encode()).err,
        notebook.ok(f"{scene}\n%export b.txt").err,
        notebook.ok("%export c.wav").out,
    ]
    wanted = [meant] if meant else []
    assert [re.findall("Did you mean `(.*)`", each) for each in messages] == [wanted] * 4
    assert meant or messages[:3] == ["", "", ""]


def test_the_warning_needs_no_numpy():
    saved("pluck.wav")
    code = "import sys, spinner.cli as c; c.main(['compile', '-']); exit('numpy' in sys.modules)"
    scene = 'setup(); setFile(1, "plukc");'
    done = subprocess.run([sys.executable, "-c", code], input=scene, text=True, capture_output=True)
    assert (done.returncode, "`pluck`" in done.stderr) == (0, True)


def test_samples_lists_names_that_play_with_their_length_and_waveform(notebook):
    saved("samples/swell.wav", tone(1.5) * np.linspace(0, 2, 66150))
    saved("samples/swell.flac")
    saved("Drums/<b>.wav", tone(0.001))
    saved("a, b.wav")
    Path("broken.mp3").write_text("not sound")
    Path("._swell.wav").touch()
    (listing,) = notebook.ok("%samples").displays
    text = listing["text/plain"]
    assert re.search(r'"swell" +1.5 s +▁▁+▂+▃+▄+▅+▆+▇+█+ 62.5 ms each +samples/swell.wav', text)
    assert re.search(r'"swell.flac" +2 s', text)
    assert re.search(r'"harp" +2 s .* guitar, pluck', text)
    assert re.search(r"a, b +Rename it", text)
    assert re.search(r"broken +cannot read", text)
    assert "._swell" not in text
    assert "Drums/&lt;b&gt;" in listing["text/html"]
    assert listing["text/html"].count("<img") == 3 + 7 + 9


@pytest.mark.parametrize(("seconds", "step"), [(0.12, 50), (1.5, 500), (47, 10_000)])
def test_a_waveform_has_a_scale_on_which_a_sound_stands_at_its_time(seconds, step):
    values = np.zeros(round(seconds * RATE), np.float32)
    values[2 * step * RATE // 1000] = 1
    html = Waveform(Sample(values, RATE)).as_html()
    pixels = np.array(Image.open(io.BytesIO(b64decode(re.search('base64,(.*)"', html)[1]))))
    (peak,), long_marks = np.flatnonzero(pixels[0]), np.flatnonzero(pixels[64])[::2]
    assert len(long_marks) == seconds * 1000 // step + 1
    assert peak == pytest.approx(long_marks[2], abs=1)
    assert pixels[70:, peak - 20 : peak + 20].any()  # Its label.


def test_samples_takes_a_word_or_a_folder(notebook, folder, monkeypatch):
    saved("scene/Drums/kick.wav")
    saved("elsewhere/rain.wav")
    monkeypatch.chdir(folder / "scene")
    names = [
        re.findall(r'(?m)^"(.*?)"', notebook.ok(f"%samples {word}").shown)
        for word in ("drum", "../elsewhere", "nothing")
    ]
    assert names == [["Drums/kick", "drum"], ["../elsewhere/rain.wav"], []]
