"""A hint names the real cause of a beginner's mistake, and ordinary code gets no warning."""

import pytest

import spinner
from support import failure_of
from support.advice import complaints_about
from support.pages import PageNotebook


def told(cell):
    first = complaints_about(cell)[0]
    return f"{first.message}\n{first.hint}"


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("{ wait(100); } | { wait(200); }", "`{ wait(100); } || { wait(200); }`"),
        ("double r := 0,5;", "`double r := 0.5;`"),
        ("seek(1, 0,5, 1000);", "`seek(1, 0.5, 1000);`"),
        ("seek(1,0,5,1000);", "`seek(1,0.5,1000);`"),
        ("wait(1,500);", "`wait(1500);`"),
        ("n := 0,125;", "`n := 0.125;`"),
        ("seek(1, 2, 3, 4);", "takes 3 arguments, not 4"),
        ("double my speed := 3;", "a name has no space in it\nWrite `double mySpeed := 3;`"),
        ("my speed := 3;", "A name has no space"),
        ("double x double y;", "a `;` is missing"),
        ("double x wait(1);", "a `;` is missing"),
        ("swing(1);\nvoid func swing(double d) { }", ":2. Define it first"),
        ("print(swing(1));\ndouble func swing(double d) { return d; }", "Define it first"),
        ("swing(1);", "\nA function must be defined before it is used."),
        ("print(swing(1));", "If `swing` is your own function, define it first."),
        ("wait(rest);\ndouble rest := 1;", ":2. Move that line above this one."),
        ("setPosition(1, 2);", "has the form `seek(disc, position, time)`"),
        ("seek;", "Its form is `seek(disc, position, time)`"),
        ("double func half(double x) {\n    x / 2;\n}", "`return x / 2;`"),
        ("void func half(double x) { x / 2; }", "Store it"),
        ("double func half(double x) { x / 2; return x; }", "Store it"),
        ("double func f(double x) { while (true) { x / 2; } }", "Store it"),
        ("double func f(double x) { x = 2; }", "x := 2"),
        ("E505", "`E505?`"),
        ("e505;", "`e505?`"),
        ('playNotes(1, "60 64 67", 1);', "`playNote`, where 0 is C4"),
        ('playNotes(1, "C4,E4", 1);', "Only spaces"),
        *(
            (f'playNotes(1, "{chord}", 1);', "a chord takes a disc for each note")
            for chord in ("[C4,E4,G4]", "[C4 E4 G4]", "(C E)", "C4+E4", "Am", "Cmaj7")
        ),
    ],
)
def test_the_cause_is_named(cell, words):
    assert words in told(cell)


def test_a_decimal_comma_that_can_run_does_so_with_a_warning():
    result = spinner.run("createDiscs(1); setSpeed(1, 0,5); wait(100);")
    assert result.script == spinner.run("createDiscs(1); setSpeed(1, 0, 5); wait(100);").script
    [warning] = result.warnings
    assert "setSpeed(1, 0.5);" in warning


@pytest.mark.parametrize(
    "cell",
    [
        "setSpeed(1,0,5);",
        "setSpeed(1, 0, 5);",
        "seek(1, 2,500); wait(500);",
        "double pairs[] := {1,2, 3,4};",
        "double rows[] := {0,1,2, 0,3,4};",
        "// wait(100);",
        "// Try this: wait(100);",
        "// Turn the disc. Then wait for it;",
        "// Spins fast. See spin(1, 2)",
        "// Same as Math.sin(x)",
        "// Plays bell.wav on disc 1;",
        "// Half a turn. seek(1, 0.5, 100);",
        "// The time here is given by getTime();",
        "/* Not yet.\n// Your lines go here. wait(1);\n*/",
        'print("// Your lines go here. wait(1);");',
    ],
)
def test_ordinary_code_gets_no_warning(cell):
    assert complaints_about(cell) == []


@pytest.mark.parametrize(
    "comment", ["// Your lines go here.", "// Your lines go here. ", "// YOUR CODE HERE "]
)
@pytest.mark.parametrize("answer", ["wait(100);", "n := 100;", "wait(100)", "if (true) {"])
def test_an_answer_at_the_end_of_a_comment_is_pointed_out(comment, answer):
    warning, failure = complaints_about(f"{comment}{answer}\nassert(getTime() = 100);")
    assert (warning.span.text, failure.code) == (answer, "E507")
    assert "inside a comment" in warning.message


def test_an_answer_in_a_comment_is_pointed_out_before_the_cell_is_checked():
    cell = "double func one() {\n    // Your lines go here.return 1;\n}"
    assert [each.code for each in complaints_about(cell)] == ["warning", "E310"]


@pytest.mark.parametrize(
    ("speed", "condition", "hint"),
    [
        (-1, "getPosition(1) >= 1", "Disc 1 is turning away from 1, at a speed of -1."),
        (2, "-3 > getPosition(1)", "Disc 1 is turning away from -3, at a speed of 2."),
        (-1, "getPosition(1) = 1 and true", "Disc 1 is turning away from 1"),
        (-1, "getPosition(1) - getPosition(2) > 1", "only move further apart"),
        (0, "getTime() < 0", "`getTime()` and `0` only move further apart"),
        (-1, "getPosition(1) >= 1 or getTime() > 9e7", "raises the limit"),
        (1e-7, "getPosition(1) >= 1", "raises the limit"),
    ],
)
@pytest.mark.slow
def test_a_wait_for_what_moves_away_is_not_blamed_on_the_limit(speed, condition, hint):
    source = f"createDiscs(2); setSpeed(1, {speed}); waitUntil({condition});"
    [found] = failure_of(source).diagnostics
    assert hint in found.hint
    assert ("limit" in found.message) == ("limit" in hint)


def test_a_value_that_changes_during_an_endless_wait_is_not_given_as_fixed():
    failure = failure_of("createDiscs(1); setSpeed(1, -1); waitUntil(getPosition(1) >= 1);")
    assert "getPosition(1) goes from 0 to -86400" in str(failure)


@pytest.mark.parametrize(
    ("start", "words"),
    [
        (b"MThd\0\0\0\6", "is a MIDI file, not plain text\nSPINNER cannot load MIDI."),
        (b"RIFF$\0\0\0WAVEfmt ", "is a recording, not plain text\nA disc can play it"),
        (b"\x89PNG\r\n", "is a picture"),
        (b"%PDF-1.4", "Save it as plain text"),
    ],
)
def test_a_file_that_is_no_program_is_called_what_it_is(folder, start, words):
    (folder / "chords.mid").write_bytes(start)
    assert words in told("%load chords.mid")
    assert words in told('import("chords.mid");')


def test_a_failing_cell_above_is_told_of_in_a_plain_sentence():
    notebook = PageNotebook("seek(1, 1, 0);", "wait(1);")
    notebook.run(1)
    assert "That cell's error is: there are no discs yet." in notebook.cells[1].answer.err
