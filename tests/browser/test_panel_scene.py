"""Which scene the Stage panel shows, and what it says when it cannot follow the notebook."""

from playwright.sync_api import expect

from support.lab import open_panel
from support.stage import Ear

TUNE = 'createDiscs(1);\nplayNotes(1, "C E", 1);'
NEXT = "%reset\ncreateDiscs(3); wait(600000);"


def test_a_run_never_swaps_the_piece_that_plays_but_a_button_does(open_in_lab, page):
    lab = open_in_lab([TUNE, NEXT])
    panel, ear = open_panel(page), Ear(page)
    panel.locator(".section").click()
    panel.locator(".play").click()
    length = ear.player("scene.end")
    lab.cell(0).locator(".cm-content").click()
    lab.set_text(TUNE.replace("C E", "C E G A"))
    page.keyboard.press("Shift+Enter")
    switch = panel.get_by_role("button", name="Switch to the scene of cell 2")
    expect(switch).to_be_visible()
    lab.run(1)
    lab.settle()
    assert (ear.player("scene.end"), ear.player("isPlaying")) == (2 * length, True)
    switch.click()
    expect(panel.locator(".wheel")).to_have_count(3)
    expect(switch).to_have_count(0)
    assert ear.player("isPlaying")
    lab.command("notebook:delete-cell")
    expect(panel.locator(".wheel")).to_have_count(1)
    assert not ear.player("isPlaying")


def test_the_piece_plays_on_while_its_reset_goes_and_comes_back(open_in_lab, page):
    lab = open_in_lab([*["wait(1);"] * 4, "%reset", "wait(600000);"])
    lab.select(5)
    panel, ear = open_panel(page), Ear(page)
    panel.locator(".play").dispatch_event("click")
    for text, end in ("// %reset", 600_004), ("%reset", 600_000):
        lab.run(4, text)
        lab.settle()
        assert (ear.player("scene.end"), ear.player("isPlaying")) == (end, True)
    panel.locator(".loop").dispatch_event("click")
    lab.command("notebook:select-all")
    lab.command("notebook:change-cell-to-markdown")
    lab.settle()
    assert not ear.player("isPlaying")


def test_a_looped_cell_whose_whole_text_is_replaced_lights_up_again(open_in_lab, page):
    lab = open_in_lab(["createDiscs(1);", "wait(500000);"])
    panel = open_panel(page)
    panel.locator(".section").click()
    panel.locator(".play").click()
    expect(page.locator(".spinner-light")).to_have_text(["wait(500000)"])
    lab.cell(1).locator(".cm-content").click()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text("wait(700000);")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".spinner-light")).to_have_text(["wait(700000)"])


def test_without_a_kernel_the_panel_says_so_and_lights_nothing(open_in_lab, page, folder):
    lab = open_in_lab(["createDiscs(2); wait(600000);"], "two.ipynb")
    panel = open_panel(page)
    panel.locator(".play").click()
    expect(page.locator(".spinner-light")).to_have_count(1)
    lab.open(f"{folder.name}/two.ipynb")
    lab.shut_down()
    open_in_lab(["createDiscs(3); wait(5);"], "three.ipynb")
    expect(panel.locator(".wheel")).to_have_count(3)
    lab.command("docmanager:open", path=f"{folder.name}/two.ipynb")
    expect(panel).to_contain_text("This notebook has no kernel")
    lab.settle()
    expect(page.locator(".spinner-light")).to_have_count(0)
    lab.command("kernelmenu:restart")
    expect(panel.locator(".wheel")).to_have_count(2)
    expect(panel).not_to_contain_text("no kernel")
