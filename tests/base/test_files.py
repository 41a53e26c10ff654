"""Files as people save them, and files that cannot be written."""

import json
import signal
import subprocess
import sys

import pytest

from support import cli

PROGRAM = '// Café\nsetup();\nsetFile(1, "été");\nseek(1, -2, 500);\nwait(500);\n'
SAVED = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "UTF-8 with a stray byte": lambda text: text.encode().replace("Café".encode(), b"Caf\xe9"),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}


def notebook_text(version=4, language="spinner"):
    cell = {"cell_type": "code", "metadata": {}, "outputs": []}
    notebook = {
        "nbformat": version,
        "nbformat_minor": 0,
        "metadata": {"kernelspec": {"language": language}},
    }
    if version == 3:
        notebook["worksheets"] = [{"cells": [cell | {"input": PROGRAM.splitlines(True)}]}]
    else:
        notebook["cells"] = [cell | {"source": PROGRAM, "execution_count": None}]
    return json.dumps(notebook, indent=1, ensure_ascii=False)


@pytest.fixture
def clean():
    return cli("compile", "-", stdin=PROGRAM.encode())


@pytest.mark.parametrize("how", SAVED)
def test_a_saved_file_reads_like_a_clean_one(folder, clean, how):
    place = folder / "mes scènes"
    place.mkdir()
    texts = {"é 1.spinner": PROGRAM, "main.spinner": 'import("é 1.spinner");\n'}
    texts |= {"new.ipynb": notebook_text(), "old.ipynb": notebook_text(version=3)}
    for name, text in texts.items():
        (place / name).write_bytes(SAVED[how](text))
        assert cli("compile", place / name) == clean
    decompiled = cli("decompile", "-", stdin=SAVED[how](clean.out)).out
    assert cli("compile", "-", stdin=decompiled.encode()) == clean


def test_text_from_a_word_processor_reads_like_clean_text(clean):
    pasted = PROGRAM.replace('"été"', "“été”").replace("-", "−").replace(" ", "\xa0")
    assert cli("compile", "-", stdin=pasted.encode()) == clean


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.ipynb", notebook_text(language="python").encode(), "is a python notebook"),
        ("a.ipynb", b'{"cells": [', "is damaged"),
        ("a.spinner", bytes(range(256)), "is a binary file"),
        ("a.spinner", b"%PDF-1.7", "is a PDF document"),
        ("a.spinner", b"1, 1-gain 1;", "is SPINscript already"),
    ],
)
def test_the_wrong_kind_of_file_is_named(folder, name, content, words):
    (folder / name).write_bytes(content)
    assert words in cli("compile", name).err


def test_a_folder_is_named(folder):
    assert "is a folder" in cli("compile", folder).err


@pytest.mark.slow
@pytest.mark.parametrize(
    "ending", ["txt", "wav", "flac", "mp3", "html", "gif", "png", "csv", "ogg", "aiff", "mp4"]
)
def test_a_full_disk_leaves_the_earlier_export_whole(folder, ending):
    resource = pytest.importorskip("resource", reason="this stands in for a full disk on a Unix")

    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    old = folder / f"out.{ending}"
    old.write_text("old")
    source = "setup(); for (double i := 1; i < 200; i++) { setSpeed(1, i / 99); wait(10); }"
    verb = "compile" if ending == "txt" else "render"
    command = [sys.executable, "-B", "-m", "spinner", verb, "-", "-o", old]
    done = subprocess.run(
        command, input=source, text=True, capture_output=True, preexec_fn=fill_the_disk
    )
    assert "error[E601]: cannot write" in done.stderr
    assert "Traceback" not in done.stderr
    assert (list(folder.iterdir()), old.read_text()) == ([old], "old")
