"""What a notebook keeps follows what is in its scene, not how often that was edited."""

import gc
import tracemalloc

import ipywidgets
import pytest

from spinner.base.background_import import finish_import
from spinner.scene import log
from spinner.views.plot.bundle import SMALL_PLOT
from support.notebooks import Notebook
from support.pages import PageNotebook


def heavy(number):
    return f"for (double i := 1; i <= 5000; i++) setSub(send, {number} / 100);"


@pytest.fixture
def in_use():
    finish_import(SMALL_PLOT)  # Or the import that a first cell starts would be counted.
    tracemalloc.start()
    yield lambda: (gc.collect(), tracemalloc.get_traced_memory()[0])[1]
    tracemalloc.stop()


@pytest.mark.slow
def test_edits_keep_memory_level_and_a_reset_frees_it(pageless, in_use):
    empty = in_use()
    sizes = []
    for number in range(8):
        pageless.ok(heavy(number), "a")
        pageless.ok("wait(1);", f"later {number}")
        sizes.append(in_use() - empty)
    assert sizes[-1] < 1.5 * sizes[0]
    pageless.ok("%reset", "reset")
    assert in_use() - empty < 0.4 * sizes[0]
    pageless.ok("%undo")
    assert pageless.script().count("sub-send 0.07") == 5000


@pytest.mark.slow
def test_edits_on_a_page_keep_memory_level(in_use):
    page = PageNotebook(heavy(0), *["wait(1);"] * 8)
    empty = in_use()
    sizes = []
    for number in range(8):
        page.run(0, heavy(number))
        page.run(8 - number)
        sizes.append(in_use() - empty)
    assert sizes[-1] < 1.5 * sizes[0]


def test_the_undo_history_is_bounded_in_bytes(monkeypatch):
    monkeypatch.setattr(log, "_HISTORY_BYTES", 3500)
    notebook = Notebook()
    for number in range(1, 10):
        notebook.ok(f"wait({number}); // {'x' * 1000}", "a")
    notebook.ok("%undo\n%undo\n%undo")
    assert notebook.ok("getTime()").value == "6"
    assert "nothing to undo" in notebook.fails("%undo")


def test_sliders_that_are_replaced_or_deleted_leave_no_widget_open(monkeypatch):
    opened, original = [], ipywidgets.Widget.open
    monkeypatch.setattr(ipywidgets.Widget, "open", lambda it: opened.append(it) or original(it))
    page = PageNotebook("double x := 1; boolean b;", "%interact x b")
    for text in "%interact x b", "%interact x b=1:2", "%interact x":
        page.run(1, text)
    del page.cells[1]
    page.refresh()
    assert opened
    assert [widget for widget in opened if widget.comm] == []


@pytest.mark.slow
def test_runs_that_fail_are_not_kept(notebook, in_use):
    empty = in_use()
    for number in range(20):
        notebook.fails(f"assert(false); // {number} {'x' * 100_000}", "a")
    assert in_use() - empty < 1_000_000
