"""The pictures that `-o` saves, read back."""

from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageSequence

FAR = "1" + "0" * 300


def ink(picture):
    return 1 - np.asarray(picture.convert("L")) / 255


@pytest.fixture
def drawn(run):
    def draw(text):
        assert run(text, "-o", "out.png") == (0, "", "")
        with Image.open("out.png") as picture:
            return ink(picture)

    return draw


def test_a_stroke_is_black_and_one_pixel_wide_and_the_turtle_is_left_out(drawn):
    pixels = drawn("fw 50; cl; fw 100; rt 90; fw 20;")
    assert pixels.shape == (600, 600)
    assert pixels[201:300, 300].min() == pixels[200, 301:320].min() == 1
    assert pixels.sum() == pytest.approx(120.8, abs=0.3)


@pytest.mark.parametrize("degrees", [1, 10, 30, 45, 60, 77, 89, 200])
def test_a_slanted_stroke_has_the_ink_of_its_length(drawn, degrees):
    assert drawn(f"rt {degrees}; fw 200;").sum() == pytest.approx(200, rel=0.1)


def test_a_stroke_of_no_length_is_a_dot(drawn):
    assert np.argwhere(drawn("fw 0;") > 0.5).tolist() == [[300, 300]]


@pytest.mark.parametrize("distance", ["1000", "100000000000", FAR])
def test_a_stroke_is_cut_at_the_edge_however_far_it_goes(drawn, distance):
    assert abs(drawn(f"rt 30; fw {distance};") - drawn("rt 30; fw 400;")).max() < 0.3


def test_a_stroke_may_cross_the_canvas_or_miss_it(drawn):
    assert drawn("rt 90; pu; bw 5000; pd; fw 9000;")[300].min() == 1
    assert drawn("pu; fw 700; pd; rt 135; fw 1000;").sum() == 0


def test_an_svg_holds_the_strokes(run):
    assert run("fw 100; rt 90; fw 5000; home; bw 0.5;", "-o", "out.SVG").status == 0
    svg = ElementTree.parse("out.SVG").getroot()
    assert (svg.get("width"), svg.get("height")) == ("600", "600")
    assert svg[-1].get("d") == (
        "M300.00 300.00L300.00 200.00 L602.00 200.00 M300.00 300.00L300.00 300.50"
    )


@pytest.mark.parametrize(("strokes", "frames"), [(0, 1), (4, 4), (61, 60), (250, 60)])
def test_a_gif_grows_into_the_final_drawing(run, drawn, strokes, frames):
    text = f"for (var decimal i; i < {strokes}; i <- i + 1) {{ fw 5 + i; rt 89; }}"
    assert run(text, "-o", "out.gif").status == 0
    with Image.open("out.gif") as gif:
        pictures = [ink(frame) for frame in ImageSequence.Iterator(gif)]
    totals = [picture.sum() for picture in pictures]
    assert len(totals) == frames
    assert totals == sorted(set(totals))
    assert (pictures[-1] == drawn(text)).all()


def test_a_picture_never_replaces_a_file_that_was_loaded(run, folder):
    (folder / "shape.svg").write_text("fw 1;")
    assert "would overwrite" in run("load shape.svg", "-o", "shape.svg").err
    assert (folder / "shape.svg").read_text() == "fw 1;"
