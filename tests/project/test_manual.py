"""The manual's examples run, its links lead somewhere, and it leaves nothing out."""

import re
import shutil
import subprocess
import sys

import pytest

import spinner
from spinner.magics import MAGICS
from spinner.runtime.builtins import BUILTINS
from support import ROOT, cli
from support.checking import edit, nbval, replacing
from support.lab import write_notebook
from support.lessons import notebook_of, save

PAGES = {path.name: path for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}
SOURCE = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("spinner*/**/*.py"))
CODES = sorted(set(re.findall(r"\bE[1-6]\d\d\b", SOURCE + TEXTS["errors.md"])))


def blocks(text):
    return re.findall(r"(?ms)^```(\w*)\n(.*?)^```", text)


EXAMPLES = [
    pytest.param(language, code, id=f"{name}-{number}")
    for name, text in TEXTS.items()
    for number, (language, code) in enumerate(blocks(text), 1)
    if name not in ("errors.md", "checking.md")  # They have tests of their own.
    and language not in ("text", "console")  # Pictures; install commands.
]


@pytest.fixture(autouse=True)
def files_that_examples_name(folder, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(folder))
    (folder / "submissions").mkdir()
    for name in "moves.spinner", "09-orrery.ipynb":
        shutil.copy(ROOT / "notebooks" / name, folder / "submissions")
    shutil.copy(ROOT / "notebooks" / "moves.spinner", folder)
    exercise = next(code for _, code in blocks(TEXTS["teaching.md"]) if "[blank]" in code)
    answer = re.sub(r"// \[blank].*", "seek(1, 2, 1000); wait(1000);", exercise)
    save(notebook_of(f"!{exercise}"), "turn.ipynb")
    for name in "model.ipynb", "submissions/ada.ipynb":
        save(notebook_of(answer), name)
    (folder / "scene.spinner").write_text(blocks(TEXTS["README.md"])[1][1].partition("%")[0])


@pytest.mark.slow
@pytest.mark.parametrize(("language", "code"), EXAMPLES)
def test_an_example_runs(notebook, language, code):
    if language in ("spinner", "empath", "vinl", "twente"):
        for cell in re.split(r"(?m)^// Next cell\n", code):
            notebook.ok(cell)
    elif language == "spinscript":
        assert cli("check", "-", stdin=code.encode()) == (0, "", "")
    else:
        command = {"sh": ["sh", "-ec"], "python": [sys.executable, "-c"]}[language]
        done = subprocess.run([*command, code], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr


def test_the_script_that_is_shown_is_the_programs():
    (_, program), (_, script), *_ = blocks(TEXTS["spinscript.md"])
    assert spinner.run(program).script == script


@pytest.mark.slow
def test_the_guide_to_checking_works_and_quotes_the_real_failure(folder):
    shutil.rmtree("submissions")
    write_notebook("piece.ipynb", ["createDiscs(1);", "seek(1, 2, 1000); wait(1000);"])
    guide = blocks(TEXTS["checking.md"])
    for language, code in guide:
        if language == "sh":
            done = subprocess.run(["sh", "-ec", code], capture_output=True, text=True)
            assert done.returncode == 0, done.stdout + done.stderr
    edit("piece.ipynb", "piece.ipynb", replacing("1, 2,", "1, -7,"))
    assert nbval(folder).failed == {"piece": {1: dict(guide)["text"].strip()}}


@pytest.mark.parametrize("code", CODES)
def test_each_error_has_a_failing_example_and_its_mend(code):
    section = TEXTS["errors.md"].split(f"\n## {code}")[1].split("\n## ")[0]
    (language, failing), (_, mended) = blocks(section)
    command = "compile" if language == "spinner" else "decompile"
    assert re.findall(r"error\[(\w+)]", cli(command, "-", stdin=failing.encode()).err) == [code]
    assert cli(command, "-", stdin=mended.encode()).status == 0


@pytest.mark.parametrize("code", CODES)
def test_help_explains_each_error_as_the_manual_does(pageless, code):
    section = TEXTS["errors.md"].split(f"\n## {code}")[1].split("\n## ")[0]
    title, text, *_ = section.split("\n\n")
    shown = " ".join(pageless.ok(f"%help {code}").shown.split())
    (_, failing), (_, mended) = blocks(section)
    assert shown.startswith(" ".join([code + title, *text.split()[:4]]))
    assert shown.endswith(" ".join(f"This fails: {failing} Mended: {mended}".split()))
    assert "](" not in shown


def test_no_built_in_magic_or_option_is_missing():
    assert [name for name in BUILTINS if f"`{name}(" not in TEXTS["built-ins.md"]] == []
    words = [
        *(f"%{name}" for name in MAGICS),
        *(flag for m in MAGICS.values() for flag in m.options),
    ]
    assert [word for word in words if f"`{word}" not in "".join(TEXTS.values())] == []


@pytest.mark.parametrize("name", BUILTINS)
def test_a_built_ins_own_example_runs(notebook, name):
    makes_discs = name in ("createDisc", "createDiscs", "setup")
    notebook.ok("setup();" * (not makes_discs) + BUILTINS[name].example)
    assert f"{name}(" in BUILTINS[name].example


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for target, heading in re.findall(r"]\(([^)#]*)#?([^)]*)\)", TEXTS[name]):
        path = PAGES[name].parent / target if target else PAGES[name]
        assert path.exists(), target
        if heading:
            titles = re.findall(r"(?m)^#+ (.*)", TEXTS[path.name].lower())
            assert heading in [re.sub(r"[^\w-]", "", title.replace(" ", "-")) for title in titles]
