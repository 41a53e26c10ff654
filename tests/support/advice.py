"""Runs a mistake as a user would, and follows the advice that it gets."""

import shlex
from pathlib import Path
from unittest import mock

from spinner.base.diagnostics import Diagnostic
from spinner.base.offers import Offer, edited
from support import ROOT, cli
from support.notebooks import NotebookWithPage

PRELUDE = """createDiscs(2); setFile(all, "marimbaC4");
double n := 2; double row[3] := {1, 2, 3};
void func spin(double disc, double rate) { }"""
FILES = {
    "moves.spinner": "void func sway() { }",
    "moves": "",
    "file": "",
    "sped.spinscript": "1, 1-sped 1 5;\n1, --end-- 999;",
    "speed.spinscript": "1, 1-speed 1 5;\n1, --end-- 999;",
    "one.vs": "fw 1;",
    "one.twente": "@Threaded(0) class main { }",
}


def written_mistakes():
    """Return each mistake, with what a reader makes of its hint, or with "" if that is an Offer."""
    lines = (ROOT / "tests/advice/mistakes.txt").read_text(encoding="utf-8").splitlines()
    cases = (line.replace("\\n", "\n") for line in lines if line and not line.startswith("#"))
    return [case.partition(" ==> ")[::2] for case in cases]


def shown_by(action):
    """Return the errors and warnings that an action shows, as data."""
    shown, render = [], Diagnostic.render

    def recording(diagnostic):
        shown.append(diagnostic)
        return render(diagnostic)

    with mock.patch.object(Diagnostic, "render", recording):
        action()
    return list(dict.fromkeys(shown))


def complaints_about(text):
    """Run a cell, or a command after `$`, in the working folder. Return its errors and warnings."""
    for name, content in FILES.items():
        Path(name).write_text(content, encoding="utf-8")
    if text.startswith("$ "):
        return shown_by(lambda: cli(*shlex.split(text)[1:]))
    notebook = NotebookWithPage()
    *above, text = text.split(" ¦ ")
    for cell in PRELUDE, *above:
        notebook.ok(cell)
    answers = []
    shown = shown_by(lambda: answers.append(notebook.run(text)))
    assert shown or not answers[0].error, answers[0].error
    return shown


def with_offer_taken(text, diagnostic):
    assert isinstance(diagnostic.hint, Offer), diagnostic.render()
    return edited(text, *diagnostic.hint.edits)
