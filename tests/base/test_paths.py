"""Names, folders and terminals as other machines have them."""

import os
import subprocess
import sys
from pathlib import Path
from unicodedata import normalize

import pytest

import spinner
from spinner.cli import _COMMANDS
from support import cli

FORMS = pytest.mark.parametrize(("stored", "typed"), [("NFD", "NFC"), ("NFC", "NFD")])


def store(form, name, text):
    path = Path(normalize(form, name))
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)


@FORMS
def test_a_file_is_found_however_its_accents_are_stored(notebook, stored, typed):
    store(stored, "été/étude.spinner", "wait(7);")
    store(stored, "été/étoile.vs", "echo 5;")
    name, drawing = (normalize(typed, f"été/{each}") for each in ("étude.spinner", "étoile.vs"))
    once = f'import("{name}"); import("{normalize(stored, name)}");'
    assert spinner.run(once).duration == spinner.run_file(name).duration == 7
    assert cli("compile", name).status == 0
    assert notebook.ok(f"%load {name}").payloads[0]["text"] == "wait(7);"
    assert notebook.ok(f"%%vinl\nload {drawing}").out == "The rvalue is: 5.0\n"


@FORMS
def test_an_export_replaces_the_file_that_its_name_shows(notebook, stored, typed):
    store(stored, "étude.txt", "old")
    notebook.ok(f"setGain(master, 1);\n%export {normalize(typed, 'étude.txt')}")
    (file,) = Path().iterdir()
    assert "master-gain" in file.read_text()


@pytest.mark.parametrize(
    "cell",
    [
        "%export a.spinscript",
        "%export a.wav",
        "%plot --save a.png",
        "%load a.spinner",
        'import("a.spinner");',
        "%%vinl\nload a.vs",
    ],
)
def test_a_deleted_folder_is_named_as_the_cause(notebook, folder, cell):
    notebook.ok('setup(); setFile(1, "rain"); setSpeed(1, 1); wait(100);')
    folder.rmdir()
    assert "the working folder is gone" in notebook.fails(cell)
    assert "There is no sample" in notebook.ok("%play\n%samples").shown


@pytest.mark.parametrize("command", ["compile a.spinner", "render - -o a.png", "run a.vs"])
def test_so_it_is_on_the_command_line(folder, command):
    folder.rmdir()
    assert "the working folder is gone" in cli(*command.split()).err


def in_ascii(*arguments):
    command = [sys.executable, "-m", "spinner", *arguments]
    return subprocess.run(
        command, env=os.environ | {"PYTHONIOENCODING": "ascii"}, capture_output=True
    )


@pytest.mark.parametrize("command", _COMMANDS)
def test_help_is_shown_on_a_terminal_without_unicode(command):
    done = in_ascii(command, "--help")
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"\\u" not in done.stdout
    assert command != "run" or b"[:ARGUMENT]..." in done.stdout


def test_such_a_terminal_gets_an_escape_for_a_letter_that_it_lacks():
    assert b"there is no file `\\xe9.spinner`" in in_ascii("compile", "é.spinner").stderr


def test_a_scene_whose_import_lies_elsewhere_plays_on_without_its_folder(
    notebook, tmp_path_factory
):
    (moves := tmp_path_factory.mktemp("lib") / "moves.spinner").write_text("setSpeed(1, 1);")
    notebook.ok(f'setup(); import("{moves}"); wait(100);')
    Path.cwd().rmdir()
    assert "The stage" in notebook.ok("%play --mute").shown
