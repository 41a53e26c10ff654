"""What the notes write and refuse. tests/views/test_notes_by_ear.py listens to them."""

import subprocess
import sys
from fractions import Fraction
from math import floor
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spinner
from spinner.spinscript.decompiler import decompile
from support import cli, commands_of, failure_of, read, timeline_of
from support.hearing import write_ping
from support.lessons import BLANK, notebook_of, results, save
from support.notebooks import NotebookWithPage
from support.pages import PageNotebook
from support.tracing import traced

ORGAN = 'createDiscs(2); setFile(all, "organC4");'
KEYS = ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"]


def speeds(code, *times):
    result = spinner.run(ORGAN + code)
    return [result.speed(1, time) for time in times]


def test_a_note_rewinds_turns_and_stops_and_changes_no_setting():
    result = spinner.run(f"{ORGAN} playNote(1, 12, 1); print(getSampleStart(1), getTime());")
    assert commands_of(result.script)[1:] == [
        *("1-sampstart 1.0", "1-sampstart 0.0", "1-speed 2.0 0.0"),
        *("--wait-- 500", "1-speed 0.0 0.0"),
    ]
    assert (result.printed, result.warnings) == (["null 500"], [])


@st.composite
def words(draw):
    """A word, with the pitch and the length that it means."""
    key, octave = draw(st.integers(0, 11)), draw(st.sampled_from(["", *"2345"]))
    pitched = KEYS[key] + octave, key + 12 * (int(octave or 4) - 4)
    name, pitch = draw(st.sampled_from([pitched, pitched, ("x", 0), ("~", None)]))
    length = draw(st.sampled_from(["", "2", "0.5", ".25", "1.5"]))
    return name + (length and f":{length}"), pitch, Fraction(length or 1)


@given(st.lists(words(), max_size=12), st.sampled_from([67, 121, 133]), st.sampled_from([1, -4]))
def test_a_tune_is_its_notes_one_by_one_and_on_time(tune, tempo, spinmult):
    start = f"{ORGAN} setTempo({tempo}); setSpinMult(1, {spinmult});"
    result = spinner.run(f'{start} playNotes(1, "{"  ".join(w for w, _, _ in tune)}", 0.25);')
    calls = [f"playNote(1, {'null' if p is None else p}, {float(n / 4)});" for _, p, n in tune]
    assert result.script == spinner.run(start + "".join(calls)).script
    due = Fraction(1, 2)
    for _, pitch, length in tune:
        rate = 0 if pitch is None else 2 ** (pitch / 12)
        assert result.speed(1, floor(due)) * spinmult == pytest.approx(rate)
        due += length * 15_000 / tempo
    assert (result.duration, result.speed(1, result.duration)) == (floor(due), 0)
    assert spinner.run(decompile(read(result.script))).script.count("sampstart") == (
        2 * sum(pitch is not None for _, pitch, _ in tune)
    )


@given(st.text('CHbx#~:.049-/,|♯ \t"é', max_size=12))
def test_any_text_is_a_tune_or_has_one_word_that_the_checker_and_the_run_both_name(tune):
    def failure(code):
        try:
            spinner.run(ORGAN + code)
        except spinner.SpinnerError as raised:
            return raised.diagnostics[0]

    quoted = '"' + tune.replace('"', '""') + '"'
    early = failure(f"playNotes(1, {quoted}, 0);")
    late = failure(f"text t := {quoted}; playNotes(1, t, 0);")
    assert bool(early) == bool(late)
    if early:
        assert (early.code, early.time, late.time) == ("E503", None, 0)
        assert (late.code, late.message, late.span.text) == ("E503", early.message, "t")
        assert '"' in tune or (early.span.text in tune.split() and early.span.text in early.message)


@pytest.mark.parametrize(
    ("code", "number", "underlined", "hint"),
    [
        ('playNotes(1, "C D H E", 1);', "E503", "H", "from A to G"),
        ('playNotes(1, ("C f#5:2"), 1);', "E503", "f#5:2", "Write `F#5:2`"),
        ("playNotes(1, 'C B4♭', 1);", "E503", "B4♭", "Write `Bb4`"),
        ('playNotes(1, "C:1/2", 1);', "E503", "C:1/2", "`C:0.5`"),
        ('playNotes(1, "C, D", 1);', "E503", "C,", "Only spaces"),
        ('playNotes(1, "x - x", 1);', "E503", "-", "A rest is `~`"),
        ('playNotes(1, "x~x~", 1);', "E503", "x~x~", "Put a space"),
        ("playNotes(1, C# D ~, 1);", "E100", "C# D ~", '"C# D ~"'),
        ("playNotes(1, {0, 2}, 1);", "E308", "{0, 2}", "`playNote` takes a number"),
        ('playNotes(1, {"C", "D"}, 1);', "E308", '{"C", "D"}', '"C D E"'),
        ('playNote(1, "E4", 2);', "E308", '"E4"', 'playNotes(1, "E4", 2)'),
        ("playNote(1, E4, 2);", "E308", "E4", 'playNotes(1, "E4", 2)'),
        ("playNote(1, all, 1);", "E101", "all", ""),
        ("playNote(1, -1e9, 1);", "E503", "-1e9", "semitones"),
        ("playNote(1, 0, -1);", "E503", "-1", ""),
        ('playNotes(1, "", -1);', "E503", "-1", ""),
        ('playNotes(3, "", 1);', "E501", "3", "2 discs"),
        ("playNote(master, null, 1);", "E501", "master", "Name a disc"),
        ("setSpinMult(2, 0); playNote(all, 0, 1);", "E503", "playNote(all, 0, 1)", "Mult(2, 1)"),
        ('sampleLength("rain");', "E601", '"rain"', "%samples"),
        ('sampleLength("bells");', "E601", '"bells"', "Did you mean `bell`"),
        ('sampleLength("pnig");', "E601", '"pnig"', "Did you mean `ping`"),
        ('sampleLength("junk");', "E601", 'sampleLength("junk")', "Save it again"),
        ('setFile(1, "junk"); playNote(1, 0, 1);', "E601", "playNote(1, 0, 1)", "Save it again"),
    ],
)
def test_a_mistake_is_underlined_and_explained(code, number, underlined, hint):
    Path("ping.wav").touch()
    Path("junk.wav").write_text("not sound")
    (found,) = failure_of(ORGAN + code).diagnostics
    assert (found.code, found.span.text) == (number, underlined)
    assert hint in found.hint


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ('setFile(1, "kick"); playNote(1, 60, 1);', "5 octaves up"),
        ('setFile(1, "kick"); playNotes(1, "x", 500);', "not milliseconds"),
        ('playNotes(1, "C D", 1);', 'setFile(1, "harpC4")'),
        ('setFile(1, "bell"); playNotes(1, "C D", 1);', '"bellC4"'),
    ],
)
def test_what_a_beginner_hardly_means_gets_one_warning(code, words):
    (warning,) = spinner.run(f"createDiscs(1); {code}").warnings
    assert words in warning


def test_a_program_may_keep_its_own_functions_of_these_names():
    own = "void func playNote(double d, text t, double n) { print(t); } playNote(1, 'H', 500);"
    result = spinner.run(f"{own} double func sampleLength() {{ return 3; }} print(sampleLength());")
    assert (result.printed, result.warnings) == (["H", "3"], [])


def test_a_stand_in_has_an_endless_lap_unless_a_length_is_set():
    assert speeds('setFile(1, "rain"); playNote(1, 0, 20);', 9999, 10_000) == [1, 0]
    assert speeds('setFile(1, "rain"); setLength(1, 7000); playNote(1, 0, 20);', 6999, 7000) == [
        1,
        0,
    ]


def test_a_melody_on_a_stand_in_is_pointed_out_but_its_plain_strokes_are_not():
    start = 'setup(); setFile(1, "piano");'
    (warning,) = spinner.run(f'{start} playNotes(1, "C E G", 1);').warnings
    assert 'there is no recording "piano" here' in warning
    assert spinner.run(f'{start} playNotes(1, "x ~ x", 1);').warnings == []


def test_a_dropped_note_leaves_its_disc_turning_until_a_rest():
    code = "any { playNote(1, 12, 1); } || { wait(100); } wait(5000); playNote(1, null, 1);"
    assert speeds(code, 5099, 5100) == [2, 0]


def test_no_branch_stops_another_ones_note():
    assert speeds("{ wait(250); playNote(1, 12, 1); } || { playNote(1, 0, 1); }", 749, 750) == [
        2,
        0,
    ]
    in_turn = '{ playNotes(1, "C ~ C", 1); } || { playNotes(1, "~ C5 ~", 1); }'
    assert speeds(in_turn, 0, 500, 1000, 1500) == [1, 2, 1, 0]


def test_a_note_that_a_failure_cuts_off_leaves_nothing_behind(notebook):
    notebook.ok(ORGAN)
    notebook.fails("{ playNote(1, 0, 1); } || { wait(1); assert(false); }", "same")
    assert (
        notebook.ok("setSpeed(1, 1); playNote(1, null, 1); print(getSpeed(1));", "same").out
        == "0\n"
    )


def test_a_trace_has_one_row_for_a_call_and_a_light_stays_on_it():
    code = f'{ORGAN} any {{ playNotes(1, "C ~ D", 1); }} || {{ playNote(2, null, 9); }}'
    assert traced(code, "--discs 1")[-1] == ('playNotes(1, "C ~ D", 1)', "waited 1500 ms")
    assert traced(code, "--discs 2")[-1] == ("playNote(2, null, 9)", "dropped after 1500 ms")
    waits = [each for each in timeline_of(code).activity if each.state == "wait"]
    assert [each.places[-1].text[:11] for each in waits] == ["playNotes(1", "playNote(2,"]
    assert NotebookWithPage().ok(f"{code}\n%plot branches").pictures


# What is read from the disk


@pytest.mark.parametrize(
    "code", ['wait(sampleLength("kick"));', 'setFile(1, "kick"); playNote(1, 0, 2);']
)
def test_the_cells_follow_a_recording_that_comes_changes_and_goes(code):
    page = PageNotebook("createDiscs(1);", f"void func f() {{ {code} }}", "f();", "%script")
    page.run_all()
    for length in 100, 300, None:
        assert page.refresh() == []
        write_ping("Kick.wav", length) if length else Path("Kick.wav").unlink()
        assert page.refresh() == [2, 3]
        assert f"--wait-- {length or 500};" in page[3].answer.out


def test_a_plot_follows_a_recording_that_only_its_expression_measures():
    page = PageNotebook("createDiscs(1); wait(300);", """%plot "sampleLength('kick')" """)
    page.run_all()
    for length in 100, 300:
        assert page.refresh() == []
        write_ping("kick.wav", length)
        assert page.refresh() == [1]
        assert str(length) in page[1].answer.displays[0]["text/plain"]


def test_a_cell_that_failed_for_want_of_a_recording_recovers():
    page = PageNotebook('print(sampleLength("hum"));')
    assert "E601" in page.run(0).error
    write_ping("hum.wav", 70)
    page.refresh()
    assert page[0].answer.out == "70\n"


@pytest.mark.parametrize("is_there", [True, False])
@pytest.mark.parametrize("export", [1, 2])
def test_an_export_spares_a_sample_that_is_only_measured(export, is_there):
    if is_there:
        write_ping("kick.wav")
    cells = ['setup(); text name := "kick"; wait(5);', "wait(sampleLength(name));"]
    cells.insert(export, "%export kick.wav")
    assert "E601" in PageNotebook(*cells).run(export).error
    assert spinner.run('print(sampleLength("kick"));').printed == ["200" if is_there else "500"]


def test_a_program_finds_recordings_in_its_own_folder_also_from_an_import():
    Path("piece/samples").mkdir(parents=True)
    Path("piece/parts").mkdir()
    write_ping("piece/samples/hum.wav", 70)
    Path("piece/parts/a.spinner").write_text('wait(sampleLength("hum"));')
    Path("piece/main.spinner").write_text('import("parts/a.spinner");')
    save(notebook_of('import("parts/a.spinner");'), "piece/main.ipynb")
    for name in "piece/main.spinner", "piece/main.ipynb":
        assert "--wait-- 70;" in cli("compile", name).out


@pytest.mark.slow
def test_the_grader_finds_the_teachers_recording_and_then_the_students():
    exercise = f'!{BLANK}\nassert(getTime() = 70 + 30, "both");'
    lesson = save(notebook_of(exercise), "class/lesson.ipynb")
    Path("ada").mkdir()
    for name, length in ("class/hum.wav", 70), ("ada/hum.wav", 90), ("ada/own.wav", 30):
        write_ping(name, length)
    answer = 'wait(sampleLength("hum") + sampleLength("own"));'
    assert results(lesson, notebook_of(exercise.replace(BLANK, answer))) == ["solved"]


def test_notes_on_built_in_sounds_need_no_numpy():
    code = "import sys, spinner.cli as c; exit(c.main(['compile', '-']) or 'numpy' in sys.modules)"
    scene = f'{ORGAN} playNotes(1, "C D", 1); wait(sampleLength("kick"));'
    done = subprocess.run([sys.executable, "-c", code], input=scene, text=True, capture_output=True)
    assert (done.returncode, done.stderr) == (0, "")
