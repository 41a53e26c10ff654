import tracemalloc

import numpy as np
import pytest
import soundfile

from spinner.views.options import RenderContext, Selection
from spinner.views.sound import RATE
from spinner.views.sound.cache import Cache
from spinner.views.sound.mixer import render
from spinner.views.sound.samples import Samples
from support import cli, timeline_of


def tone(hertz, seconds=1.0, rate=RATE):
    return 0.5 * np.sin(2 * np.pi * hertz * np.arange(round(seconds * rate)) / rate)


def blocks(source):
    timeline = timeline_of(source)
    return render(timeline, Selection().window(timeline), RenderContext())


def play(sample, code):
    soundfile.write("s.wav", sample, RATE, "FLOAT")
    return np.concatenate(list(blocks(f'createDiscs(1); setFile(1, "s"); {code}')))[:, 0]


def pitch(sound):
    return np.abs(np.fft.rfft(sound * np.hanning(len(sound)))).argmax() * RATE / len(sound)


def level(sound):
    return np.sqrt(np.mean(sound**2))


@pytest.mark.parametrize(
    ("speed", "spinmult", "hertz"),
    [(1, 1, 440), (2, 1, 880), (0.5, 1, 220), (-1, 1, 440), (1, 0.5, 220)],
)
def test_pitch_follows_speed_times_spinmult(speed, spinmult, hertz):
    sound = play(tone(440), f"setSpinMult(1, {spinmult}); setSpeed(1, {speed}); wait(1000);")
    assert pitch(sound) == pytest.approx(hertz, abs=1)


@pytest.mark.parametrize(
    ("code", "rises"), [("", True), ("setSpinMult(1, -1);", False), ("setSpeed(1, -1);", False)]
)
def test_a_rising_sample_falls_when_played_backwards(code, rises):
    times = np.arange(RATE) / RATE
    sound = play(
        0.5 * np.sin(2 * np.pi * (200 + 900 * times) * times), f"setSpeed(1, 1); {code} wait(1000);"
    )
    pitches = [pitch(part) for part in np.split(sound, 5)]
    assert pitches == sorted(pitches, reverse=not rises)


def test_sampstart_and_len_choose_the_loop():
    sample = np.concatenate([tone(300), tone(700), tone(1100)])
    sound = play(sample, "setSampleStart(1, 1200); setLength(1, 500); setSpeed(1, 1); wait(3000);")
    assert {round(pitch(part)) for part in np.split(sound, 3)} == {700}


def test_level_is_gain_times_master_gain_and_rest_is_silent():
    sound = play(
        tone(440),
        """setSpeed(1, 1); wait(1000); setGain(1, 0.5); setGain(master, 0.4); wait(1000);
        setSpeed(1, 0); wait(1000);""",
    )
    full, soft, rest = (level(part[2000:-2000]) for part in np.split(sound, 3))
    assert (soft / full, rest) == (pytest.approx(0.2, abs=0.002), 0)


@pytest.mark.parametrize(
    "change", ["setGain(1, 0);", "setGain(master, 0);", "setLength(1, 333);", "seek(1, 7.3, 0);"]
)
def test_nothing_clicks(change):
    sound = play(tone(101.3) + 0.2, f"setSpeed(1, 1); wait(1503); {change} wait(1500);")
    assert np.abs(np.diff(sound)).max() < 0.015  # The tone's own steps are 0.005.


def test_what_is_too_high_to_play_does_not_alias():
    assert level(play(tone(9000), "setSpeed(1, 4); wait(1000);")) < 0.001


def test_a_loud_scene_does_not_clip():
    source = "setup(); setGain(all, 9); setReverb(send, 1); setSub(send, 1); setSpeed(all, 1);"
    assert 0.5 < max(np.abs(block).max() for block in blocks(source + "wait(3000);")) < 0.95


def test_discs_spread_from_left_to_right_and_have_default_voices():
    for disc, louder in (1, 0), (6, 1):
        sound = np.concatenate(list(blocks(f"setup(); setSpeed({disc}, 1); wait(500);")))
        assert level(sound[:, louder]) > 3 * level(sound[:, 1 - louder]) > 0


def test_reverb_rings_on_and_sub_adds_bass():
    stop = "setSpeed(1, 1); wait(500); setSpeed(1, 0); wait(500);"
    assert level(play(tone(440), f"setReverb(send, 0.5); {stop}")[-10000:]) > 0.001
    assert level(play(tone(50), f"setSub(send, 1); {stop}")) > 1.3 * level(play(tone(50), stop))


@pytest.mark.parametrize("ending", ["wav", "aiff", "flac", "ogg", "mp3"])
def test_samples_of_any_format_rate_and_channel_count(folder, ending):
    (folder / "samples").mkdir()
    soundfile.write(f"samples/Töne.{ending}", np.stack([tone(440, rate=22050)] * 2, 1), 22050)
    sound = np.concatenate(list(blocks('setup(); setFile(1, "töne"); setSpeed(1, 1); wait(900);')))
    assert pitch(sound[:, 0]) == pytest.approx(440, abs=2)


def test_a_missing_sample_gets_a_stand_in_but_an_unreadable_one_is_an_error(folder):
    source = b'setup(); setFile(1, "bells"); setSpeed(1, 1); wait(300);'
    assert 'no sample "bells"' in cli("render", "-", "-o", "out.wav", stdin=source).err
    assert level(soundfile.read("out.wav")[0]) > 0.01
    (folder / "bells.wav").write_text("not sound")
    assert (
        "cannot read the sample `bells.wav`"
        in cli("render", "-", "-o", "out.wav", stdin=source).err
    )


@pytest.mark.slow
def test_memory_does_not_grow_with_the_length():
    def peak(seconds):
        tracemalloc.start()
        for _ in blocks(f"createDiscs(1); setSpeed(1, 1); wait({seconds}000);"):
            pass
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(300) < 1.2 * peak(30)


@pytest.mark.parametrize("speed", [0.37, 1, -1.5, 40])
def test_a_long_recording_is_played_as_the_formula_says(speed):
    hertz = 50 if speed == 40 else 1000
    sound = play(tone(hertz, 30), f"setSampleStart(1, 7000); setSpeed(1, {speed}); wait(3000);")
    wanted = tone(hertz * speed, 3) * np.cos(np.pi / 4)
    assert np.abs(sound - wanted)[1000:-1000].max() < 0.002


def test_jumping_about_in_a_long_recording_costs_what_is_heard():
    soundfile.write("s.wav", np.tile(tone(440), 240), RATE)
    recording = Samples(RenderContext()).get("s")
    jumps = "for (double i := 0; i < 20; i++) { setSampleStart(1, i * 9001); wait(100); }"
    tracemalloc.start()
    sound = np.concatenate(list(blocks(f'setup(); setFile(1, "s"); setSpeed(1, 1); {jumps}')))
    _, most = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert pitch(sound[:4000, 0]) == pytest.approx(440, abs=6)
    assert most < recording.nbytes


def test_a_cache_drops_what_was_used_longest_ago_when_its_bytes_run_out():
    cache, made = Cache(250), []
    for key, size in zip("abacabzab", [100] * 6 + [999, 100, 100], strict=True):
        cache.get(key, lambda key=key, size=size: made.append(key) or np.zeros(size, np.uint8))
    assert "".join(made) == "abcbz"
