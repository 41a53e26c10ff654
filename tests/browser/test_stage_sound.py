"""The stage's synthesiser, rendered offline, beside the .wav file that Python writes."""

import numpy as np
import pytest
import soundfile

from spinner.views.export import export
from spinner.views.options import RenderContext, Selection
from support import ROOT
from support.hearing import onsets
from support.stage import (
    RATE,
    PlainPage,
    difference,
    html_of,
    levels_of,
    pitch_of,
    scene_of,
    sharpest_bend,
    write_tone,
)

TONE = 'createDiscs(1); setFile(1, "low.wav");'
SCENES = {
    "ramps": f"{TONE} setSpeed(1, 3, 1500); wait(1500); setSpeed(1, 0, 1000); wait(1500);",
    "backwards": f'{TONE} setFile(1, "rising.wav"); setSpeed(1, -1); wait(1000);'
    "setSpeed(1, 1, 1000); wait(2000);",
    "slide": f"{TONE} setSlide(1, up, 10000); setSlide(1, down, 4000); seek(1, 1, 500);"
    "wait(1200); seek(1, 0, 0); wait(800);",
    "jumps and gears": f"{TONE} setSpeed(1, 1); wait(500); seek(1, 7.3, 0); setSpeed(1, 1);"
    "wait(500); setSpinMult(1, -2.5); wait(500); setSpinMult(1, 0.5); wait(500);",
    "loops": f'{TONE} setFile(1, "rising.wav"); setSampleStart(1, 1900); setLength(1, 333);'
    "setSpeed(1, 1); wait(1200); setSampleStart(1, 250); wait(800); setLength(1, 0); wait(500);",
    "a change of sample": f'{TONE} setSpeed(1, 1); wait(703); setFile(1, "8k.wav"); wait(700);'
    'setFile(1, "96k.wav"); wait(700);',
    "gains": f"{TONE} setSpeed(1, 1); wait(401); setGain(1, 0.2); wait(400); setGain(master, 3);"
    "wait(400); setGain(1, 0); wait(400);",
    "sub": f"{TONE} setSub(send, 2); setSpeed(1, 0.2); wait(1000); setSub(return, 0.3); wait(900);",
    "limiter": f"{TONE} setSpeed(1, 1); wait(500); setGain(1, 20); wait(500); setGain(1, 1);"
    "wait(500);",
    "reverb": "createDiscs(2); setReverb(send, 1); setSpeed(all, 1); wait(1000); setSpeed(all, 0);"
    "wait(300); setReverb(return, 2); wait(700);",
    "notes": 'createDiscs(2); setFile(1, "harpC4"); setFile(2, "low.wav"); setLength(2, 170);'
    '{ playNotes(1, "C E:0.3 E:0.3 ~ G5:2 C3", 0.5); } || { playNotes(2, "x ~ G G:3", 0.37); }',
    "whole laps of one sample after another": "createDiscs(1); setLength(1, 50);"
    'for (text name in {"low", "8k", "96k", "low"}) { setFile(1, name); playNote(1, 0, 0.1); }',
    "a stutter": f"{TONE} for (double n := 1; n <= 30; n++) {{ setSpeed(1, 1); wait(n);"
    "setSpeed(1, 0); wait(31 - n); }",
    "six voices": "setup(); for (double d := 1; d <= 6; d++) { setSpeed(d, d * d / 4, 500); }"
    "wait(2500);",
}


@pytest.fixture
def plain(page, folder):
    write_tone("low.wav", 440)
    write_tone("8k.wav", 300, rate=8000)
    write_tone("96k.wav", 600, rate=96_000)
    times = np.arange(5 * RATE) / RATE
    soundfile.write("rising.wav", 0.5 * np.sin(2 * np.pi * (200 + 40 * times) * times), RATE)
    opened = PlainPage(page, folder)
    yield opened
    assert not opened.errors


def wav_of(timeline, folder, start=0, end=None):
    export(timeline, folder / "python.wav", Selection(start=start, end=end), RenderContext())
    return soundfile.read(folder / "python.wav")[0].T


@pytest.mark.parametrize("name", SCENES)
def test_the_stage_sounds_like_the_wav_file(plain, folder, name):
    timeline = scene_of(SCENES[name])
    plain.show(html_of(timeline))
    ours, reference = plain.render(0, timeline.end / 1000), wav_of(timeline, folder)
    # What is left is the noise of MP3.
    assert difference(ours, reference) < -28
    for ear in 0, 1:
        assert levels_of(ours[ear], 4410) == pytest.approx(
            levels_of(reference[ear], 4410), rel=0.1, abs=0.001
        )
    assert sharpest_bend(ours[0]) < 1.5 * sharpest_bend(reference[0]) + 0.001
    assert np.abs(ours).max() <= 0.9001


def test_the_sound_is_right_59_minutes_into_an_hour(plain, folder):
    timeline = scene_of((ROOT / "benchmarks/scenes/hour.spinner").read_text())
    plain.show(html_of(timeline))
    start = 59 * 60_000
    assert difference(plain.render(start, 3), wav_of(timeline, folder, start, start + 3000)) < -28


def test_the_last_of_thousands_of_notes_sound_as_in_the_wav_file(plain, folder):
    timeline = scene_of("""createDiscs(3); setTempo(133);
    text sounds[] := {"marimbaC4", "bellC4", "kick"};
    for (double d in {1, 2, 3}) || {
        setFile(d, sounds[d]);
        for (double n := 1; n <= 3000; n++) { playNote(d, floor(random(-12, 13)), 0.25); }
    }""")
    plain.show(html_of(timeline))
    assert plain.page.locator(".notes").inner_text() == ""
    start = timeline.end - 3000
    assert difference(plain.render(start, 3), wav_of(timeline, folder, start)) < -28


def test_the_stage_strikes_the_drums_when_the_wav_file_does(plain, folder):
    beat = 'setFile(1, drum); playNotes(1, "x x:2 ~ x", 0.5);'
    timeline = scene_of(
        f'createDiscs(1); for (text drum in {{"snare", "hihat", "clap"}}) {{ {beat} }}'
    )
    plain.show(html_of(timeline))
    ours, reference = plain.render(0, 3.75)[0], wav_of(timeline, folder)[0]
    assert len(onsets(ours)) == 9
    assert onsets(ours) == pytest.approx(onsets(reference), abs=2)


def test_a_part_of_a_scene_has_its_part_of_a_long_recording(plain, folder):
    times = np.arange(60 * RATE) / RATE
    soundfile.write("long.wav", 0.5 * np.sin(2 * np.pi * (200 + 5 * times) * times), RATE)
    timeline = scene_of(
        'createDiscs(2); setFile(2, "long.wav"); setSpeed(all, 1); wait(900); setSpinMult(2, -3);'
        "wait(20000);"
    )
    plain.show(html_of(timeline, from_="10s", to="13s"))
    assert difference(plain.render(10_000, 3), wav_of(timeline, folder, 10_000, 13_000)) < -28


@pytest.mark.parametrize("speed", [2.9, -4, 11, 300, 1e6])
def test_a_tone_pushed_past_hearing_does_not_alias(plain, speed):
    write_tone("high.wav", 8000)
    source = f'createDiscs(1); setFile(1, "high.wav"); setSpeed(1, {speed}); wait(500);'
    plain.show(html_of(scene_of(source)))
    assert levels_of(plain.render(0, 0.5)[0]).max() < 0.35 * 0.005


@pytest.mark.parametrize("rate", [0.25, 2, 8])
def test_the_playback_rate_changes_the_pitch_as_on_a_record(plain, rate):
    plain.show(html_of(scene_of(f"{TONE} setSpeed(1, 1); wait(9000);")))
    plain.page.locator(".rate").select_option(str(rate))
    assert pitch_of(plain.render(0, 1)[0]) == pytest.approx(440 * rate, abs=1)


def test_a_loop_comes_round_on_time_without_a_gap_or_a_click(plain):
    source = f"{TONE} setSpeed(1, 1); wait(1200); setSpeed(1, 1.5); wait(2000);"
    plain.show(html_of(scene_of(source, [("A", 1000, 1407)])))
    plain.page.locator(".section").click()
    sound = plain.render(1000, 9)[0]
    for turn in 0, 1, 20:
        first = round(turn * 0.407 * RATE)
        assert pitch_of(sound[first + 600 : first + 8800]) == pytest.approx(440, abs=2)
        assert pitch_of(sound[first + 8900 : first + 17_900]) == pytest.approx(660, abs=2)
    assert levels_of(sound).min() > 0.15
    assert sharpest_bend(sound) < 0.02


def test_solo_and_mute_choose_the_discs_that_are_heard(plain):
    source = 'createDiscs(2); setFile(all, "low.wav"); setSpeed(1, 1); setSpeed(2, 2); wait(900);'
    plain.show(html_of(scene_of(source)))

    def tones_after(button):
        plain.page.get_by_label(button).click()
        spectrum = np.abs(np.fft.rfft(plain.render(0, 0.5).sum(axis=0)))
        return [hertz for hertz in (440, 880) if spectrum[hertz // 2] > 100]

    assert tones_after("Mute disc 1") == [880]
    assert tones_after("Solo disc 1") == [440]
    assert tones_after("Solo disc 2") == [440, 880]


def test_a_scene_on_a_grid_keeps_its_pitch(plain):
    loop = "for (double i := 1; i <= 90000; i++) { setSpeed(1, 1.5 + random() / 1000); wait(1); }"
    plain.show(html_of(scene_of(f"{TONE} {loop}")))
    assert "too dense" in plain.page.locator(".notes").inner_text()
    assert pitch_of(plain.render(80_000, 1)[0]) == pytest.approx(660, abs=1)


def test_absurd_numbers_make_no_absurd_sound(plain):
    source = """setup(); setSpeed(1, 1e308, 1e-300); seek(2, -1e308, 1); setSpinMult(3, 1e308);
    setSpeed(3, 9, 1e300); setLength(4, 1e-9); setSampleStart(4, -5); setSpeed(4, 1);
    setGain(4, -1e308); setReverb(send, 1e308); setSpeed(5, 1); wait(500);"""
    plain.show(html_of(scene_of(source)))
    assert 0.1 < np.abs(plain.render(0, 0.5)).max() <= 0.9001
