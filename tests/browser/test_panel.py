"""The stage beside the code, in JupyterLab and Notebook 7."""

import contextlib
import shutil

import nbformat
import numpy as np
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from support import ROOT
from support.lab import open_panel
from support.processes import wait_for
from support.stage import RATE, Ear, levels_of, write_tone

BRANCHES = """// Café 🎵
{ seek(1, 1, 1000); wait(1000); wait(500); }
|| { waitUntil(getPosition(1) >= 0.5); turn(2); }"""
SETUP = "createDiscs(2);\nvoid func turn(double d) {\n    seek(d, 1, 800);\n    wait(800);\n}"


def expect_lit(page, texts):
    expect(page.locator(".spinner-light")).to_have_text(texts)


def test_loop_a_section_of_orrery_change_a_number_and_hear_it_without_a_gap(
    open_in_lab, page, folder
):
    shutil.copy(ROOT / "notebooks/moves.spinner", folder)
    cells = nbformat.read(ROOT / "notebooks/09-orrery.ipynb", 4).cells
    for cell in cells:
        cell.update({"outputs": [], "execution_count": None} if cell.cell_type == "code" else {})
    lab = open_in_lab(cells)
    panel = open_panel(page)
    panel.get_by_role("button", name="II. Retrograde").click()
    panel.get_by_label("Solo disc 1").click()
    ear = Ear(page)
    ear.start_listening()
    panel.locator(".play").click()
    ear.listen_until_sound()
    ear.listen_for(3)
    before = ear.heard()

    lab.cell(1).locator(".cm-content").click()
    lab.set_text(cells[1].source.replace("level[] := {0.6,", "level[] := {0.06,"))
    page.evaluate("window.old = document.querySelector('.spinner-stage')")
    page.keyboard.press("Shift+Enter")
    ear.listen_for(1)
    page.wait_for_function("!old.isConnected")
    ear.listen_for(5)  # The reverb rings on for two.

    sound = ear.heard()
    assert np.mean(levels_of(sound[-2 * RATE :])) < 0.3 * np.mean(levels_of(before[-2 * RATE :]))
    assert levels_of(sound[RATE:]).min() > 0.01 * np.mean(levels_of(before))
    assert ear.player("isPlaying")
    assert ear.player("loop.name") == "II. Retrograde"
    expect(panel.get_by_label("Solo disc 1")).to_have_attribute("aria-pressed", "true")


def test_code_lights_up_a_caption_leads_to_its_line_and_the_keys_go_back(open_in_both, page):
    lab = open_in_both([SETUP, BRANCHES, "getTime()", "%reset\ncreateDiscs(5); wait(100);"])
    panel = open_panel(page)
    panel.locator(".scrub").fill("200")
    expect_lit(page, ["wait(1000)", "waitUntil(getPosition(1) >= 0.5)"])
    panel.locator(".scrub").fill("1200")
    expect_lit(page, ["wait(800)", "wait(500)", "turn(2)"])

    panel.locator(".source").nth(1).click()
    expect(lab.cell(0).locator(".cm-content")).to_be_focused()
    assert lab.evaluate("panel.content.activeCell.editor.getCursorPosition().line") == 2

    lab.select(2)
    panel.locator(".stage").focus()
    page.keyboard.press("Escape")
    expect(lab.cell(2)).to_be_focused()
    panel.locator(".stage").focus()
    page.keyboard.press("Shift+Enter")
    expect(lab.output(2)).to_contain_text("1500")
    expect(panel.locator(".wheel")).to_have_count(5)  # The next cell starts another scene.

    page.locator(".spinner-stage-button").click()
    expect(panel).to_have_count(0)
    expect_lit(page, [])


def test_a_stage_in_a_cell_plays_on_through_a_refresh_and_a_slider(open_in_lab, page):
    scene = "double N := 2; createDiscs(N); setSpeed(all, 1); wait(600000);"
    lab = open_in_lab([scene, "%play", "%interact N=1:6:1 --play"])
    lab.run_all()
    player = "root => root.spinnerStage.isPlaying && root.spinnerStage.time >= 5000"

    def start(index):
        lab.output(index).locator(".scrub").fill("5000")
        lab.output(index).locator(".play").click()

    start(1)
    lab.run(0, scene.replace(":= 2", ":= 3"))
    expect(lab.output(1).locator(".wheel")).to_have_count(3)
    assert lab.output(1).locator(".spinner-stage").evaluate(player)

    expect(lab.output(2).locator(".wheel")).to_have_count(3)
    start(2)
    lab.output(2).locator(".noUi-handle").press("ArrowRight")
    expect(lab.output(2).locator(".wheel")).to_have_count(4)
    assert lab.output(2).locator(".spinner-stage").evaluate(player)


def test_sliders_reopened_without_their_kernel_show_their_first_picture(open_in_lab, page):
    lab = open_in_lab(["double R := 50; setup(); wait(R);", "%interact R=10:90"])
    lab.run_all()
    expect(page.locator(".noUi-handle")).to_be_visible()
    expect(lab.output(1).locator("img:visible")).to_have_count(1)
    lab.command("docmanager:save")
    lab.restart()
    lab.reload()
    expect(lab.output(1).locator("img")).to_be_visible()
    expect(lab.output(1).get_by_text("Run the cell to use them again")).to_be_visible()
    expect(page.locator(".noUi-handle")).to_have_count(0)


def test_the_one_panel_follows_the_active_notebook_and_bears_its_name(open_in_lab, page, folder):
    lab = open_in_lab(["createDiscs(2); wait(600000);"], "two.ipynb")
    panel = open_panel(page)
    panel.locator(".play").click()
    title = page.locator(".lm-TabBar-tabLabel", has_text="Stage")

    def expect_stage(name, discs):
        expect(title).to_have_text([f"Stage: {name}.ipynb"])
        expect(panel.locator(".wheel:visible")).to_have_count(discs)

    open_in_lab(["createDiscs(3); wait(5);"], "three.ipynb")
    expect_stage("three", 3)
    assert not page.evaluate("spinnerTransport.isPlaying")
    open_in_lab(["1"], "python.ipynb", kernel="python3", language="python")
    expect_stage("three", 3)
    lab.open(f"{folder.name}/two.ipynb")
    expect_stage("two", 2)
    lab.evaluate("await panel.context.rename('pair.ipynb')")
    expect_stage("pair", 2)
    lab.evaluate("panel.dispose()")
    expect_stage("three", 3)
    lab.open(f"{folder.name}/three.ipynb")
    lab.evaluate("panel.dispose()")
    expect(title).to_have_count(0)


def test_the_panel_has_a_key_and_a_command_and_is_back_after_a_reload(open_in_both, page):
    lab = open_in_both(["createDiscs(2); wait(500);"])
    wheels = page.locator(".spinner-stage-host .wheel:visible")
    lab.cell(0).locator(".cm-content").click()
    page.keyboard.press("Alt+Shift+S")
    expect(wheels).to_have_count(2)
    lab.command("docmanager:save")
    lab.reload()
    expect(wheels).to_have_count(2)

    def close_by_the_palette():
        """The palette shuts if the notebook takes the focus, as it may soon after a reload."""
        with contextlib.suppress(PlaywrightTimeout):
            lab.command("apputils:activate-command-palette")
            page.locator(".lm-CommandPalette-input").fill("stage", timeout=5000)
            item = page.locator(".lm-CommandPalette-item", has_text="Open or Close the Stage")
            item.click(timeout=5000)
        return not page.locator(".spinner-stage-host").count()

    wait_for(close_by_the_palette, "the palette to close the panel")


def test_a_caption_from_an_imported_file_opens_that_file_at_its_line(open_in_lab, page, folder):
    (folder / "parts").mkdir()
    (folder / "parts/moves.spinner").write_text(SETUP)
    lab = open_in_lab(['import("parts/moves.spinner"); turn(1);'])
    open_panel(page).locator(".source").first.click()
    expect(page.locator(".jp-FileEditor .cm-content")).to_be_focused()
    assert lab.evaluate("panel.context.path") == f"{folder.name}/parts/moves.spinner"
    assert lab.evaluate("panel.content.editor.getCursorPosition().line") == 2


def test_the_notebook_comes_to_the_front_and_nothing_covers_the_panel(open_in_lab, page, folder):
    write_tone("hum.wav", 440)
    lab = open_in_lab(["createDiscs(1); setSpeed(1, 1); wait(500);"])
    panel = open_panel(page)
    code = page.locator(".jp-Notebook .cm-content")

    def open_the_recording():
        panel.locator(".track").click()
        lab.command("docmanager:open", path=f"{folder.name}/hum.wav")
        expect(code).to_be_hidden()
        expect(panel).to_be_visible()

    open_the_recording()
    panel.locator(".source").click()
    expect(code).to_be_focused()
    open_the_recording()
    panel.locator(".stage").press("Escape")
    expect(lab.cell(0)).to_be_focused()


def test_a_loop_stays_on_its_cell_among_twins(open_in_lab, page):
    tune = 'playNotes(1, "C E", 1);'
    lab = open_in_lab(["createDiscs(1);", tune, 'playNotes(1, "G A", 1);', tune])
    sections = open_panel(page).locator(".section")
    sections.first.click()
    looped = page.locator(".section[aria-pressed=true]")
    lab.cell(1).locator(".cm-content").click()
    lab.run(1, tune.replace("E", "F"))
    expect(looped).to_contain_text("C F")
    lab.select(1)
    lab.command("notebook:move-cell-down")
    expect(sections.nth(1)).to_have_attribute("aria-pressed", "true")
    assert Ear(page).player("loop.cellId") == lab.evaluate("panel.model.cells.get(2).id")
    lab.command("notebook:delete-cell")
    expect(sections).to_have_count(2)
    assert Ear(page).player("loop") is None


def test_in_simple_mode_the_panel_stands_beside_the_notebook(open_in_lab, page):
    lab = open_in_lab(["createDiscs(2); wait(500);"])

    def expect_both():
        expect(page.locator(".spinner-stage-host .wheel:visible")).to_have_count(2)
        expect(lab.cell(0)).to_be_visible()

    lab.command("docmanager:save")
    lab.command("application:toggle-mode")
    open_panel(page)
    expect_both()
    page.wait_for_url("**/doc/**")
    page.reload()
    expect_both()
    for _ in range(2):
        lab.command("application:toggle-mode")
        expect_both()


def test_notebook_7s_sidebar_is_wide_has_a_name_and_stops_when_closed(notebook_7_opener):
    page = notebook_7_opener(["createDiscs(2); wait(600000);"]).page
    panel = open_panel(page)
    assert panel.bounding_box()["width"] > 500
    page.get_by_role("menuitem", name="View").click()
    page.locator(".lm-Menu-item", has_text="Right Sidebar").click()
    expect(page.locator(".lm-Menu-item", has_text="Show Stage")).to_be_visible()
    panel.locator(".track").click()  # This closes the menu.
    panel.locator(".play").click()
    assert page.evaluate("spinnerTransport.isPlaying")
    page.locator("#jp-right-stack .jp-SidePanel-collapse").click()
    assert not page.evaluate("spinnerTransport.isPlaying")
    expect_lit(page, [])
