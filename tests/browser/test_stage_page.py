"""The stage without a kernel."""

import contextlib
import re
import subprocess

import pytest
from playwright.sync_api import expect

from support import cli
from support.lab import write_notebook

SCENE = (
    "setup();\nseek(1, 2, 8000);\nsetSpeed(2, -0.5);\nwait(4000);\nseek(1, 0, 4000); wait(26000);"
)


@pytest.fixture
def stage(page, folder):
    def open_stage(source=SCENE, *options):
        assert cli("render", "-", "-o", "stage.html", *options, stdin=source.encode()).status == 0
        page.goto((folder / "stage.html").as_uri())
        return page

    return open_stage


def test_scrubbing_shows_angle_speed_and_source_line(stage):
    page = stage()
    page.locator(".scrub").fill("1000")
    expect(page.locator(".wheel").nth(0)).to_have_attribute("style", re.compile(r"rotate\(90deg"))
    expect(page.locator(".speed").nth(1)).to_have_text("−0.50 rev/s")
    expect(page.locator(".source").first).to_have_text("seek(1, 2, 8000);")
    page.locator(".scrub").fill("4000")
    expect(page.locator(".where").first).to_have_text("<stdin>:5")


def test_the_keyboard_steps_plays_loops_and_changes_the_rate(stage):
    page = stage(SCENE, "--from", "2s")
    page.locator(".stage").focus()
    for key, clock in [
        ("ArrowRight", "0:03.0"),
        ("Shift+ArrowRight", "0:13.0"),
        ("End", "0:30.0"),
        ("Home", "0:02.0"),
    ]:
        page.keyboard.press(key)
        expect(page.locator(".clock")).to_have_text(clock)
    for key in "ArrowUp", "End", "ArrowLeft", " ":
        page.keyboard.press(key)
    assert page.locator(".spinner-stage").evaluate("root => root.spinnerStage.rate") == 2
    expect(page.locator(".clock")).to_have_text("0:30.0")
    expect(page.locator(".play")).to_have_attribute("aria-label", "Play")
    for key in "l", "ArrowLeft", " ":
        page.keyboard.press(key)
    expect(page.locator(".clock")).to_have_text(re.compile("^0:0"))


def test_the_keys_work_before_any_click(stage):
    page = stage()
    page.keyboard.press(" ")
    expect(page.locator(".play")).to_have_attribute("aria-label", "Pause")


@pytest.fixture
def phone(browser, folder):
    """Return an exported page with long captions and names, on a touch screen."""
    first = "// A first part, whose name is far longer than its time\nsetup(); wait(1000);"
    move = "seek(all, getPosition(1) + 0.5 * getSpeed(2) - 1000 / 3, 1000 + 2000 + 3000);"
    write_notebook(folder / "scene.ipynb", [first, f"{move} wait(600000);"])
    assert cli("render", "scene.ipynb", "-o", "stage.html").status == 0
    with contextlib.closing(browser.new_page(has_touch=True, is_mobile=True)) as page:
        page.clock.install()
        page.goto((folder / "stage.html").as_uri())
        yield page


@pytest.mark.parametrize("width", [320, 390])
def test_on_a_phone_all_text_can_be_read_and_the_buttons_keep_one_row(phone, width):
    phone.set_viewport_size({"width": width, "height": 800})
    name = phone.locator(".current-name")
    expect(name).to_be_visible()
    expect(name).to_have_text("A first part, whose name is far longer than its time")
    height = phone.locator(".stage").bounding_box()["height"]
    phone.get_by_label("Next moment").tap()
    expect(phone.locator(".source").first).to_contain_text("3000);")
    cut_off = phone.locator(".current-name, .reading, .caption, .caption *").evaluate_all(
        "all => all.filter(e => e.scrollWidth > e.clientWidth || e.scrollHeight > e.clientHeight)"
    )
    assert not cut_off
    assert phone.locator(".controls").bounding_box()["height"] < 45
    assert phone.locator(".stage").bounding_box()["height"] == height


def test_a_finger_plays_pauses_and_leaves_the_full_screen(phone):
    phone.get_by_label("Full screen").tap()
    expect(phone.locator(".strip")).to_be_hidden()
    phone.clock.pause_at(phone.evaluate("Date.now()") / 1000 + 60)
    expect(phone.locator(".controls")).to_have_css("opacity", "0")
    phone.touchscreen.tap(100, 100)
    expect(phone.locator(".controls")).to_have_css("opacity", "1")
    for label in "Play", "Pause", "Leave full screen":
        phone.get_by_label(label, exact=True).tap()
    expect(phone.locator(".strip")).to_be_visible()


def test_text_stays_text_and_the_network_is_not_asked(stage, page):
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url.partition(":")[0]))
    page.on("pageerror", lambda error: errors.append(error))
    line = 'setFile(1, "</script><!--<b id=x>{0}");'
    stage(f"setup(); setSpeed(1, 1);\n{line}\nwait(500);")
    expect(page.locator(".source").first).to_have_text(line)
    expect(page.locator(".notes")).to_contain_text("</script><!--<b id=x>{0}")
    assert (page.locator("#x").count(), errors) == (0, [])
    assert set(requests) <= {"file", "data"}


def test_a_dense_scene_plays_from_a_grid(stage):
    loop = "for (double i := 1; i <= 40000; i++) { seek(1, i / 8000, 1); wait(1); }"
    page = stage(f"setup(); {loop}", "--mute")
    page.locator(".scrub").fill("10000")
    style = page.locator(".wheel").first.evaluate("wheel => wheel.style.transform")
    assert float(style[7:-4]) == pytest.approx(90, abs=0.5)
    expect(page.locator(".mute")).to_be_hidden()


def test_a_still_picture_shows_where_scripts_are_off(browser, stage, folder):
    stage()
    page = browser.new_page(java_script_enabled=False)
    page.goto((folder / "stage.html").as_uri())
    expect(page.locator("img")).to_be_visible()


def test_two_stages_and_highlighting_survive_an_html_export(page, folder):
    pytest.importorskip("nbconvert", reason="this test needs the `lab` extra")
    write_notebook(folder / "scene.ipynb", [SCENE, "%play --to 2s", "%play --discs 1,2 --mute"])
    convert = ["jupyter", "nbconvert", "--execute", "--to", "html", "--template", "basic"]
    subprocess.run([*convert, "scene.ipynb"], check=True, capture_output=True)
    page.goto((folder / "scene.html").as_uri())
    expect(page.locator(".wheel")).to_have_count(8)
    expect(page.locator(".highlight .nb").first).to_have_text("setup")
