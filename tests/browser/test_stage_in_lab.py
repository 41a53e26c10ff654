"""The stage in a real JupyterLab."""

import shutil

import numpy as np
import pytest
from playwright.sync_api import expect

from spinner.timeline.slide import SlidMotion
from support import SHARED_2003, cli, needs_2003, read

PLAYER = "document.querySelector('.spinner-stage').spinnerStage"


def play_and_check_angles(open_in_lab, page, script):
    lab = open_in_lab([f"%load {script.name}"])
    lab.run_all()
    lab.run(1)
    lab.command("notebook:insert-cell-below")
    lab.run(2, "%play")
    timeline = read(script.read_text())
    for time in range(0, timeline.end, timeline.end // 7):
        page.locator(".scrub").fill(str(time))
        styles = page.locator(".wheel").evaluate_all("all => all.map(w => w.style.transform)")
        for disc, style in zip(timeline.discs, styles, strict=True):
            position = SlidMotion(timeline, disc).at(np.array([float(time)]))[0][0]
            angle = float(style.removeprefix("rotate(").removesuffix("deg)"))
            assert (angle - position * 360 + 180) % 360 == pytest.approx(180, abs=0.01)
    page.locator(".scrub").fill("1000")
    page.locator(".stage .play").click()
    page.wait_for_function(f"{PLAYER}.time > 1300 && {PLAYER}.output.context.currentTime > 0.3")
    page.keyboard.press("m")  # JupyterLab's own M would turn the cell into Markdown.
    expect(page.locator(".stage .mute")).to_have_attribute("aria-pressed", "true")


def test_a_script_plays_on_the_stage(open_in_lab, page, folder):
    program = (
        "setup(); setSlide(all, up, 20000); seek(1, 3, 4000); setSpeed(2, -1, 3000); wait(7000);"
    )
    cli("compile", "-", "old.spinscript", stdin=program.encode())
    play_and_check_angles(open_in_lab, page, folder / "old.spinscript")


@needs_2003
def test_the_installations_own_script_plays_on_the_stage(open_in_lab, page, folder):
    shutil.copy(SHARED_2003 / "cue01.spinscript", folder)
    play_and_check_angles(open_in_lab, page, folder / "cue01.spinscript")


def test_a_stage_plays_on_through_a_run_until_its_cell_is_deleted(open_in_lab, page):
    lab = open_in_lab(["createDiscs(2); setSpeed(all, 1); wait(600000);\n%play", "wait(1);"])
    lab.run(0)
    page.locator(".stage .play").click()
    page.evaluate(f"window.first = {PLAYER}")
    lab.set_text("createDiscs(3); setSpeed(all, 1); wait(600000);\n%play")
    page.keyboard.press("Shift+Enter")
    expect(page.locator(".wheel")).to_have_count(3)
    assert page.evaluate(f"first === {PLAYER}")
    assert page.evaluate("first.isPlaying")
    lab.select(0)
    lab.command("notebook:delete-cell")
    page.wait_for_function("!first.isPlaying")
