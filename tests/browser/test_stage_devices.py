"""The stage on a tablet, and with a sound device that is late, gone or wrong about the time."""

import contextlib

import pytest
from playwright.sync_api import expect

from support.stage import PlainPage, html_of, scene_of

SCENE = "createDiscs(2); setSpeed(all, 1); wait(20000);"


@pytest.fixture
def plain(browser, folder):
    with contextlib.closing(browser.new_page(has_touch=True, is_mobile=True)) as page:
        opened = PlainPage(page, folder)
        opened.show(html_of(scene_of(SCENE)))
        yield opened
        assert not opened.errors


def play(plain, state="running"):
    plain.start_listening()
    plain.page.evaluate(f"speakers.state = '{state}'")
    plain.page.locator(".play").tap()


@pytest.mark.parametrize(
    "lie",
    [
        "getOutputTimestamp = () => ({contextTime: 1 / 44100, performanceTime: performance.now()})",
        "outputLatency = 44100",
    ],
)
def test_no_clock_is_trusted_that_disagrees_with_the_sound(plain, lie):
    play(plain)
    plain.page.evaluate(f"void (speakers.context.{lie})")
    plain.listen_for(2)
    assert 1300 < plain.player("time") <= 2000


@pytest.mark.parametrize("state", ["suspended", "interrupted"])
def test_a_locked_screen_pauses_the_stage_and_play_wakes_the_sound(plain, state):
    play(plain)
    plain.listen_for(1)
    tell = "speakers.context.dispatchEvent(new Event('statechange'))"
    assert not plain.page.evaluate(f"speakers.state = '{state}', {tell}, player().isPlaying")
    plain.listen_for(1)
    expect(plain.page.locator(".play")).to_have_attribute("aria-label", "Play")
    assert 800 < plain.player("time") < 1050
    plain.page.evaluate(
        "() => { speakers.context.resume = async () => speakers.state = 'running' }"
    )
    plain.page.locator(".play").tap()
    plain.listen_for(1)
    assert 1600 < plain.player("time") < 2100
    assert plain.heard()[-2000:].any()


def test_the_playhead_waits_a_moment_for_the_sound_then_goes_on_and_never_jumps_back(plain):
    plain.start_listening()
    # A context that has not started stands still, while the page's time goes on.
    plain.page.evaluate(
        "() => { speakers.state = 'suspended'; performance.now = () => now; now = 0 }"
    )
    plain.page.locator(".play").tap()

    def time_at(now):
        plain.page.evaluate(f"speakers.pulse(now = {now})")
        return plain.player("time")

    assert [time_at(now) for now in (1000, 1600, 6600)] == [0, 0, 5000]
    plain.page.evaluate("speakers.state = 'running'")
    plain.listen_for(1)
    assert 5700 < plain.player("time") <= 6050


def test_the_silent_switch_is_told_that_this_is_music(plain):
    plain.page.evaluate("navigator.audioSession = {type: 'auto'}")
    plain.page.locator(".play").tap()
    assert plain.page.evaluate("navigator.audioSession.type") == "playback"


def test_a_finger_scrubs_and_chooses_a_loop(plain):
    screen = plain.page.context.new_cdp_session(plain.page)

    def swipe(part, *shares):
        box = plain.page.locator(part).bounding_box()
        first, *others = ([{"x": box["x"] + s * box["width"], "y": box["y"] + 9}] for s in shares)
        touches = [("Start", first), *(("Move", each) for each in others), ("End", [])]
        for kind, points in touches:
            screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})

    swipe(".track", 0.5)
    assert plain.player("time") == pytest.approx(10_000, abs=50)
    swipe(".track", 0.2, 0.4, 0.75)
    assert plain.player("time") == pytest.approx(15_000, abs=50)
    swipe(".ruler", 0.25, 0.4, 0.5)
    assert plain.player("loop") == pytest.approx({"start": 5000, "end": 10_000}, abs=50)
