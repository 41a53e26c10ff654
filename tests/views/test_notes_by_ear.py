"""Notes and drums, judged by what the .wav file holds."""

import numpy as np
import pytest
import soundfile

import spinner
from spinner.views.sound.instruments import BUILT_IN_NAMES, STROKES
from spinner.views.sound.samples import synthesised
from spinner.views.sound.synthesis import instrument_for
from support import cli
from support.hearing import MIDDLE_C, between, heard, onsets, write_ping
from support.stage import RATE, data_of, pitch_of, sharpest_bend, write_tone

PING = 'createDiscs(1); setFile(1, "ping");'


def at(*times):
    return pytest.approx(list(times), abs=2)


@pytest.mark.parametrize(
    "before", ["", "setSpinMult(1, 8);", "setSpinMult(1, -0.3);", "setSlide(1, up, 9000);"]
)
def test_each_word_sounds_at_its_time_and_pitch_whatever_the_settings(before):
    write_ping("ping.wav")
    tune = "C C5:2 ~ F#3 x Eb4:0.5 ~:0.5 Cb"
    sound = heard(f'{PING} {before} setTempo(100); playNotes(1, "{tune}", 0.5);')
    assert onsets(sound) == at(0, 300, 1200, 1500, 1800, 2100)
    pitches = [pitch_of(between(sound, time + 10, time + 90)) for time in onsets(sound)]
    assert pitches == pytest.approx([1000 * 2 ** (n / 12) for n in (0, 12, -6, 0, 3, -1)], abs=2)


@pytest.mark.parametrize(("pause", "is_over"), [(100, False), (3000, True)])
def test_a_slide_bends_notes_and_fills_rests_until_it_is_over(pause, is_over):
    write_tone("low.wav", 500)
    seek = f"setSlide(1, up, 9000); seek(1, 1, 100); wait({pause});"
    sound = heard(f'createDiscs(1); setFile(1, "low"); {seek} playNotes(1, "x ~", 0.5);')
    assert (abs(pitch_of(between(sound, pause + 50, pause + 150)) - 500) < 5) == is_over
    assert (np.abs(between(sound, pause + 270)).max() < 0.001) == is_over


def test_a_note_starts_afresh_wherever_the_last_one_or_a_seek_left_the_needle():
    write_ping("ping.wav", 300)
    sound = heard(f'{PING} seek(1, 0.13, 900); wait(400); playNotes(1, "x x x", 0.4);')
    first, *others = (between(sound, time + 10, time + 180) for time in (400, 600, 800))
    assert np.abs(first).max() > 0.4
    assert all(np.abs(each - first).max() < 0.002 for each in others)


@pytest.mark.parametrize(
    ("settings", "pitch", "lap"),
    [
        ("", 0, 200),
        ("", 7, 133),
        ("", -12, 400),
        ("setLength(1, 100);", 0, 100),
        ("setLength(1, 900);", 0, 200),
        ("setSampleStart(1, 50);", 0, 150),
        ("setSampleStart(1, 250); setLength(1, 0);", 0, 150),
    ],
)
def test_a_long_note_is_one_lap_and_then_silence(settings, pitch, lap):
    write_ping("ping.wav")
    sound = heard(f"{PING} {settings} playNote(1, {pitch}, 2);")
    assert onsets(sound) == at(0)
    assert between(sound, lap - 12, lap - 6).any()
    assert not between(sound, lap + 2).any()


def test_notes_that_are_cut_short_do_not_click():
    write_tone("low.wav", 200)
    tune = "C ~ D ~ E:1.1 E:0.7 G C:0.3 ~ C:9 ~"
    sound = heard(f'createDiscs(1); setFile(1, "low"); playNotes(1, "{tune}", 0.313);')
    assert np.abs(np.diff(sound)).max() < 0.017  # The G's own steps are 0.015.
    for end in 156.5, 469.5, 1111:
        assert sharpest_bend(between(sound, end - 20, end + 20)) < 0.001
    # Between two notes, the first does not come back for a moment.
    assert np.abs(between(sound, 160, 312)).max() < 0.001


@pytest.mark.parametrize(("name", "beats"), [("kick", 1), ("hihat", 0.5), ("hihat", 0.496)])
def test_a_lap_that_ends_as_another_sample_is_struck_does_not_begin_again(name, beats):
    soundfile.write("silence.wav", np.zeros(RATE), RATE)
    notes = f'setFile(1, "{name}"); playNote(1, 0, {beats}); setFile(1, "silence");'
    sound = heard(f"createDiscs(1); {notes} playNote(1, 0, 1);")
    assert np.abs(between(sound, beats * 500 - 10)).max() < 0.002


def test_all_strikes_each_disc_for_its_own_lap():
    write_ping("ping.wav")
    source = """createDiscs(2); setFile(all, "ping"); setLength(2, 100); setSpinMult(2, 4);
    playNote(all, 12, 1);"""
    sound, result = heard(source), spinner.run(source)
    assert (onsets(sound), pitch_of(sound)) == (at(0), pytest.approx(2000, abs=2))
    speeds = [[result.speed(disc, time) for time in (49, 50, 99, 100)] for disc in (1, 2)]
    assert speeds == [[2, 2, 2, 0], [0.5, 0, 0, 0]]


def test_hundreds_of_notes_at_an_uneven_tempo_stay_on_their_beats():
    write_ping("ping.wav", 60)
    sound = heard(f'{PING} setTempo(133); playNotes(1, "{"C G " * 150}", 0.25);')
    assert onsets(sound) == at(*(n * 15_000 / 133 for n in range(300)))


@pytest.mark.parametrize("name", [name for name in STROKES if name.endswith("C4")])
def test_a_built_in_note_is_one_middle_c(name):
    sound = heard(f'createDiscs(1); setFile(1, "{name}"); playNotes(1, "C:5 A", 1);')
    assert onsets(sound) == at(0, 2500)
    assert pitch_of(between(sound, 0, 400)) == pytest.approx(MIDDLE_C, abs=1)
    assert pitch_of(between(sound, 2500)) == pytest.approx(440, abs=1)


@pytest.mark.parametrize(
    ("name", "lowest", "highest"),
    [("kick", 40, 150), ("snare", 500, 4000), ("clap", 900, 2000), ("hihat", 7000, 12_000)],
)
def test_a_built_in_drum_is_one_stroke_in_its_own_register(name, lowest, highest):
    sound = heard(f'createDiscs(1); setFile(1, "{name}"); playNotes(1, "x:2 x", 1);')
    assert onsets(sound) == at(0, 1000)
    power = np.abs(np.fft.rfft(sound)) ** 2
    assert lowest < np.average(np.fft.rfftfreq(len(sound), 1 / RATE), weights=power) < highest


def test_a_drums_word_chooses_it_unless_an_older_word_chooses_a_tune():
    chosen = {"Snare2": "snare", "open hi-hat": "hihat", "claps.wav": "clap", "KICK": "kick"}
    chosen |= {"snare drum": "drum", "kick2": "drum", "harp": "harp", "harpC5": "harp"}
    assert {name: instrument_for(name) for name in chosen} == chosen


def test_a_built_in_sound_lasts_as_long_as_a_program_is_told():
    told = spinner.run("".join(f'print(sampleLength("{name}"));' for name in BUILT_IN_NAMES))
    assert [*map(float, told.printed)] == [synthesised(x).milliseconds for x in BUILT_IN_NAMES]


@pytest.mark.parametrize("frames", [5292, 5280])
@pytest.mark.parametrize("seed", range(2))
def test_a_burst_of_noise_that_is_stopped_after_its_lap_is_one_hit(seed, frames):
    noise = np.random.default_rng(seed).choice([-0.8, 0.8], frames)
    soundfile.write("burst.wav", noise * np.exp(-np.arange(frames) / 800), RATE)
    play = "setSpeed(1, 1); wait(120); setSpeed(1, 0); wait(100);"
    sound = heard(f'createDiscs(1); setFile(1, "burst"); {play}')
    assert np.abs(between(sound, 110)).max() < 0.01


def test_a_very_short_motion_is_still_heard():
    write_tone("high.wav", 2000)
    sound = heard('createDiscs(1); setFile(1, "high"); wait(50); seek(1, 0.004, 4); wait(50);')
    assert np.abs(sound).max() > 0.15


@pytest.mark.parametrize(
    ("code", "note"),
    [
        ("setLength(1, 500);", "the loop is 120 ms long, and not 500 ms"),
        ("setLength(1, -5);", "the loop is 120 ms long, and not -5 ms"),
        ("setSampleStart(1, 100); setLength(1, 50);", "the loop is 20 ms long, and not 50 ms"),
        ("setSampleStart(1, 5000);", "the sample start of 5000 ms counts as 80 ms"),
        ("setSampleStart(1, -3);", "the sample start of -3 ms counts as 0 ms"),
        ("setSampleStart(1, 20); setLength(1, 100);", None),
        ("setLength(1, 500); wait(100); setLength(1, 50);", None),
    ],
)
def test_a_loop_that_does_not_fit_its_sample_is_noted_if_it_is_heard(pageless, code, note):
    write_ping("ping.wav", 120)
    wanted = [f'Disc 1: "ping" lasts 120 ms, so {note}.'] if note else []
    stage = pageless.ok(f"{PING} {code} setSpeed(1, 1); wait(200);\n%play").displays[0]
    assert data_of(stage["text/html"])["notes"] == wanted
    assert pageless.ok("%export out.wav").out.splitlines() == [*wanted, "Wrote out.wav"]


def test_a_built_in_sound_needs_no_note_and_a_stand_in_has_no_length_to_pass():
    def notes_for(code):
        source = f"createDiscs(1); {code} setSpeed(1, 1); wait(50);"
        return cli("render", "-", "-o", "out.wav", stdin=source.encode()).err.splitlines()

    assert notes_for('setFile(1, "snare");') == []
    assert notes_for('setFile(1, "snares"); setLength(1, 9000);') == [
        'note: There is no sample "snares", so a synthesised snare stands in.'
    ]


@pytest.mark.parametrize(("options", "end"), [([], 500), (["--to", "300"], 300)])
def test_an_export_can_stop_the_discs_and_let_the_reverb_ring_out(options, end):
    def rendered(code, *more):
        source = f"createDiscs(1); {code} setSpeed(1, 1); wait(500); cleanup();".encode()
        assert cli("render", "-", "-o", "out.wav", *options, *more, stdin=source).status == 0
        return soundfile.read("out.wav")[0][:, 0]

    cut, whole = rendered("setReverb(send, 1);"), rendered("setReverb(send, 1);", "--ring-out")
    assert len(whole) == len(cut) + 2 * RATE
    assert np.abs(between(whole - np.pad(cut, (0, 2 * RATE)), 0, end - 20)).max() < 0.001
    assert np.abs(between(whole, end + 100)).max() > 0.05
    assert np.abs(between(whole, end + 1900)).max() < 0.001
    assert not between(rendered("", "--ring-out"), end + 2).any()


@pytest.mark.parametrize("ending", ["html", "csv", "png"])
def test_every_view_takes_a_scene_that_rings_out(pageless, folder, ending):
    pageless.ok(f"createDiscs(1); setSpeed(1, 1); wait(100);\n%export a.{ending} --ring-out")
    pageless.ok(f"%export b.{ending}")
    assert (folder / f"a.{ending}").read_bytes() != (folder / f"b.{ending}").read_bytes()
