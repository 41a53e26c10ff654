"""The stage in Firefox and in WebKit, with a sound device that takes its sound in real time."""

import shutil
from base64 import b64decode

import numpy as np
import pytest
import soundfile

from support import cli
from support.other_browsers import PROGRAMS, launch
from support.stage import HELPERS, difference

SCENE = "createDiscs(2); setReverb(send, 0.5); setSpeed(1, 1); seek(2, 1, 900); wait(1000);"


@pytest.fixture(scope="module", params=PROGRAMS)
def other_browser(request):
    if missing := [each for each in PROGRAMS[request.param] if not shutil.which(each)]:
        pytest.skip(f"the tests in {request.param} need {', '.join(missing)} on the PATH")
    with launch(request.param) as browser:
        yield browser


@pytest.fixture
def stage(other_browser, folder):
    def open_stage(source):
        assert cli("render", "-", "-o", "stage.html", stdin=source.encode()).status == 0
        other_browser.goto((folder / "stage.html").as_uri())
        other_browser.evaluate(f"({HELPERS})()")
        return other_browser

    return open_stage


def part(name):
    return f"document.querySelector('.spinner-stage').shadowRoot.querySelector('.{name}')"


def test_the_playhead_follows_the_sound_to_the_end(stage):
    browser = stage(f"{SCENE} wait(599000);")
    spy = "{ get: () => (window.wasAsked = true) && 0 }"
    browser.evaluate(f"!Object.defineProperty(AudioContext.prototype, 'outputLatency', {spy})")
    browser.click(part("play"))
    browser.wait_for("player().time > 300 && player().output.context.currentTime > 0.3")
    browser.evaluate("player().seek(599500)")
    browser.wait_for("player().time === 600000 && !player().isPlaying")
    assert browser.evaluate(f"{part('clock')}.textContent") == "10:00.0"
    assert "cannot make" not in browser.evaluate(f"{part('notes')}.textContent")
    # That question can freeze Firefox.
    assert browser.evaluate("!!window.wasAsked !== navigator.userAgent.includes('Firefox')")


def test_the_sound_is_that_of_the_wav_file(stage):
    ears = stage(SCENE).evaluate("player().render(0, 1).then(encoded)")
    ours = np.array([np.frombuffer(b64decode(ear), np.float32) for ear in ears])
    cli("render", "-", "-o", "python.wav", stdin=SCENE.encode())
    assert difference(ours, soundfile.read("python.wav")[0].T) < -28


def test_a_suspended_sound_pauses_the_stage_and_play_wakes_it(stage):
    browser = stage(f"{SCENE} wait(600000);")
    browser.click(part("play"))
    browser.wait_for("player().time > 300 && player().output.context.currentTime > 0.3")
    browser.evaluate("player().output.context.suspend()")
    browser.wait_for("!player().isPlaying")
    paused_at = browser.evaluate("player().time")
    browser.click(part("play"))
    browser.wait_for(f"player().time > {paused_at + 300}")
    browser.wait_for("player().output.context.state === 'running'")


def test_a_drag_scrubs_or_chooses_a_loop_and_selects_no_text(stage):
    browser = stage(f"{SCENE} wait(19000);")
    browser.drag(part("track"), 0.1, 0.5, 0.75)
    assert browser.evaluate("player().time") == pytest.approx(15_000, abs=50)
    for _ in range(2):  # A second drag would move the text that the first had selected.
        browser.drag(part("ruler"), 0.25, 0.4, 0.5)
        loop = browser.evaluate("player().loop")
        assert loop == pytest.approx({"start": 5000, "end": 10_000}, abs=50)
        assert browser.evaluate("`${getSelection()}`") == ""
        browser.press("l")
        browser.wait_for("!player().loop")
