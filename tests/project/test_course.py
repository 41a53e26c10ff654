"""nbval checks the course's outputs. This checks its order, and that it explains what it uses."""

import hashlib
import re
from itertools import zip_longest

import nbformat
import pytest

import spinner
from spinner.language.parse.scanner import RESERVED
from spinner.magics import MAGICS
from spinner.runtime.builtins import BUILTINS
from support import ROOT, cli
from support.lessons import lesson_path

_, _, LISTING = (ROOT / "README.md").read_text(encoding="utf-8").partition("## The course")
LESSONS = [ROOT / name for name in re.findall(r"]\((notebooks/[^)]*)\)", LISTING)]

#: A name or a magic, or one of the signs that a beginner does not know from school.
WORD = re.compile(r"[%@]*[A-Za-z]\w*|:=|[=!<>+]=|\|\||\+\+|--(?![a-z])|<-|%")


def words_in(code):
    return set(WORD.findall(re.sub(r'"[^"]*"|//.*', "", code)))


def needs_explaining(word):
    is_name = word in BUILTINS or word in RESERVED or word in ("any", "in", "text")
    is_sign = not word[-1].isalnum()
    return is_name or is_sign or word[0] == "@" or (word[0] == "%" and word[1:] in MAGICS)


def test_the_readme_lists_every_lesson_once():
    assert sorted(LESSONS) == sorted(ROOT.glob("notebooks/[0-9]*.ipynb"))


@pytest.mark.parametrize(
    ("path", "following"),
    [pytest.param(*pair, id=pair[0].stem) for pair in zip_longest(LESSONS, LESSONS[1:])],
)
def test_a_lesson_is_small_compiles_and_leads_on(path, following):
    assert path.stat().st_size < 1_000_000
    compiled = cli("compile", path)
    assert (compiled.status, "raises-exception: " in compiled.err) == (0, True)
    closing = nbformat.read(path, 4).cells[-1].source
    assert re.findall(r"]\(([^)]*\.ipynb)\)", closing) == ([following.name] if following else [])


def test_no_word_or_sign_is_used_before_it_is_explained():
    """It is explained once a text above has named it, or a comment stands beside it."""
    explained, too_early = set(), []
    for cell in (cell for path in LESSONS for cell in nbformat.read(path, 4).cells):
        if cell.cell_type == "code":
            code = cell.source
            explained |= words_in("\n".join(re.findall(r"(?m)^.*//", code)))
        else:
            code = "".join(re.findall(r"(?s)```(?!text)\w+\n(.*?)```", cell.source))
            text = re.sub(r"(?s)```.*?```", "", cell.source)
            explained |= words_in("\n".join(re.findall("`(.*?)`", text)))
        too_early += [(cell.id, word) for word in words_in(code) - explained]
    assert [(id, word) for id, word in too_early if needs_explaining(word)] == []


def test_orrery_is_the_piece_that_was_released():
    script = spinner.run_file(lesson_path(9)).script
    assert hashlib.md5(script.encode()).hexdigest() == "907a359a35993903cbbabf2547544b68"


def test_the_lesson_on_sound_lists_the_instruments_that_there_are(notebook):
    """nbval passes over that output, because it also lists the recordings at hand."""
    (cell,) = (each for each in nbformat.read(lesson_path(6), 4).cells if each.source == "%samples")
    saved, listed = cell.outputs[0].data["text/plain"], notebook.ok("%samples").shown
    assert saved[saved.index("Synthesised") :] == listed[listed.index("Synthesised") :]
