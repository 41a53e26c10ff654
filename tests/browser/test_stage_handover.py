"""A stage that takes the place of another, and the sound that really goes to the speakers."""

import numpy as np
import pytest
from playwright.sync_api import expect

from support.stage import (
    RATE,
    PlainPage,
    html_of,
    levels_of,
    pitch_of,
    scene_of,
    sharpest_bend,
    write_tone,
)

WAYS_TO_REPLACE = {
    "at once": "cell.replaceChildren(parsed(html))",
    "after a gap": "cell.replaceChildren(); await pause(700); cell.append(parsed(html))",
    "before the old one goes": "const old = [...cell.children]; cell.append(parsed(html));"
    "await pause(100); old.forEach((each) => each.remove())",
    "in front of the old one": "const old = [...cell.children]; cell.prepend(parsed(html));"
    "old.forEach((each) => each.remove())",
}


@pytest.fixture
def plain(page, folder):
    write_tone("low.wav", 440)
    write_tone("high.wav", 660)
    opened = PlainPage(page, folder)
    yield opened
    assert not opened.errors


def tone(name="low.wav", sections=(), length=600_000):
    source = f'createDiscs(2); setFile(1, "{name}"); setSpeed(1, 1); wait({length});'
    return html_of(scene_of(source, sections))


def replace(plain, html, way="at once"):
    pause = "const pause = async (time) => await window.speakers?.listen(time / 1000)"
    plain.page.evaluate(f"async (html) => {{ {pause}; {WAYS_TO_REPLACE[way]} }}", html)


def start_playing(plain):
    plain.start_listening()
    plain.page.locator(".play").first.click()
    plain.listen_until_sound()


def listen_until_pitch(plain, hertz):
    for _ in range(3):
        plain.listen_for(0.3)
        if abs(pitch_of(plain.heard()[-RATE // 5 :]) - hertz) < 2:
            return
    pytest.fail(f"{hertz} Hz was never heard")


@pytest.mark.parametrize("way", WAYS_TO_REPLACE)
def test_a_change_is_heard_without_a_gap_or_a_click(plain, way):
    changed = tone("high.wav")
    plain.show(tone())
    start_playing(plain)
    plain.listen_for(0.4)
    replace(plain, changed, way)
    listen_until_pitch(plain, 660)
    sound = plain.heard()[200:]
    assert pitch_of(sound[: RATE // 4]) == pytest.approx(440, abs=1)
    assert levels_of(sound).min() > 0.6 * np.median(levels_of(sound))
    assert sharpest_bend(sound) < 0.006
    expect(plain.page.locator(".play")).to_be_focused()
    expect(plain.page.locator(".play")).to_have_attribute("aria-label", "Pause")


def test_a_looped_section_that_moves_sounds_on_through_many_edits(plain):
    def moved_by(delay):
        source = f"""createDiscs(1); setFile(1, "low.wav"); wait({delay}); setSpeed(1, 1);
        wait(500); setSpeed(1, 0); wait(5000);"""
        return html_of(scene_of(source, [("tone", delay + 50, delay + 450)]))

    first, *edits = (moved_by(delay) for delay in (1000, 4000, 0, 2500, 9000))
    plain.show(first)
    plain.page.locator(".section").click()
    start_playing(plain)
    for html in edits:
        replace(plain, html)
        plain.listen_for(0.15)
    plain.listen_for(2.5)
    assert 9050 <= plain.player("time") < 9450
    # Where the loop comes round, the two ends of the tone may cancel for a moment.
    assert levels_of(plain.heard()[200:], 1323).min() > 0.15


def test_seeking_looping_and_pausing_do_not_click(plain):
    plain.show(tone(sections=[("A", 0, 5000), ("B", 5000, 5203)]))
    start_playing(plain)
    for key in "ArrowRight", "2", "2", "m", "m":
        plain.page.keyboard.press(key)
        plain.listen_for(0.2)
    plain.player("setLoop(1)")
    plain.listen_for(0.7)
    assert 5000 <= plain.player("time") < 5203
    plain.page.keyboard.press(" ")
    plain.listen_for(0.3)
    sound = plain.heard()
    assert sharpest_bend(sound) < 0.006
    assert not sound[-2000:].any()


def test_the_choices_are_kept_and_a_looped_section_is_followed(plain):
    page = plain.page
    plain.show(tone(sections=[("A", 0, 2000), ("B", 2000, 5000, "b")], length=20_000))
    page.get_by_role("button", name="B", exact=True).click()
    for control in "Solo disc 1", "Mute disc 2":
        page.get_by_label(control).click()
    for key in "ArrowRight", "ArrowUp", "m":
        page.keyboard.press(key)

    replace(plain, tone(sections=[("new", 0, 10), ("A", 10, 6000), ("B", 6000, 8000, "b")]))
    expect(page.locator(".clock")).to_have_text("0:07.0")
    pressed = page.locator("[aria-pressed=true]")
    expect(pressed).to_have_text(["S", "M", "B", "loop", "mute"])
    expect(page.locator(".rate")).to_have_value("2")
    expect(page.get_by_label("Mute disc 2")).to_be_focused()

    page.locator("#elsewhere").focus()
    replace(plain, tone(sections=[("B", 0, 500), ("renamed", 500, 900, "b")]))
    assert plain.player("loop") == {"name": "renamed", "start": 500, "end": 900, "cellId": "b"}
    assert plain.player("time") == 500
    expect(page.locator("#elsewhere")).to_be_focused()


def choruses(cell_ids):
    sections = [("Chorus", 100 * n, 100 * n + 100, id) for n, id in enumerate(cell_ids)]
    return tone(sections=sections, length=400)


def test_a_loop_stays_on_its_cell_ends_without_it_and_is_back_with_it(plain):
    plain.show(choruses("abc"))
    plain.page.locator(".section").first.click()
    for cell_ids, start in ("dabc", 100), ("bca", 200), ("bcd", None), ("ba", 100):
        replace(plain, choruses(cell_ids))
        if start is None:
            assert plain.player("loop") is None
        else:
            assert (plain.player("loop.cellId"), plain.player("time")) == ("a", start)


def test_a_loop_chosen_on_a_stage_without_cell_ids_goes_to_the_cell_in_its_place(plain):
    plain.show(choruses([None, None]))
    plain.page.locator(".section").last.click()
    for cell_ids in "ab", "ba":
        replace(plain, choruses(cell_ids))
        assert plain.player("loop.cellId") == "b"


def test_a_looped_stretch_that_was_cut_short_is_whole_again_when_the_scene_is(plain):
    plain.show(tone(length=900))
    plain.player("setLoop({start: 200, end: 800})")
    for length, loop in (500, (200, 500)), (100, (0, 100)), (900, (200, 800)):
        replace(plain, tone(length=length))
        assert (plain.player("loop.start"), plain.player("loop.end")) == loop


def test_each_stage_of_a_cell_follows_its_own(plain):
    two = tone() + tone("high.wav")
    plain.show(two)
    plain.show(tone(), host="panel")
    for order, time in enumerate([1000, 2000, 3000]):
        plain.page.locator(".scrub").nth(order).fill(str(time))
    for way in WAYS_TO_REPLACE:
        replace(plain, two, way)
        expect(plain.page.locator(".clock")).to_have_text(["0:01.0", "0:02.0", "0:03.0"])


def test_only_one_stage_plays_at_a_time(plain):
    plain.show(tone() + tone("high.wav"))
    for order in 0, 1:
        plain.page.locator(".play").nth(order).click()
    assert [plain.player("isPlaying", order) for order in (0, 1)] == [False, True]


def test_a_removed_stage_keeps_its_room_and_then_falls_silent(plain):
    plain.show(tone())
    start_playing(plain)
    heights = plain.page.evaluate(
        """async () => {
          const before = cell.offsetHeight;
          window.removed = player();
          await cell.replaceChildren();
          return [before, cell.offsetHeight];
        }"""
    )
    assert heights[0] == heights[1] > 200
    plain.listen_for(2)
    plain.page.wait_for_function("!removed.isPlaying && !cell.offsetHeight")
    plain.listen_for(0.3)
    assert not plain.heard()[-2000:].any()
    assert plain.events("places")[-1] == {"places": []}


def test_a_cell_out_of_view_plays_on_without_animation_frames(plain):
    plain.show(tone())
    plain.page.evaluate("() => { window.requestAnimationFrame = () => 1; }")
    plain.start_listening()
    plain.page.locator(".play").press("Enter")
    plain.page.evaluate("window.away = player(); cell.hidden = true")
    plain.listen_for(3.3)
    assert plain.page.evaluate("away.time") > 3000
    assert levels_of(plain.heard()[-RATE:]).min() > 0.2
