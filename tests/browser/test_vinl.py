"""A VINL drawing in a real JupyterLab, and as a disc's face on the stage."""

import io

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from support import cli

ARROW = "%%vinl --face 2\nfw 200; rt 150; fw 40; bw 40; lf 300; fw 40;"
QUARTER_TURN = "createDiscs(2); seek(2, 0.25, 1000); wait(5000);"


def ink(screenshot):
    return 1 - np.asarray(Image.open(io.BytesIO(screenshot)).convert("L")) / 255


def test_a_drawing_is_shown_and_turns_on_its_disc(open_in_lab, page):
    lab = open_in_lab([ARROW, "%autoplot off\n" + QUARTER_TURN, "%play --mute"])
    lab.run_all()
    drawing = page.locator(".jp-RenderedImage img").first
    expect(drawing).to_have_js_property("naturalWidth", 600)
    assert ink(drawing.screenshot())[150:290, 298:303].sum(axis=1).min() > 0.9

    wheels = page.locator(".wheel")
    expect(wheels.nth(1).locator(".face")).to_have_count(1)
    expect(wheels.nth(0).locator(".face")).to_have_count(0)

    def arrow_at(time):
        """Return where the face's pixels lie on the screen, to the right of and above the hub."""
        page.locator(".scrub").fill(str(time))
        face = wheels.nth(1).locator(".face")
        box = wheels.nth(1).bounding_box()
        with_face = ink(page.screenshot(clip=box))
        face.evaluate("face => { face.style.visibility = 'hidden' }")
        rows, columns = np.nonzero(abs(with_face - ink(page.screenshot(clip=box))) > 0.1)
        face.evaluate("face => { face.style.visibility = '' }")
        return columns.mean() / box["width"] - 0.5, 0.5 - rows.mean() / box["height"]

    right, up = arrow_at(0)
    assert abs(right) < 0.03 < 0.15 < up
    right, up = arrow_at(5000)
    assert abs(up) < 0.03 < 0.15 < right


def test_a_browser_draws_the_svg_as_the_png_is(page, folder):
    (folder / "a.vs").write_text("for (var decimal i; i < 90; i <- i + 1) { fw i * 7; rt 83; }")
    for name in "a.png", "a.svg":
        assert cli("run", "a.vs", "-o", name).status == 0
    page.goto((folder / "a.svg").as_uri())
    svg = ink(page.screenshot(clip={"x": 0, "y": 0, "width": 600, "height": 600}))
    png = ink((folder / "a.png").read_bytes())
    assert abs(svg - png).sum() < 0.25 * png.sum()
