"""A student who cannot see can follow the pictures and the stage."""

import subprocess

import pytest
from playwright.sync_api import expect

from support import cli
from support.checking import with_everything

PIECE = 'createDiscs(3); setFile(1, "bell"); seek(1, 2, 2000); setSpeed(3, -0.5); wait(3000);'
WORDS = (
    "3 discs, 0 s to 3 s. Disc 1 turns from 0 to 2 in 2 s. Disc 3 spins at -0.5 rev/s. "
    "Disc 2 does not move."
)


@pytest.fixture(scope="module")
def serious_faults():
    """Return a function that asks axe-core about a part of a page. deno fetches and keeps it."""
    program = 'import axe from "npm:axe-core@4"; console.log(axe.source)'
    axe = subprocess.run(["deno", "eval", "--no-config", program], capture_output=True, text=True)
    assert axe.returncode == 0, axe.stderr

    def ask(page, part):
        page.evaluate(f"() => {{ {axe.stdout} }}")
        # JupyterLab's body has no height, so axe would take all in it for cut off.
        page.add_style_tag(content="body { min-height: 100vh }")
        found = page.evaluate("part => axe.run(part)", part)
        contrast = [each for each in found["passes"] if each["id"] == "color-contrast"]
        assert len(contrast[0]["nodes"]) > 2, "axe took the page for hidden"
        serious = (
            each for each in found["violations"] if each["impact"] in ("serious", "critical")
        )
        return [(each["id"], node["html"][:200]) for each in serious for node in each["nodes"]]

    return ask


@pytest.fixture
def exported(page, folder):
    (folder / "piece.spinner").write_text(PIECE)
    assert cli("render", "piece.spinner", "-o", "piece.html").status == 0
    page.goto((folder / "piece.html").as_uri())
    return page


def test_an_exported_page_has_no_serious_fault(exported, serious_faults):
    expect(exported.get_by_role("button", name="Play")).to_be_visible()
    assert serious_faults(exported, "html") == []


def test_each_disc_is_named_and_can_be_read_at_the_playhead(exported):
    stage = exported.get_by_role("region", name="The stage")
    expect(stage).to_have_accessible_description(
        f"The stage: {WORDS} Press R to hear where each disc is."
    )
    stage.press("ArrowRight")
    heard = stage.get_by_role("figure", name="Disc 2").aria_snapshot()
    assert "Disc 2 rests at 0." in heard
    assert "rev/s" not in heard
    stage.press("r")
    expect(stage.get_by_role("status")).to_have_text(
        "At 0:01.0. Disc 1 is at 1, and turns forwards at 1 rev/s. Disc 2 rests at 0. "
        "Disc 3 is at -0.5, and turns backwards at 0.5 rev/s."
    )


def test_a_plot_has_its_words_when_run_refreshed_slid_and_reopened(open_in_lab):
    lab = open_in_lab(["double far := 2;", PIECE.replace("2,", "far,"), "%interact far"])
    lab.run_all()
    small, preview = lab.output(1).locator("img"), lab.output(2).locator("img:visible")
    for picture in small, preview:
        expect(picture).to_have_attribute("alt", f"A plot of position and speed: {WORDS}")
    lab.run(0, "double far := 4;")
    words = f"A plot of position and speed: {WORDS.replace('to 2 in', 'to 4 in')}"
    for picture in small, preview:
        expect(picture).to_have_attribute("alt", words)
    expect(lab.output(2).get_by_role("slider", name="far")).to_be_visible()
    lab.command("docmanager:save")
    lab.reload()
    expect(small).to_have_attribute("alt", words)


def test_a_notebooks_outputs_have_no_serious_fault(open_in_lab, folder, serious_faults):
    cells = with_everything(folder)[:-1]
    lab = open_in_lab(cells)
    lab.page.set_viewport_size({"width": 1300, "height": 20_000})  # axe sees only what is shown.
    try:
        for index in range(len(cells)):
            lab.run(index)
        expect(lab.page.locator(".empath-panel img").first).to_be_visible()
        expect(lab.page.locator(".noUi-handle")).to_have_count(2)
        faults = serious_faults(lab.page, ".jp-OutputArea-output")
        assert not faults, "\n".join(map(str, faults))
    finally:
        lab.page.set_viewport_size({"width": 1300, "height": 1600})
