"""Whatever is done to a page, the export is `spinner compile`'s, and the outputs are Run All's."""

import copy
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.notebooks import Notebook
from support.pages import PageNotebook, ShownCell

FIRST = """%autoplot off
setup(); double x := 1; double a[2] := {1, 2};
double func f() { return x; } double func g() { return f() + a[1]; }"""
SOUND = [
    "x := x * 2 + 1;\nprint(x);",
    "double x := 7;\nwait(x);",
    "a[1] := a[1] + x;\ncommentVar(a[1]);",
    "double func f() { wait(3); return x++; }",
    "double func f() { return 4; }",
    "print(g());",
    "seek(1, g(), 50);\nwait(20);",
    "{ setSpeed(1, x, 30); wait(10); } || { waitUntil(getPosition(1) > 0.01, 40); }",
    "setGain(2, random());",
    "print(getTime());\n%vars",
    "%scene",
    "wait(2);\n%script\nx++;",
    f"%reset\n{FIRST}",
    "",
]
RISKY = [
    "boolean x := true;",
    "double y := x + 1;",
    "wait(y);",
    "double func f(double n) { return n; }",
    "assert(x > 2);",
    "x := 5;\nwait(1); assert(false);",
    "wait(",
    "getTime()",
    "%plot --discs 99",
    "%reset",
    "%reset\nwait(soon);",
    "x++;\n%reset\nwait(4);",
    "%undo",
    "%undo\n%undo\nwait(5);",
    "%drop 2",
    "%move 3 2",
    "%limit length 30",
]
#: With outputs that show nearly any change above them.
START = [SOUND[0], SOUND[6], "print(x, a, getTime());\n%script"]
TAGS = [[], [], [], ["raises-exception"], ["skip-execution"]]
ACTIONS = ["insert", "edit", "edit", "tag", "move", "merge", "split", "delete", "undo", "restart"]


def stories(texts):
    places, runs = st.integers(0, 20), st.booleans()
    step = st.tuples(st.sampled_from(ACTIONS), places, places, st.sampled_from(texts), runs)
    return st.lists(step, min_size=4, max_size=16)


def apply(page, earlier, action, here, there, text):
    """Change the cells between the first and the last. Return the index of a changed one."""
    cells = page.cells
    if action == "restart":
        page.restart()
    elif action == "undo":
        cells[:] = earlier.pop() if earlier else cells
    elif action == "insert" or len(cells) == 2:
        earlier.append(copy.deepcopy(cells))
        index = 1 + here % (len(cells) - 1)
        cells.insert(index, ShownCell(text))
        return index
    else:
        earlier.append(copy.deepcopy(cells))
        index = 1 + here % (len(cells) - 2)
        cell = cells[index]
        if action == "edit":
            cell.text = text
        elif action == "tag":
            cell.tags = TAGS[there % len(TAGS)]
        elif action == "move":
            cells.insert(1 + there % (len(cells) - 2), cells.pop(index))
        elif action == "split":
            top, _, cell.text = cell.text.partition("\n")
            cells.insert(index, ShownCell(top))
        elif action == "merge" and index + 2 < len(cells):
            cells[index : index + 2] = [ShownCell(f"{cell.text}\n\n{cells[index + 1].text}")]
        else:
            del cells[index]
        return index
    return 0


def play(story):
    """Yield the page after each step of a story and the refresh that follows it."""
    page, earlier = PageNotebook(FIRST, *START, "%export out.txt"), []
    page.run_all()
    for *step, is_run in story:
        index = apply(page, earlier, *step)
        if is_run and index < len(page.cells) - 1:
            page.run(index)
        page.refresh()
        yield page


@pytest.mark.slow
@settings(max_examples=max(settings().max_examples // 2, 1))
@given(stories(SOUND + RISKY))
def test_the_export_is_what_the_command_line_gives_or_names_the_same_failure(story):
    for page in play(story):
        out = Path("out.txt")
        out.unlink(missing_ok=True)
        answer, compiled = page.run(-1), page.compiled()
        assert (out.read_text() if out.exists() else "") == compiled.out
        if compiled.status:
            place = re.search(r"(?m)^scene.ipynb, (cell \d+:\d+:\d+: error\[E\d+])", compiled.err)
            assert place[1] in answer.error


@pytest.mark.slow
@settings(max_examples=max(settings().max_examples // 2, 1))
@given(stories(SOUND * 3 + RISKY))
def test_refreshed_outputs_are_those_of_run_all_in_a_fresh_kernel(story):
    for page in play(story):
        fresh = PageNotebook(*(ShownCell(cell.text, cell.tags) for cell in page.cells[:-1]))
        fresh.run_all()
        if any(cell.answer.error and not cell.tags for cell in fresh.cells):
            continue
        for cell, expected in zip(page.cells, fresh.cells, strict=False):
            if "skip-execution" not in cell.tags and (cell.had_output or expected.answer.error):
                assert (cell.seen, cell.is_dimmed) == (expected.seen, False)


@settings(max_examples=max(settings().max_examples // 2, 1))
@given(st.lists(st.sampled_from(SOUND + RISKY), max_size=8))
def test_the_page_gives_what_a_front_end_without_ids_gives(texts):
    """That one shares neither the walk nor its memory with the page."""
    console, accepted = Notebook(), []
    for text in FIRST, *texts:
        if not console.run(text).error:
            accepted.append(text)
    script = console.run("%script")
    compiled = PageNotebook(*accepted).compiled()
    assert (compiled.out, bool(compiled.status)) == (script.out, bool(script.error))
