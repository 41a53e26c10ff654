"""A run that has just failed can be looked at up to its error."""

from unittest import mock

import pytest
from matplotlib.axes import Axes

from support.notebooks import Notebook, NotebookWithPage
from support.tracing import curves_of, rows_of, state_of

FAILING = """double n;
double func share(double parts) { return 6 / parts; }
{ for (double k := 2; k >= 0; k--) { n := share(k); wait(100); } } || { wait(999); }
n := 99;"""


class KeepingPage(NotebookWithPage):
    """Its user leaves a failing cell on the page."""

    def run(self, code, id=None):
        id = id or f"new {self.count}"
        answer = super().run(code, id)
        self._texts[id] = code
        return answer


@pytest.fixture(params=[KeepingPage, Notebook], ids=["with the page", "cell by cell"])
def notebook(request):
    opened = request.param()
    opened.ok("setup(); wait(1000);")
    return opened


def test_the_magics_in_the_failing_cell_still_run(notebook):
    answer = notebook.run(f"{FAILING}\n%trace n\n%plot\n%plot n\n%trace typo\nprint(1);")
    assert "division by zero" in answer.error
    assert [row[3:] for row in rows_of(answer)] == [
        ("double n := 0", ""),
        ("n := 3", "was 0"),
        ("n := 6", "was 3"),
        ("error", "division by zero"),
    ]
    assert len(answer.pictures) == 1
    assert answer.out == "This plot goes up to the error at 1.2 s.\n"
    assert "warning: there is no variable `typo`" in answer.err


def test_the_cells_below_see_the_failed_version_and_not_the_last_good_one(notebook):
    notebook.ok("double n := -1;", "edited")
    notebook.fails(FAILING, "edited")
    notebook.fails("%trace typo")
    notebook.ok("print(n);")
    assert rows_of(notebook.ok("%trace --cell"))[-1][:2] == ("1.2 s", "branch 1")
    assert curves_of(notebook, '%plot n "share(n)" --from 1.199s') == [
        {"": [(1199, 6), (1200, 6)]},
        {"": [(1199, 1), (1200, 1)]},
    ]
    answer = notebook.ok("%vars --at 1h")
    values, rows = state_of(answer)
    assert "Branches at 1.2 s, when the error ended the run" in answer.shown
    assert values == {"n": "6"}
    assert [(row["state"], row["local variables"]) for row in rows] == [
        ("waits for 2 branches", ""),
        ("has called", "k = 0"),
        ("fails", "parts = 0"),
        ("waits until 1.999 s", ""),
    ]
    assert notebook.ok("n").value == "-1"


@pytest.mark.parametrize(("code", "id"), [("wait(1);", None), ("print(1);", "it"), ("%undo", None)])
def test_a_failure_is_forgotten_once_it_is_mended_or_the_scene_goes_on(notebook, code, id):
    notebook.fails(FAILING, "it")
    notebook.ok(code, id)
    assert "error" not in notebook.ok("%trace").shown


def test_a_wait_that_never_ends_can_be_watched_later_on(notebook):
    notebook.fails("double goal := 1; seek(1, 1, 500); waitUntil(getPosition(1) > goal);")
    assert [row[4] for row in rows_of(notebook.ok("%trace"))][-2:] == [
        "still waiting",
        "this wait never ends",
    ]
    assert state_of(notebook.ok("%vars --at 1min"))[1][0]["state"] == "waits for the condition"
    assert curves_of(notebook, '%plot "getPosition(1) - goal"')[0][""][-1] == (2000, 0)


def test_a_failure_in_a_branch_before_the_others_have_begun(notebook):
    notebook.fails("{ assert(false); } || { double x := 1; }")
    _, rows = state_of(notebook.ok("%vars --at 1s"))
    assert [row["state"] for row in rows][1:] == ["fails", "has not had its turn yet"]


def test_a_cell_that_cannot_be_checked_has_nothing_to_trace(notebook):
    assert not notebook.run("wait(typo);\n%trace").displays


def test_a_cell_that_fails_after_an_edit_above_it_is_traced(notebook):
    notebook.ok("double parts := 1;", "above")
    notebook.ok("wait(6 / parts);")
    notebook.ok("double parts := 0;", "above")
    assert rows_of(notebook.ok("%trace"))[-1][4] == "division by zero"


def test_without_a_page_a_deleted_cell_takes_its_failure_along(pageless):
    pageless.fails(FAILING, "b", order=["a", "b", "c"])
    assert "error" not in pageless.ok("%trace", "a", order=["a", "b", "c"]).shown
    assert "error" in pageless.ok("%trace", "c", order=["a", "b", "c", "d"]).shown
    assert "error" not in pageless.ok("%trace", "c", order=["a", "c"]).shown


@pytest.mark.parametrize("stuck", ["waitUntil(a);", "waitUntil(getPosition(1) > 1);"])
def test_a_wait_that_never_ends_fails_in_its_own_branch(notebook, stuck):
    answer = notebook.run(f"boolean a; {{ wait(5); }} || {{ {stuck} }}\n%trace --cell")
    assert rows_of(answer)[-1][1:4:2] == ("branch 2", "error")


def test_a_scene_that_grows_too_long_fails_in_the_branch_that_waits(notebook):
    answer = notebook.run("any { wait(9e7); } || { wait(1); wait(1e8); }\n%trace --cell")
    assert rows_of(answer)[-1][1:4:2] == ("branch 1", "error")


def test_the_plot_of_branches_shows_those_that_are_blocked(notebook):
    notebook.fails("boolean a;\n{ wait(500); waitUntil(a); } ||\n{ wait(700); waitUntil(a); }")
    with mock.patch.object(Axes, "broken_barh") as draw_bars:
        shown = notebook.ok("%plot branches a").shown
    bars = [bar for call in draw_bars.call_args_list for bar in call.args[0]]
    assert {(1500, 700), (1700, 500)} <= set(bars)  # Both reach the plot's edge, at 2.2 s.
    assert "line 2 is blocked from 1.5 s on." in shown
    assert "line 3 is blocked from 1.7 s on." in shown


def test_a_branch_that_another_error_cuts_short_is_not_called_blocked(notebook):
    notebook.fails("boolean a; { waitUntil(a); } || { wait(700); print(1 / 0); }")
    assert "blocked" not in notebook.ok("%plot branches a").shown


def test_a_disc_that_turns_during_an_endless_wait_is_not_called_still(notebook):
    notebook.fails("setSpeed(1, -1); waitUntil(getPosition(1) >= 1);")
    shown = notebook.ok('%plot position "getPosition(1)" --discs 1').shown
    assert "At 1 s, disc 1 starts to spin at -1 rev/s." in shown
