"""The words that go with every plot and stage."""

from xml.etree import ElementTree

import pytest

import spinner
from spinner.views.description import with_motion
from spinner.views.options import Window
from support import timeline_of


def words(source, discs=1, start=0, end=None):
    timeline = timeline_of(f"createDiscs({discs}); {source}")
    window = Window(timeline.discs, start, end or timeline.end)
    return with_motion("", timeline, window).partition(". ")[2]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("wait(1000);", "does not move"),
        ("seek(1, 0, 500); setSpeed(1, 0); wait(1000);", "does not move"),
        ("seek(1, 2, 1000); wait(1000);", "turns from 0 to 2 in 1 s"),
        ("seek(1, -7, 1000); wait(500);", "turns from 0 to -3.5 in 0.5 s"),
        ("seek(1, 1 / 3, 0); wait(9);", "jumps to 0.333"),
        ("seek(1, 1, 0); setSpeed(1, 2); wait(9);", "jumps to 1, then spins at 2 rev/s"),
        ("setSpeed(1, 1 / 3600); wait(3600000);", "spins at 0.000278 rev/s"),
        ("setSpeed(1, 1); wait(100);" * 20, "spins at 1 rev/s"),
        ("setSpeed(1, 0.5, 1000); wait(2000);", "speeds up to 0.5 rev/s in 1 s"),
        ("setSpeed(1, 2); setSpeed(1, 1, 100); wait(200);", "slows down to 1 rev/s in 0.1 s"),
        ("setSpeed(1, 2); setSpeed(1, 0, 100); wait(200);", "slows to a stop in 0.1 s"),
        ("setSpeed(1, 2); setSpeed(1, -1, 100); wait(200);", "reverses to -1 rev/s in 0.1 s"),
        (
            "setSpeed(1, 2); wait(1000); setSpeed(1, 0); wait(9);",
            "spins at 2 rev/s, then at 1 s stops at 2",
        ),
        (
            "seek(1, 1, 500); wait(500); seek(1, 0, 500); wait(900); seek(1, 1, 100); wait(100);",
            "turns from 0 to 1 in 0.5 s, then turns from 1 to 0 in 0.5 s, "
            "then at 1.4 s turns from 0 to 1 in 0.1 s",
        ),
        (
            "for (double i := 0; i < 5; i++) {"
            " seek(1, 2, 50); wait(50); seek(1, -1, 50); wait(50); }",
            "makes 10 moves between -1 and 2, then ends at -1",
        ),
        # It turns round in the middle of each change of speed, at 0.25 and at -0.25.
        (
            "setSpeed(1, 1); for (double i := 0; i < 3; i++) {"
            "setSpeed(1, -1, 1000); wait(1000); setSpeed(1, 1, 1000); wait(1000); }",
            "makes 6 moves between -0.25 and 0.25, then ends at 0",
        ),
    ],
)
def test_one_disc(source, expected):
    assert words(source) == f"Disc 1 {expected}."


def test_a_late_start_is_told_first():
    assert words("wait(500); setSpeed(1, -1); wait(9);") == "At 0.5 s, disc 1 spins at -1 rev/s."


def test_only_the_window_is_told():
    source = "seek(1, 4, 4000); wait(4000); seek(1, 0, 0); wait(9);"
    assert words(source, start=1000, end=3000) == "Disc 1 turns from 1 to 3 in 2 s."


def test_discs_that_do_the_same_share_a_sentence():
    assert words("setSpeed(1, 1); setSpeed(3, 1); seek(2, 1, 9); wait(9);", discs=6) == (
        "Discs 1 and 3 spin at 1 rev/s. Disc 2 turns from 0 to 1 in 0.009 s. "
        "Discs 4 to 6 do not move."
    )


def test_it_stays_short_for_many_discs_and_many_commands():
    every_other = "for (double d := 1; d <= 10000; d := d + 2) setSpeed(d, d); wait(9);"
    assert words(every_other, discs=10_000).endswith(
        "Disc 11 spins at 11 rev/s. Disc 13 and 4,993 others move too. "
        "Disc 2 and 4,999 others do not move."
    )
    many = "for (double i := 0; i < 20000; i++) { seek(1, random(), 1); wait(1); }"
    many += "seek(1, 2, 1); wait(1);"
    assert words(many) == "Disc 1 makes 20,001 moves between 0 and 2, then ends at 2."


def test_a_last_bit_changes_no_word():
    below, above = (f"seek(1, 0.3125 + {bit}, 9); wait(9);" for bit in ("-6e-17", "6e-17"))
    assert words(below) == words(above)


def test_a_plot_of_gain_tells_of_the_gain(notebook):
    notebook.ok("setup(); setGain(2, 0.5); setGain(1, 1); wait(9); setGain(1, 0); wait(9);")
    assert notebook.ok("%plot gain").shown.endswith(
        "Disc 1's gain goes from 1 to 0 in 1 step. Disc 2's gain is set to 0.5."
    )


def test_every_picture_and_stage_carries_them(notebook, folder):
    notebook.ok("%autoplot on")
    sentence = "Disc 1 turns from 0 to 2 in 1 s."
    program = "createDiscs(1); seek(1, 2, 1000); wait(1000);"
    for code in program, "%plot speed":
        _, content = notebook.ok(code).messages[-1]
        assert content["data"]["text/plain"].endswith(sentence)
        assert content["metadata"]["image/png"]["alt"] == content["data"]["text/plain"]
    (stage,) = notebook.ok("%play --mute").displays
    assert stage["text/plain"] == f"The stage: 1 disc, 0 s to 1 s. {sentence}"
    assert f'<img alt="{stage["text/plain"]}"' in stage["text/html"]
    notebook.ok("%export plot.svg")
    assert ElementTree.parse(folder / "plot.svg").find("{*}title").text.endswith(sentence)
    _, metadata = spinner.run(program)._repr_mimebundle_()
    assert metadata["image/png"]["alt"].endswith(sentence)


def test_a_disc_that_starts_in_the_last_instant_is_not_called_still():
    assert words("wait(500); seek(1, 2, 100);") == "At 0.5 s, disc 1 starts to turn to 2."
    assert words("wait(500); setSpeed(1, 0);") == "Disc 1 does not move."
