"""Whatever is done to a page or its files, all the ways of running it agree with one another."""

import contextlib
import re
from pathlib import Path

import pytest
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st

from spinner import SpinnerError
from spinner.base.display.output import Output
from spinner.base.source import Span
from spinner.classroom.lesson import Lesson
from spinner.classroom.notebooks import NumberedCell
from spinner.classroom.patchwork import Patch, Patchwork
from spinner.classroom.runner import Runner
from spinner.scene.overrides import Overrides
from spinner.spinscript.writer import write_script
from support.notebooks import Notebook
from support.pages import PageNotebook, ShownCell

FIRST = """%autoplot off
setup(); double x := 1; double a[2] := {1, 2};
double func f() { return x; } double func g() { return f() + a[1]; }"""
PET = "entity E { int n; function void onClockTick() { while (n < 50) { n++; } } }"
CONDUCTOR = 'entity E { string s = "hum"; function void onClockTick() { setFile(1, s); } }'
#: What may come to stand in a file. None deletes it.
ON_DISK = [
    *(("part.spinner", text) for text in ("x := 3;", "x := 4;", "wait(x);", "wait(", None)),
    ("part.spinner", 'import("inner.spinner"); setFile(2, "hum");'),
    *(("inner.spinner", text) for text in ("x++;", "x--;", None)),
    *(("hum.wav", seconds) for seconds in (0.1, 0.2, None)),
]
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
    'import("part.spinner");\nprint(x);',
    "%%twente\n@Threaded(1) class main { printf(1); }",
    "%%vinl --face 1\nfw 10;",
    f"%%empath --ticks 1\n{PET}",
    f"%%empath --every 7 --ticks 2\n{CONDUCTOR}",
    "%samples hum",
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
    "%limit steps 20",
    'import("inner.spinner");',
]
#: With outputs that show nearly any change above them.
START = [SOUND[0], SOUND[6], 'import("part.spinner");', "print(x, a, getTime());\n%script"]
TAGS = [[], [], [], ["raises-exception"], ["skip-execution"]]
#: To the kernel, a split, a merge or an undo is only another list of cells.
ACTIONS = ["insert", "edit", "edit", "tag", "move", "delete", "restart", *["save a file"] * 2]


def stories(texts):
    places, runs = st.integers(0, 20), st.booleans()
    step = st.tuples(st.sampled_from(ACTIONS), places, places, st.sampled_from(texts), runs)
    return st.lists(step, min_size=4, max_size=16)


def save_file(name, content):
    if content is None:
        Path(name).unlink(missing_ok=True)
    elif isinstance(content, str):
        Path(name).write_text(content)
    else:
        soundfile.write(name, [0.5] * int(8000 * content), 8000)


def start_files():
    for change in ("part.spinner", "x := 2;"), ("inner.spinner", "x++;"), ("hum.wav", None):
        save_file(*change)


def apply(page, action, here, there, text):
    """Change the cells between the first and the last. Return the index of a changed one."""
    cells = page.cells
    if action == "restart":
        page.restart()
        return 0
    if action == "save a file":
        save_file(*ON_DISK[here % len(ON_DISK)])
        return 0
    if action == "insert" or len(cells) == 2:
        index = 1 + here % (len(cells) - 1)
        cells.insert(index, ShownCell(text, had_output=True))
        return index
    index = 1 + here % (len(cells) - 2)
    if action == "edit":
        cells[index].text = text
    elif action == "tag":
        cells[index].tags = TAGS[there % len(TAGS)]
    elif action == "move":
        cells.insert(1 + there % (len(cells) - 2), cells.pop(index))
    else:
        del cells[index]
    return index


def play(story):
    """Yield the page after each step of a story and the refresh that follows it."""
    start_files()
    page = PageNotebook(FIRST, *START, "%export out.txt")
    page.run_all()
    for *step, is_run in story:
        index = apply(page, *step)
        if is_run and index < len(page.cells) - 1:
            page.run(index)
        page.refresh(one_at_a_time=len(story) % 2)
        yield page
    page.refresh()  # A stamp changes once more when a `%reset` above it is first seen to work.
    assert page.refresh() == []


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
            place = re.search(r"(?m)^(?:scene.ipynb, )?(.*:\d+:\d+: error\[E\d+])", compiled.err)
            assert place[1] in answer.error


@pytest.mark.slow
@settings(max_examples=max(settings().max_examples // 2, 1))
@given(stories(SOUND * 3 + RISKY))
def test_refreshed_outputs_are_those_of_run_all_in_a_fresh_kernel(story):
    for page in play(story):
        fresh = PageNotebook(*(ShownCell(cell.text, cell.tags) for cell in page.cells[:-1]))
        fresh.run_all()
        for cell, expected in zip(page.cells, fresh.cells, strict=False):
            if "so this goes on" in expected.answer.err:  # Here a last good version may stand in.
                assert "so this goes on" in cell.answer.err
            elif "skip-execution" not in cell.tags:
                assert cell.seen == expected.seen


def scripts_by_way(texts, change):
    """Run the cells in each way that there is, change a file, and return each way's script."""
    ids = [*map(str, range(len(texts))), "last"]
    page, console, with_ids, with_order = (
        PageNotebook(*texts, "%script"),
        *(Notebook() for _ in "abc"),
    )
    page.run_all()
    for id, text in zip(ids, texts, strict=False):
        console.run(text), with_ids.run(text, id), with_order.run(text, id, order=ids)
    save_file(*change)
    page.refresh()

    def from_python():
        log = console.session.log
        return log.walk.timeline(log.walk.again(log.lineup.cells, Output()))

    def from_sliders():
        walk = page.session.notebook.page.walk
        cells = page.session.notebook.page.down_to(len(texts)).lineup.cells
        return walk.timeline(walk.again(cells, Output(), Overrides({"x": None})))

    def from_grader():
        lesson = Lesson([NumberedCell(n, None, text) for n, text in enumerate(texts, 1)], Path())
        runner = Runner(lesson, Path())
        scene = runner.machine.beginning
        for cell in lesson.cells:
            whole = Span(cell.source, 0, len(cell.source.text))
            scene, _ = runner.run(Patchwork([Patch(whole.text, whole, True)]), scene)
        runner.machine.go_to(scene)
        return runner.machine.timeline()

    def script_from(make):
        with contextlib.suppress(SpinnerError):
            return "".join(write_script(make()))
        return ""

    scripts = {
        "compile": PageNotebook(*texts).compiled().out,
        "no ids": console.run("%script").out,
        "ids": with_ids.run("%script", "last").out,
        "order": with_order.run("%script", "last", order=ids).out,
        "%spinner": script_from(from_python),
    }
    if scripts["compile"]:  # On a page that fails, these go on with the last good versions.
        scripts |= {"page": page[-1].answer.out, "sliders": script_from(from_sliders)}
        if not re.search("%undo|%drop|%move", "".join(texts)):  # A student's are left out.
            scripts["grader"] = script_from(from_grader)
    return scripts


@pytest.mark.slow
@settings(max_examples=max(settings().max_examples // 2, 1))
@given(st.lists(st.sampled_from(SOUND + RISKY), max_size=8), st.sampled_from(ON_DISK))
def test_every_way_of_running_gives_the_same_script(texts, change):
    start_files()
    console = Notebook()
    accepted = [text for text in (FIRST, *texts) if not console.run(text).error]
    scripts = scripts_by_way(accepted, change)
    if "%move 3 2" in accepted:  # With an order, that is refused.
        del scripts["order"]
    assert scripts == dict.fromkeys(scripts, scripts["compile"])
