"""What an export may replace, and what it never does."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from subprocess import PIPE

import numpy as np
import pytest
import soundfile

import spinner
from spinner.base.disk import kinds
from spinner.base.disk.writing import replacing, write_text
from spinner.guests.table import GUESTS
from spinner.views.export import is_view
from support import ROOT, cli
from support.lab import write_notebook

SCENE = "createDiscs(2); setSpeed(all, 1); wait(100);"
SCRIPT = spinner.run(SCENE).script


def playing(name):
    return f'{SCENE} setFile(2, "{name}");'


def put(name, content=None):
    """Make a file with this text, or a recording."""
    path = Path(name)
    path.parent.mkdir(exist_ok=True)
    if content is None:
        soundfile.write(path, np.sin(np.arange(4410) / 9), 44100, format="WAV")
    else:
        path.write_text(content, encoding="utf-8")
    return path


def all_files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture(params=["magic", "command"])
def export(request, notebook):
    """Export a scene in either way, and return the error or ""."""

    def attempt(scene, name, *options):
        if request.param == "magic":
            return notebook.run(f"%reset\n{scene}\n%export {name} {' '.join(options)}").error
        verb = "render" if is_view(Path(name)) else "compile"
        done = cli(verb, "-", "-o", name, *options, stdin=scene.encode())
        return done.err if done.status else ""

    return attempt


@pytest.fixture
def refusal(export):
    def attempt(*arguments):
        before = all_files()
        message = export(*arguments)
        assert "error[E601]" in message
        assert all_files() == before
        return message

    return attempt


@pytest.mark.parametrize(
    ("file", "name", "output"),
    [
        ("rain.wav", "rain", "rain.wav"),
        ("rain.wav", "RAIN", "Rain.WAV"),
        ("rain.wav", "~/rain", "~/rain.wav"),
        ("samples/rain.aiff", "rain", "samples/../samples/rain.aiff"),
        ("e\u0301te\u0301.wav", "\u00e9t\u00e9", "\u00e9t\u00e9.wav"),
        ("Drums/Kick.wav", "drums/kick", "Drums/Kick.wav"),
    ],
)
def test_a_sample_is_never_replaced(refusal, folder, monkeypatch, file, name, output):
    monkeypatch.setenv("HOME", str(folder))
    put(file)
    assert "from which it is made" in refusal(playing(name), output)


def test_a_sample_is_safe_while_its_disc_is_left_out(refusal):
    put("rain.wav")
    assert "rain.wav" in refusal(playing("rain"), "rain.wav", "--discs", "1")


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_no_input_is_replaced_through_a_link(refusal, link):
    link(put("rain.wav"), "out.wav")
    link(put("moves.txt", "// Nothing yet."), "out.txt")
    assert "`rain.wav` itself" in refusal(playing("rain"), "out.wav")
    assert "moves.txt` itself" in refusal(f'import("moves.txt"); {SCENE}', "out.txt")


@pytest.mark.parametrize(
    ("file", "output"),
    [
        ("samples/hum.wav", "hum.wav"),
        ("samples/hum.wav", "HUM.mp3"),
        ("hum.flac", "hum.wav"),
        ("hum.wav", "hum"),
        ("samples/other.wav", "samples/hum.ogg"),
        ("other.wav", "hum.mp4"),
    ],
)
def test_nothing_is_written_that_the_scene_would_then_play(refusal, file, output):
    put(file)
    assert "would then read it" in refusal(playing("hum"), output)


def test_a_link_that_leads_nowhere_yet_counts_too(refusal):
    Path("hum.wav").symlink_to("out.wav")
    assert "would then read it" in refusal(playing("hum"), "out.wav")


def test_nothing_is_written_that_an_import_would_then_find_first(refusal):
    put("moves", "// Nothing yet.")
    put("parts/intro.spinner", 'import("moves");')
    assert "would then read it" in refusal(f'import("parts/intro.spinner"); {SCENE}', "parts/moves")


def test_an_earlier_export_is_safe_once_it_is_played(export, refusal):
    assert export(SCENE, "take.wav") == export(SCENE, "take.wav") == ""
    assert "take.wav" in refusal(playing("take"), "take.wav")


@pytest.mark.parametrize("output", ["hum.mp3", "hum.txt", "samples/hum.wav"])
def test_a_name_that_the_sample_comes_before_is_free(export, output):
    put("hum.wav")
    put("samples/other.wav")
    assert export(playing("hum"), output) == ""


def test_a_read_only_file_stays_also_for_root(refusal):
    put("final.txt", SCRIPT).chmod(0o444)
    assert "read-only" in refusal(SCENE, "final.txt")


@pytest.mark.parametrize(
    "content",
    [
        SCENE,
        "/* 1, 2 */\n// A song.\nvoid func verse()\n{\n}",
        "double tempo := 90;",
        "wait(500)",
        '{"metadata": {}, "cells": [], "nbformat": 4}',
        "fw 100;\nrt 90;",
        *(guest.example.partition("\n")[2] for guest in GUESTS),
    ],
)
@pytest.mark.parametrize("name", ["piece.txt", "piece.csv"])
def test_a_program_or_notebook_is_known_by_its_content(refusal, name, content):
    put(name, content)
    assert "would overwrite your" in refusal(SCENE, name)


def test_every_program_of_the_course_is_known_under_another_name():
    for path in [*ROOT.glob("notebooks/[0-9]*.ipynb"), *ROOT.glob("benchmarks/scenes/*.spinner")]:
        Path("copy").write_bytes(path.read_text(encoding="utf-8").encode("utf-16"))
        wanted = kinds.NOTEBOOK if path.suffix == ".ipynb" else kinds.PROGRAM
        assert kinds.program_in(Path("copy")) == wanted, path


@pytest.mark.parametrize("ending", [".SPINNER", *(e for guest in GUESTS for e in guest.endings)])
def test_a_program_is_known_by_its_ending_also_behind_a_link(refusal, ending):
    Path("out.csv").symlink_to(put(f"mine{ending}", "// To do."))
    for name in f"mine{ending}", "out.csv":
        assert "would overwrite your" in refusal(SCENE, name)


def test_a_program_replaces_only_its_own_kind():
    for name in "a.spinner", "a.vs", "a.ipynb", "a.hs":
        put(name, "// old")
    statuses = [
        cli("decompile", "-", name, stdin=SCRIPT.encode()).status
        for name in ("a.spinner", "a.vs", "a.ipynb", "a.hs", "new.wav")
    ]
    assert statuses == [0, 1, 1, 1, 1]
    write_text(Path("a.hs"), ["main = run [prog]"])
    with pytest.raises(spinner.SpinnerError, match="itself"):
        write_text(Path("a.hs"), ["again"], [Path("a.hs")])
    assert Path("a.hs").read_text() == "main = run [prog]"


@pytest.mark.parametrize("verb", ["compile", "decompile"])
def test_a_command_never_replaces_its_source(verb):
    os.link(put("in.txt", SCENE if verb == "compile" else SCRIPT), "linked.txt")
    for name in "in.txt", "linked.txt", "IN.txt":
        assert "`in.txt` itself" in cli(verb, "in.txt", name).err


@pytest.mark.parametrize("ending", ["m4a", "OPUS", "webm", "avi", "tiff", "docx", "ipynb", "zip"])
def test_a_well_known_ending_that_cannot_be_made_is_refused(refusal, ending):
    assert f"out.{ending}" in refusal(SCENE, f"out.{ending}")


def test_a_script_never_hides_under_a_well_known_ending():
    Path("link.txt").symlink_to(put("rain.wav"))
    put("recording")
    before = all_files()
    for name in "new.wav", "new.html", "link.txt", "recording":
        assert cli("compile", "-", name, stdin=SCENE.encode()).status == 1
    assert all_files() == before


@pytest.mark.parametrize(
    ("ending", "start"),
    {"ogg": b"OggS", "aiff": b"FORM", "AIF": b"FORM", "pdf": b"%PDF", "jpg": b"\xff\xd8"}.items(),
)
def test_an_ending_gets_its_own_format(export, ending, start):
    assert export(SCENE, f"out.{ending}") == ""
    assert Path(f"out.{ending}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    "name", ["cue", "cue.txt", "cue.1", "cue.spinner", "a.csv", "a.svg", "a.html"]
)
def test_an_earlier_export_is_replaced(export, name):
    assert export(SCENE, name) == ""
    first = Path(name).read_bytes()
    assert export(f"{SCENE} wait(50);", name) == ""
    assert Path(name).read_bytes() != first


@pytest.mark.parametrize("cells", [[], ["setup();", "double tempo := 90;"]])
def test_a_notebooks_empty_scene_replaces_nothing(notebook, cells):
    for name in "good.txt", "good.png", "good.csv":
        put(name, "old")
    write_notebook(Path("n.ipynb"), cells)
    before = all_files()
    for cell in cells:
        notebook.ok(cell)
    messages = [
        notebook.fails("%export good.txt"),
        notebook.fails("%plot --save good.png"),
        cli("compile", "n.ipynb", "good.txt").err,
        cli("render", "n.ipynb", "-o", "good.csv").err,
    ]
    assert ["the scene is empty" in message for message in messages] == [True] * 4
    assert all_files() == before
    notebook.ok("%export new.txt")
    assert cli("compile", "-", "good.txt").status == 0  # A program that is empty says so itself.


def test_the_next_export_clears_a_killed_ones_draft_but_not_a_running_ones(folder):
    code = (
        "import pathlib, sys\nfrom spinner.base.disk.writing import replacing\n"
        "with replacing(pathlib.Path('killed.txt')):\n print(flush=True); sys.stdin.read()"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdin=PIPE, stdout=PIPE) as other:
        other.stdout.readline()
        with replacing(Path("slow.txt")) as file:
            write_text(Path("quick.txt"), ["quick"])
            assert len(list(folder.glob(".*.part"))) == 2
            file.write(b"slow")
        other.kill()
    assert len(list(folder.glob(".*.part"))) == 1
    put(".download.part", "another program's")
    write_text(Path("quick.txt"), ["again"])
    assert sorted(map(str, all_files())) == [".download.part", "quick.txt", "slow.txt"]
    assert Path("slow.txt").read_text() == "slow"


@pytest.mark.parametrize("ending", ["wav", "flac", "mp3", "ogg", "gif", "csv", "mp4"])
def test_what_the_disk_cannot_hold_is_refused(refusal, monkeypatch, ending):
    usage = shutil.disk_usage(".")._replace(free=50_000_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: usage)
    message = refusal(SCENE, f"day.{ending}", "--to", "24h")
    assert "the disk has only 50 MB free" in message
    assert ending != "wav" or "about 15 GB" in message


@pytest.mark.parametrize("ending", ["wav", "gif", "csv", "mp4"])
def test_a_huge_export_says_how_large_and_an_interrupt_leaves_nothing(folder, ending):
    put("scene.txt", "createDiscs(10000); setSpeed(all, 1); wait(600000);")
    command = [sys.executable, "-m", "spinner", "render", "scene.txt", "-o", f"a.{ending}"]
    options = ["--to", "10:00", "--step", "0.1s"]
    with subprocess.Popen(command + options, stderr=PIPE, text=True) as render:
        try:
            assert any("The file will take about" in line for line in render.stderr)
            render.send_signal(signal.SIGINT)
            assert render.stderr.read() == "interrupted\n"
        finally:
            render.kill()  # Otherwise a failure would wait hours for it.
    assert list(all_files()) == [Path("scene.txt")]


def test_a_table_that_quotes_code_is_no_program():
    put("marks.csv", 'submission,reason\nann,"Try this:\nwait(500);"\n')
    write_text(Path("marks.csv"), ["new"])
    assert Path("marks.csv").read_text() == "new"
