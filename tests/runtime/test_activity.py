"""The record of where each branch waits, for the stage's highlighting and the plot of branches."""

from spinner.runtime import simulator
from support import timeline_of

TURN = "void func turn(double d) { wait(100); }"


def waits_of(source):
    return [
        (each.time, [place.text for place in each.places])
        for each in timeline_of(source).activity
        if each.state in ("wait", "waitUntil")
    ]


def test_each_call_leads_to_its_wait_also_in_an_imported_file(folder):
    (folder / "moves.spinner").write_text(TURN)
    assert waits_of('import("moves.spinner"); turn(1); turn(2); wait(5);') == [
        (0, ["turn(1)", "wait(100)"]),
        (100, ["turn(2)", "wait(100)"]),
        (200, ["wait(5)"]),
    ]


def test_a_branch_keeps_the_calls_that_started_it():
    source = TURN + "void func both() { { turn(1); } || { waitUntil(getTime() > 3); } } both();"
    assert waits_of(source) == [
        (0, ["both()", "turn(1)", "wait(100)"]),
        (0, ["both()", "waitUntil(getTime() > 3)"]),
    ]


def test_a_wait_after_a_call_has_returned_is_outside_it():
    source = "void func f(double n) { if (n > 0) f(n - 1); wait(1); } f(1);"
    assert waits_of(source) == [(0, ["f(1)", "f(n - 1)", "wait(1)"]), (1, ["f(1)", "wait(1)"])]


def test_a_loop_around_one_call_is_one_record():
    assert len(waits_of(TURN + "for (double i := 0; i < 50; i++) turn(i);")) == 1
    assert waits_of("fade(master, 0, 1, 900);") == [(0, ["fade(master, 0, 1, 900)"])]


def test_deep_calls_keep_the_outermost():
    [(_, places)] = waits_of("void func f(double n) { if (n) f(n - 1); else wait(1); } f(900);")
    assert (places[0], places[-1], len(places)) == ("f(900)", "wait(1)", 33)


def test_calls_never_crowd_the_end_of_a_branch_out_of_the_record(monkeypatch):
    monkeypatch.setattr(simulator, "MOST_ACTIVITY_WITH_CALLS", 10)
    monkeypatch.setattr(simulator, "MOST_ACTIVITY", 30)
    timeline = timeline_of(TURN + "for (double i := 0; i < 50; i++) { turn(1); turn(2); }")
    assert (timeline.activity[-1].time, timeline.activity[-1].state) == (10_000, "end")
