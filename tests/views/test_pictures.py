import numpy as np
import pytest
import soundfile
from PIL import Image

from spinner.views.colours import disc_colour
from spinner.views.options import Selection, select
from spinner.views.plot.figure import draw
from support import cli, timeline_of

SCENE = "createDiscs(2); seek(1, 2, 777); setSpeed(2, -1, 500); wait(2000);"


def curves(figure, panel=0):
    return [line for line in figure.axes[panel].lines if line.get_color() != "#888888"]


def test_curves_are_exact_at_corners_and_axes_have_units():
    figure = draw(timeline_of(SCENE), Selection())
    assert [777, 2] in curves(figure)[0].get_xydata().tolist()
    speeds = curves(figure, 1)[0].get_xydata().tolist()
    assert speeds[speeds.index([777, 2000 / 777]) + 1] == [777, 0]
    assert [axes.get_ylabel() for axes in figure.axes] == ["position (rev)", "speed (rev/s)"]


def test_unfinished_motion_is_dashed_and_a_disc_keeps_its_colour():
    figure = draw(timeline_of("setup(); seek(4, 1, 900); wait(100);"), Selection(discs=(4,)))
    assert [(line.get_linestyle(), line.get_xdata()[-1]) for line in curves(figure)] == [
        ("-", 100),
        ("--", 900),
    ]
    assert {line.get_color() for line in curves(figure)} == {disc_colour(4)}


def test_a_dense_scene_is_thinned_without_losing_a_peak():
    loop = (
        "for (double i := 1; i <= 50000; i++) { seek(1, i % 2 + (i = 31415) * 8, 36); wait(72); }"
    )
    line = curves(draw(timeline_of(f"createDiscs(1); {loop}"), Selection()))[0]
    assert len(line.get_xdata()) < 4000
    assert line.get_ydata().max() == 9


def test_branches_are_labelled_by_source_line():
    source = "{ wait(5); }\n|| { for (double d := 1; d <= 2; d++) || { waitUntil(false, d); } }"
    figure = draw(timeline_of(source), select(["branches"], {}))
    labels = [
        label.get_text().removeprefix("<program> ") for label in figure.axes[0].get_yticklabels()
    ]
    assert labels == ["main", "line 1", "line 2", "line 2 (d = 1)", "line 2 (d = 2)"]


@pytest.mark.parametrize(
    "ending", ["wav", "flac", "mp3", "html", "gif", "png", "svg", "csv", "aiff", "jpg"]
)
def test_render_and_export_make_the_same_file(notebook, folder, ending):
    options = ["--from", "0.5s", "--to", "1500", "--discs", "2"]
    assert cli("render", "-", "-o", f"a.{ending}", *options, stdin=SCENE.encode()).status == 0
    notebook.ok(f"{SCENE}\n%export b.{ending} {' '.join(options)}")
    rendered, exported = (folder / f"{name}.{ending}" for name in "ab")
    if ending == "html":  # It names the source.
        assert all('"start":500,"end":1500' in path.read_text() for path in (rendered, exported))
    else:
        assert rendered.read_bytes() == exported.read_bytes()
    if ending in ("wav", "flac", "mp3"):
        assert soundfile.info(rendered).duration == pytest.approx(1, abs=0.06)
    if ending == "gif":
        assert Image.open(rendered).n_frames == 20


def test_a_table_has_time_position_and_speed(folder):
    cli("compile", "-", "scene.txt", stdin=SCENE.encode())
    cli("render", "scene.txt", "-o", "t.csv", "--step", "0.75s", "--discs", "2")
    assert (folder / "t.csv").read_text().startswith("time_ms,disc2_position,disc2_speed\n")
    rows = np.loadtxt("t.csv", delimiter=",", skiprows=1).tolist()
    assert rows == [[0, 0, 0], [750, -0.5, -1], [1500, -1.25, -1], [2000, -1.75, -1]]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("ending", ["wav", "html", "gif", "png", "csv", "mp4"])
def test_absurd_numbers_break_no_view(notebook, ending):
    notebook.ok(
        """setup(); setSpeed(1, 1e308, 1e-300); seek(2, -1e308, 1); setSlide(all, down, 1e308);
        setSpinMult(3, 1e308); setSpeed(3, 9, 1e300); setLength(4, 1e-9); setSampleStart(4, -5);
        setSpeed(4, 1); setGain(4, -1e308); wait(2000);
        seek(2, 1e308, 1); setSpeed(1, 0); wait(50);"""
    )
    panels = "position speed angle gain branches" if ending == "png" else ""
    assert "Wrote" in notebook.ok(f"%export a.{ending} {panels}").out
