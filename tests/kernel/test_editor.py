import json
import sys

import pytest
from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, Keyword, Name

import spinner
from spinner.guests.table import GUESTS
from spinner.language.parse.scanner import RESERVED, SOFT_KEYWORDS
from spinner_kernel import editor, install
from support import ROOT


@pytest.fixture
def scene(notebook, folder):
    (folder / "samples").mkdir()
    for name in "moves.spinner", "samples/bell.wav":
        (folder / name).touch()
    notebook.ok("setup();", "first")
    notebook.ok(
        "double tempo := 90;\n// Swings a disc.\n// Twice.\nvoid func swing(double d) { }", "b"
    )
    return notebook.session.known_names()


@pytest.mark.parametrize(
    ("typed", "matches"),
    [
        ("wait(tem", ["tempo"]),
        ("swi", ["swing"]),
        ("waitu", ["waitUntil"]),
        ("double fresh; fre", ["fresh"]),
        ("setSlide(1, up", ["up"]),
        ('setReverb("s', ["send"]),
        ('import("mo', ["moves.spinner"]),
        ('setFile(1, "b', ["bell.wav"]),
        ("// wai", []),
        ("%pl", ["%play", "%plot"]),
        ("wait(1);\n%plot sp", ["speed"]),
        ("%play --m", ["--mute"]),
        ("%load sa", ["samples/"]),
        ("%export samples/", ["samples/bell.wav"]),
        ("%interact t", ["tempo"]),
    ],
)
def test_completion(scene, typed, matches):
    start, found = editor.complete(typed, typed, scene)
    assert list(found) == matches
    assert all(match.lower().startswith(typed[start:]) for match in found)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("se‸ek(1", "Example: seek(1"),
        ("seek(1, abs(2), ‸)", "milliseconds"),
        ("swing(‸", "void func swing(double d)\n\nSwings a disc.\nTwice."),
        ("tempo‸", "double tempo is 90"),
        ("%plot --fr‸", "--from"),
        ("for‸", "||"),
        ("seek(1, 2, 3);‸", "milliseconds"),
        ("seek(1, unknown‸", "milliseconds"),
        ("if (true) { wait(1); } el‸se", "Follows an if"),
        ("%%vinl\nfor‸ (", "for (first; condition; step)"),
        ("%%vinl\nf‸w 1;", "moves the turtle ahead"),
        ("%%twente\nprintf(‸", "prints one Int"),
        ("%%empath\nentity A { function void onEn‸try", "when its state is entered"),
        ("%%empath --every 5\nentity A { event f() { swing(‸", "Swings a disc."),
    ],
)
def test_shift_tab(scene, code, words):
    assert words in editor.inspect(code.replace("‸", ""), code.index("‸"), scene)


@pytest.mark.parametrize(
    "code",
    [
        "seek(1, 2, 3); unkn‸own",
        "seek(1, 2, 3);\n‸",
        "seek(1, 2, 3;\nunknown‸",
        "print(unkn‸own(1));",
        "%%vinl\nsin(‸",
        "%%vinl\nfw side‸",
        "%%twente\nsetSp‸eed",
    ],
)
def test_shift_tab_on_an_unknown_word_explains_no_other(scene, code):
    assert editor.inspect(code.replace("‸", ""), code.index("‸"), scene) == ""


@pytest.mark.parametrize("word", sorted([*RESERVED, *SOFT_KEYWORDS, "continue"]))
def test_every_keyword_has_help_with_an_example_that_runs(scene, word):
    page = editor.inspect(f"wait(1); {word}", 10, scene)
    example = page.partition("Example: ")[2]
    assert page.startswith(f"{word}\n")
    assert word in example
    assert spinner.run(f"setup(); {example}").warnings == []


@pytest.mark.parametrize("guest", GUESTS, ids=lambda guest: guest.name)
def test_every_keyword_of_a_guest_has_help_that_names_it(scene, guest):
    for word in guest.keywords.split():
        code = f"%%{guest.name}\n{word}"
        assert word in editor.inspect(code, len(code), scene)


def test_later_cells_names_stay_known_while_an_earlier_cell_is_edited(notebook, scene):
    notebook.ok("createDiscs(2);", "first")
    assert "Swings" in editor.inspect("swing", 5, notebook.session.known_names())


@pytest.mark.parametrize(
    ("status", "samples"),
    {
        "complete": ["", "wait(1)", "seek?", "%plot\n1", 'print("{")', "if (true) { }"],
        "incomplete": ["1 +", "if (true)", "{ } ||", "/* a", "repeat { }", "void func f()", "x :="],
        "invalid": ["1 1", "%nothing", 'print("a', "{\n\n\n"],
    }.items(),
)
def test_is_complete(status, samples):
    assert {code: editor.completeness(code)["status"] for code in samples} == dict.fromkeys(
        samples, status
    )


def test_the_pygments_lexer_is_registered():
    tokens = set(get_lexer_by_name("spinner").get_tokens("%plot speed\nwhile (x) wait(1); // on"))
    wanted = {(Comment.Preproc, "%plot speed"), (Keyword, "while"), (Name.Builtin, "wait")}
    assert wanted <= tokens


def test_the_lexer_gives_a_guests_cell_the_guests_keywords():
    tokens = set(get_lexer_by_name("spinner").get_tokens("%%vinl --face 1\nfw repeat;"))
    assert {(Comment.Preproc, "%%vinl --face 1"), (Keyword, "fw"), (Name, "repeat")} <= tokens


def test_install_names_this_python_for_a_jupyter_elsewhere(folder, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(folder))
    assert install.main(["install", "--user"]) == 0
    assert (
        json.loads((folder / "kernels/spinner/kernel.json").read_text())["argv"][0]
        == sys.executable
    )
    assert (folder / "labextensions/spinner-kernel/static/remoteEntry.js").exists()
    assert json.loads((ROOT / "kernelspec/kernel.json").read_text()) == install.kernel_spec(
        "python"
    )


def offers(marked, names):
    typed = marked.partition("‸")[0]
    return list(editor.complete(typed, marked.replace("‸", ""), names)[1])


@pytest.mark.parametrize(
    ("code", "matches"),
    [
        ('setFile(1, "ma‸");', ["marimba", "marimbaC4"]),
        ('setFile(1, "m', ["marimba", "marimbaC4"]),
        ('wait(sampleLength("sn‸"));', ["snare"]),
        ('sampleLength("drums/k', ["drums/Kick.m4a"]),
        ('setFileAll("dr', ["drum"]),
        ('setFile(1, "Dr', ["Drums/"]),
        ('setFile(1, "drums/k', ["drums/Kick.m4a"]),
        ('setFile(1, "~/samples/b', ["~/samples/bell.wav"]),
        ('setFile(1, "\u00e9', ["e\u0301te\u0301.opus"]),
    ],
)
def test_samples_and_instruments_complete(scene, folder, monkeypatch, code, matches):
    monkeypatch.setenv("HOME", str(folder))
    (folder / "Drums").mkdir()
    for name in "Drums/Kick.m4a", "Drums/kick, loud.wav", "Drums/kit.txt", "e\u0301te\u0301.opus":
        (folder / name).touch()
    assert offers(code, scene) == matches


def test_an_empty_name_offers_recordings_and_instruments(scene):
    assert {"bell.wav", "harp", "wind"} <= set(offers('setFile(1, "', scene))


@pytest.mark.parametrize(
    ("code", "matches"),
    [
        ("%%v", ["%%vinl"]),
        ("\n%%", ["%%empath", "%%twente", "%%vinl"]),
        ("wait(1);\n%%", []),
        ("%%vinl --f", ["--face"]),
        ("%%empath --ticks 3 --ev", ["--event", "--every"]),
        ("%%vinl\npen", ["pendown", "penup"]),
        ("%%vinl\r\nvar decimal side <- 3;\r\nfw si", ["side"]),
        ("%%empath\nentity Cat { tr‸ }", ["transition", "trigger", "true"]),
        ("%%twente\nclass main { Thread.id; Sh", ["Shared"]),
        ("%%empath\nentity Cat { function void onE", ["onEntry", "onExit"]),
        ("%%empath --every 5\nentity Cat { event f() { setSpeed", ["setSpeed", "setSpeedAll"]),
        ("%%empath --every 5\nentity Cat { event f() { swi", ["swing"]),
        ("%%empath --every 5\nentity Cat { event f() { waitU", []),
        ("%%twente\nsee", []),
        ("%%vinl\n%pl", []),
        ("%%vinl\n// pen", []),
        ('%%empath\nsetFile(1, "b', []),
    ],
)
def test_completion_in_a_guests_cell(scene, code, matches):
    assert offers(code, scene) == matches


@pytest.mark.parametrize("code", ["%%vi‸nl\nfw 1;", "%%vinl --fa‸ce 1"])
def test_shift_tab_on_a_guests_first_line_explains_the_guest(scene, code):
    assert editor.inspect(code.replace("‸", ""), code.index("‸"), scene).startswith("%%vinl [")


def test_a_console_takes_a_guests_cell_line_by_line():
    lines = ["%%empath --ticks 3", "entity Cat {", "    ", '    label "}";', "}", ""]
    replies = [editor.completeness("\n".join(lines[:count])) for count in range(1, 7)]
    assert [reply.get("indent") for reply in replies] == ["", "    ", "    ", "    ", "", None]
    assert replies[-1] == {"status": "complete"}


@pytest.mark.parametrize(
    ("code", "status"),
    [
        ("%%vinl\n", "incomplete"),
        ("%%vinl\n/* a\n", "incomplete"),
        ("%%vinl\n{\n\n\n", "complete"),
        ("%%vinl?", "complete"),
        ("%%vinl --nothing", "invalid"),
        ("%%nothing\nfw 1;", "invalid"),
    ],
)
def test_a_console_is_never_trapped_in_a_guests_cell(code, status):
    assert editor.completeness(code)["status"] == status
