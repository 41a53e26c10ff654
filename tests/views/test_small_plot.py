import pytest

from spinner.views.plot import bundle, small
from support import timeline_of


@pytest.mark.parametrize(
    ("before", "cell"),
    [
        (0, "seek(1, 1, 90000); wait(100);"),
        (3_600_000, "setSpeed(1, 1); wait(7);"),
        (500, "wait(60000);"),
        (5000, "seek(1, 1, 5000); wait(1000);"),
    ],
)
def test_a_cells_own_span_gets_at_least_half_of_the_width(before, cell):
    timeline = timeline_of(f"setup(); wait({before}); {cell}")
    window = small.window_around(timeline, before, timeline.end)
    assert window.start <= before < timeline.end <= window.end
    assert timeline.end - before >= 0.51 * window.length


def test_a_plot_bears_no_trace_of_the_one_before():
    scenes = [
        timeline_of("setup(); seek(1, 2, 500); wait(800);"),
        timeline_of("createDiscs(14); setSpeed(all, -1e6, 9); wait(4000000);"),
        timeline_of("createDiscs(1); seek(1, 0.001, 3);"),
        # These differ from one above only in their curves, their unit of time, or their note.
        timeline_of("setup(); seek(2, -7, 500); wait(900);"),
        timeline_of("setup(); seek(1, 2, 500); wait(200000);"),
        timeline_of("createDiscs(15); setSpeed(all, -1e6, 9); wait(4000000);"),
    ]

    def draw(timeline):
        return bundle.plot_of_span(timeline, 0, timeline.end)["image/png"]

    alone = []
    for scene in scenes:
        small._spare.clear()
        alone.append(draw(scene))
    assert [draw(scene) for scene in scenes * 2] == alone * 2


def test_a_small_plot_that_fails_does_not_take_its_cell_back(notebook, monkeypatch):
    monkeypatch.setattr(small, "small_plot", lambda *_: 1 / 0)
    assert "could not be drawn" in notebook.ok("%autoplot on\nsetup(); wait(5);").err
    assert notebook.ok("getTime()").value == "5"


def test_a_failed_assert_draws_the_attempt(notebook):
    notebook.ok("%autoplot on")
    answer = notebook.run("setup(); seek(1, 1, 900); wait(400); assert(getPosition(1) = 1);")
    assert ("E507" in answer.error, len(answer.pictures)) == (True, 1)
    assert "0 s to 0.4 s" in answer.shown
    assert notebook.ok("getTime()").value == "0"
