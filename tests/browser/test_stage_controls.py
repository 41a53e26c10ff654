"""The strip, the full screen, faces, and what the stage tells the page around it."""

import pytest
from playwright.sync_api import expect

from support.stage import PlainPage, html_of, scene_of

SCENE = """createDiscs(2); /* 🎵 */ seek(1, 2, 8000); setSpeed(2, 1); // both
{ wait(4000); wait(1000); } || { waitUntil(getPosition(2) >= 2); }
wait(15000);"""
SECTIONS = [("Dawn", 0, 5000), ("<b>Noon</b>", 5000, 20_000)]


@pytest.fixture
def plain(page, folder):
    opened = PlainPage(page, folder)
    opened.show(html_of(scene_of(SCENE, SECTIONS)))
    yield opened
    assert not opened.errors


def lit(plain):
    places = plain.events("places")[-1]["places"]
    assert all(place["cellId"] == "c1" for place in places)
    return sorted(SCENE[place["start"] : place["end"]] for place in places)


def test_the_places_of_the_branches_are_announced_when_they_change(plain):
    assert not plain.events("places")
    scrub = plain.page.locator(".scrub")
    scrub.fill("1999")
    assert lit(plain) == ["wait(4000)", "waitUntil(getPosition(2) >= 2)"]
    scrub.fill("2000")
    scrub.fill("3900")
    assert (lit(plain), len(plain.events("places"))) == (["wait(4000)"], 2)
    plain.page.keyboard.press(" ")
    plain.page.wait_for_function("player().time > 5300")
    plain.page.keyboard.press(" ")
    assert lit(plain) == ["wait(15000)"]
    scrub.fill("19800")
    plain.page.keyboard.press(" ")
    expect(plain.page.locator(".clock")).to_have_text("0:20.0")
    expect(plain.page.locator(".play")).to_have_attribute("aria-label", "Play")
    assert lit(plain) == []


def test_a_caption_is_the_statement_alone_and_leads_to_its_line(plain):
    expect(plain.page.locator(".source")).to_have_text(["seek(1, 2, 8000);", "setSpeed(2, 1);"])
    plain.page.locator(".source").last.click()
    assert plain.events("reveal") == [{"cellId": "c1", "line": 1}]


def test_shift_enter_and_escape_leave_the_stage(plain):
    page = plain.page
    page.evaluate("window.keys = []; cell.addEventListener('keydown', (e) => keys.push(e.key))")
    page.locator(".play").press("Shift+Enter")
    expect(page.locator("#cell")).to_be_focused()
    page.evaluate("cell.addEventListener('spinner-stage-leave', (e) => e.preventDefault())")
    page.locator(".stage").press("Escape")
    expect(page.locator(".stage")).to_be_focused()
    assert plain.events("leave") == [{"run": True}, {"run": False}]
    assert page.evaluate("keys") == ["Shift", "Enter"]
    assert not plain.player("isPlaying")


def test_sections_and_stretches_are_looped_by_mouse_and_by_keyboard(plain):
    page = plain.page
    expect(page.locator(".section")).to_have_text(["Dawn", "<b>Noon</b>"])
    page.locator(".section").last.click()
    assert (plain.player("loop.start"), plain.player("time")) == (5000, 5000)
    page.keyboard.press("s")
    assert plain.player("loop") is None

    ruler = page.locator(".ruler").bounding_box()
    page.mouse.move(ruler["x"] + ruler["width"] * 0.75, ruler["y"] + 10)
    page.mouse.down()
    page.mouse.move(ruler["x"] + ruler["width"] * 0.5, ruler["y"] + 10, steps=3)
    page.mouse.up()
    assert plain.player("loop") == pytest.approx({"start": 10_000, "end": 15_000}, abs=30)
    shade = page.locator(".looped").bounding_box()
    assert shade["width"] == pytest.approx(ruler["width"] / 4, abs=2)

    for key in "l", "Home", "ArrowRight", "[", "Shift+ArrowRight", "]":
        page.keyboard.press(key)
    assert plain.player("loop") == {"start": 1000, "end": 11_000}


def test_the_ruler_marks_round_times_where_they_are(plain):
    mark = plain.page.locator(".ruler span", has_text="0:10").bounding_box()
    ruler = plain.page.locator(".ruler").bounding_box()
    assert mark["x"] == pytest.approx(ruler["x"] + ruler["width"] / 2, abs=1)


def test_the_full_screen_shows_the_discs_alone(plain):
    page = plain.page
    page.get_by_label("Full screen").click()
    expect(page.locator(".strip")).to_be_hidden()
    expect(page.locator(".source").first).to_be_hidden()
    assert page.locator(".wheel").first.bounding_box()["width"] > 400
    page.keyboard.press("f")
    expect(page.locator(".strip")).to_be_visible()


def test_everything_fits_a_narrow_panel(plain):
    plain.page.set_viewport_size({"width": 350, "height": 900})
    plain.show(html_of(scene_of("setup(); setSpeed(all, -1); wait(3600000);", SECTIONS)))
    for control in ".mount", ".strip", ".controls > :visible":
        for box in (each.bounding_box() for each in plain.page.locator(control).all()):
            assert 0 < box["x"] < box["x"] + box["width"] < 350
    assert plain.page.locator(".controls").bounding_box()["height"] < 45


def test_a_face_takes_the_place_of_the_spokes_and_turns_with_the_disc(plain):
    plain.show(html_of(scene_of(SCENE, faces={2: [(0, 0, 0, -1)]})))
    page = plain.page
    expect(page.locator(".spokes")).to_have_count(1)
    page.locator(".scrub").fill("250")
    face = page.locator(".wheel .face").evaluate("face => face.getBoundingClientRect().toJSON()")
    mount = page.locator(".mount").last.bounding_box()
    assert face["left"] == pytest.approx(mount["x"] + mount["width"] / 2, abs=3)
    assert face["width"] == pytest.approx(0.44 * mount["width"], abs=4)
