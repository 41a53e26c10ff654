"""A paused stage steps from moment to moment, and JupyterLab shows the values there."""

import pytest
from playwright.sync_api import expect

from support.stage import PlainPage, html_of, scene_of

RACE = """double goal;
for (double d := 1; d <= 2; d++) || {
    double seen := goal;
    wait(100 * d);
    goal := seen + d;
    for (double n := 1; n <= 2; n++) wait(500);
}"""
VALUES = "[data-spinner-values]"


def values_on(page):
    pairs = "all => all.map(line => [line.textContent.trim(), line.dataset.spinnerValues])"
    return {code: " ".join(text.split()) for code, text in page.locator(VALUES).evaluate_all(pairs)}


def expect_values(page, text):
    text = text.replace(" = ", "\xa0=\xa0")
    expect(page.locator(VALUES).first).to_have_attribute("data-spinner-values", text)


def test_without_a_kernel_the_keys_stop_at_each_command_and_arrival(page, folder):
    plain = PlainPage(page, folder)
    plain.show(html_of(scene_of("setup(); wait(40); seek(1, 1, 100); wait(1234); wait(6);")))
    page.locator(".stage").focus()
    for key, clock in [
        *((".", clock) for clock in ("0.040", "0.140", "1.274", "1.280", "1.280")),
        *((",", clock) for clock in ("1.274", "0.140", "0.040", "0.000", "0.000")),
    ]:
        page.keyboard.press(key)
        expect(page.locator(".clock")).to_have_text(f"0:0{clock}")
    page.get_by_label("Next moment").click()
    expect(page.locator(".clock")).to_have_text("0:00.040")
    page.locator(".stage .play").click()
    page.get_by_label("Previous moment").click()
    assert not plain.player("isPlaying")
    assert not plain.errors


@pytest.mark.parametrize("is_in_panel", [False, True], ids=["cell", "panel"])
def test_values_stand_beside_the_lit_statements(open_in_lab, page, is_in_panel):
    lab = open_in_lab(["createDiscs(2);", RACE, "" if is_in_panel else "%play"])
    lab.run_all()
    if is_in_panel:
        lab.command("spinner:toggle-stage")
    height = lab.cell(1).bounding_box()["height"]
    page.locator(".scrub").fill("50")
    expect_values(page, "d = 1, seen = 0 | d = 2, seen = 0 · goal = 0")
    assert "branch 2 (d = 2): d = 2, seen = 0" in page.locator(VALUES).get_attribute("title")
    assert is_in_panel or lab.cell(1).bounding_box()["height"] == pytest.approx(height, abs=1)
    page.keyboard.press(".")
    expect_values(page, "d = 2, seen = 0 · goal = 1")
    assert values_on(page) == {
        "wait(100 * d);": "d = 2, seen = 0 · goal = 1",
        "for (double n := 1; n <= 2; n++) wait(500);": "d = 1, seen = 0, n = 1 · goal = 1",
    }
    page.keyboard.press(".")
    page.keyboard.press(".")  # Only `n` changes here, which the stage alone would not know.
    expect(page.locator(".clock")).to_have_text("0:00.600")
    expect_values(page, "d = 1, seen = 0, n = 2 | d = 2, seen = 0, n = 1 · goal = 2")
    page.keyboard.press(",")
    expect(page.locator(".clock")).to_have_text("0:00.200")
    page.locator(".stage .loop").click()
    page.locator(".stage .play").click()
    expect(page.locator(VALUES)).to_have_count(0)


def test_the_first_step_of_a_fresh_stage_stops_where_only_a_variable_changes(open_in_lab, page):
    count = "for (double n := 1; n <= 9; n++) wait(100);"
    open_in_lab([f"createDiscs(1); {count}\n%play --mute"]).run_all()
    page.locator(".stage").press(".")
    expect(page.locator(".clock")).to_have_text("0:00.100")
    expect_values(page, "n = 2")


def test_values_wrap_to_stay_in_view_also_when_the_editor_narrows(open_in_lab, page):
    names = "double position := d; double loudness := 1 / 3; double interval := 1000;"
    loop = f"for (double d := 1; d <= 2; d++) || {{\n{names} // {'long ' * 30}\nwait(500);\n}}"
    lab = open_in_lab([f"createDiscs(2);\n{loop}\n%play --mute"])
    lab.run_all()
    page.locator(".scrub").fill("50")
    seen = "d = {0}, position = {0}, loudness = 0.333333, interval = 1000"
    expect_values(page, f"{seen.format(1)} | {seen.format(2)}")
    lab.command("spinner:toggle-stage")
    page.wait_for_function(
        """selector => {
          const line = document.querySelector(selector), editor = line.closest(".cm-editor");
          const isWrapped = line.offsetHeight > 2.5 * line.previousSibling.offsetHeight;
          return isWrapped && line.scrollWidth <= editor.clientWidth }""",
        arg=VALUES,
    )


def test_a_paused_stage_in_a_cell_gets_its_values_again_after_a_refresh(open_in_lab, page):
    lab = open_in_lab(["double goal := 5;", "createDiscs(1); wait(1000 + goal);", "%play"])
    lab.run_all()
    page.locator(".scrub").fill("50")
    expect_values(page, "goal = 5")
    lab.run(0, "double goal := 6;")
    expect_values(page, "goal = 6")


def test_the_values_follow_a_run_but_never_what_is_only_typed(open_in_lab, page, folder):
    lab = open_in_lab(["double goal := 5;", "createDiscs(1); wait(1000 + goal);"])
    lab.run_all()
    lab.command("spinner:toggle-stage")
    page.locator(".scrub").fill("50")
    expect_values(page, "goal = 5")
    lab.open(f"{folder.name}/scene.ipynb")
    lab.run(0, "double goal := 6;")
    expect_values(page, "goal = 6")
    page.wait_for_function("!document.querySelector('.spinner-stale')")
    lab.edit(0, "double goal := 7;")
    page.locator(".scrub").fill("60")
    expect_values(page, "goal = 6")
