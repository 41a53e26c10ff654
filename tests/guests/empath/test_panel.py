"""The live pet, through its widgets."""

import asyncio
import base64
import html
import re
from concurrent.futures import ThreadPoolExecutor, wait

import ipywidgets
import pytest

from spinner.base.display.widgets import WIDGET_VIEW
from spinner.guests.empath.views import panel

# ipywidgets 7 keeps them in another place.
open_widgets = vars(ipywidgets.widgets.widget).get(
    "_instances", vars(ipywidgets.Widget).get("widgets")
)

CAT = """
entity Cat label "<Tom>" {
    range [0:9] hunger = 2;
    string dreamt;
    function void onClockTick() { hunger++; }
    event label "feed it" feed(int bites) { hunger -= bites; output("yum"); hunger += 0 / bites; }
    event hang() { hunger = 9; while (true) {} }
    state Awake label "wide awake", Asleep, Gone;
    transition Awake to Asleep if (hunger <= 1), * to Gone if (hunger@max);
    Asleep label "asleep" {
        event dream(string about, boolean sweet, float depth) { dreamt = about; }
    }
}"""


class Shown:
    def __init__(self, answer):
        self.root = open_widgets[answer.displays[0][WIDGET_VIEW]["model_id"]]

    def all(self, kind, widget=None):
        widget = widget or self.root
        inside = [
            each for child in getattr(widget, "children", ()) for each in self.all(kind, child)
        ]
        return [widget, *inside] if isinstance(widget, kind) else inside

    def named(self, description):
        found = self.all(ipywidgets.Widget)
        return next(each for each in found if getattr(each, "description", "") == description)

    def click(self, *descriptions):
        for description in descriptions:
            self.named(description).click()

    @property
    def text(self):
        markup = "\n".join(each.value for each in self.all(ipywidgets.HTML))
        return html.unescape(re.sub(r"(?s)<style>.*</style>|<[^>]*>", "", markup))

    @property
    def pictures(self):
        texts = "".join(each.value for each in self.all(ipywidgets.HTML))
        return [base64.b64decode(png) for png in re.findall('base64,([^"]*)', texts)]


@pytest.fixture
def cat(notebook):
    return Shown(notebook.ok("%%empath" + CAT, "cat"))


async def until(is_so):
    async with asyncio.timeout(120):
        while not is_so():
            await asyncio.sleep(0.001)


def test_the_panel_follows_the_path(cat):
    def buttons():
        return [each.description for each in cat.all(ipywidgets.Button)]

    assert "<Tom> › wide awake" in cat.text and 'dreamt = ""' in cat.text
    assert buttons() == ["Tick", "Run", "Reset", "feed it", "hang"]
    (bar,), first = cat.all(ipywidgets.IntProgress), cat.pictures
    cat.named("bites").value = 2
    cat.click("feed it")
    assert (bar.min, bar.value, bar.max) == (0, 0, 9) and '0 output "yum"' in cat.text
    cat.click("Tick")
    assert "<Tom> › asleep clock at 1" in cat.text and buttons()[-1] == "dream"
    assert all(old != new for old, new in zip(first, cat.pictures, strict=True))
    cat.click("Reset")
    assert "wide awake clock at 0" in cat.text and "yum" not in cat.text
    assert cat.pictures == first


@pytest.mark.parametrize("about", ["", "fat mice; // $x", 'a "rat"', "Jerry's <b>tail</b>"])
def test_the_options_that_it_shows_replay_its_life(cat, notebook, about):
    cat.click("feed it", "feed it", "Tick")
    cat.named("about").value, cat.named("depth").value = about, 1e-7
    cat.click("dream")
    assert "--ticks 2 " in cat.text
    cat.click("Tick")
    (header,) = re.findall("%%empath.*", cat.text)
    trace, ending = notebook.ok(header + CAT).out.split("paused at 2\n")
    assert trace.strip() in cat.text and f"dream:{about}:false:0.0000001" in trace
    assert ending.splitlines()[-1].removeprefix("Cat.") in cat.text


@pytest.mark.parametrize("about", ["12:30", '"it\'s"'])
def test_a_text_that_no_option_could_hold_is_refused(cat, about):
    cat.click("feed it", "feed it", "Tick")
    cat.named("about").value = about
    cat.click("dream")
    assert "could not replay" in cat.text and "1 event" not in cat.text


def test_a_click_that_fails_changes_nothing(notebook):
    notebook.ok("%limit steps 100")
    cat = Shown(notebook.ok("%%empath" + CAT))
    before = cat.text
    cat.named("bites").value = 0
    for event, code in ("feed it", "E504"), ("hang", "E506"):
        cat.click(event)
        problem = re.search(
            rf"(?s){re.escape(notebook.name(2))}:[\d:]+ error\[{code}.*Cat/Awake", cat.text
        )[0]
        assert cat.text.replace(problem, "") == before
    cat.click("Tick")
    assert "error" not in cat.text and "clock at 1" in cat.text


def test_run_goes_on_until_it_is_paused_or_the_pet_is_finished(cat, monkeypatch):
    monkeypatch.setattr(panel, "SECONDS_PER_TICK", 0)

    async def story():
        cat.click("Run", "Pause")
        await asyncio.sleep(0.02)
        assert "clock at 1" in cat.text
        cat.click("Run")
        await until(lambda: "finished at 7" in cat.text)

    asyncio.run(story())
    enabled = [each.description for each in cat.all(ipywidgets.Button) if not each.disabled]
    assert enabled == ["Reset"]


def test_a_pet_that_nobody_attends_pauses(cat, monkeypatch):
    monkeypatch.setattr(panel, "SECONDS_PER_TICK", 0)
    monkeypatch.setattr(panel, "MOST_TICKS_UNATTENDED", 3)

    async def story():
        cat.click("Run")
        await until(lambda: "Paused after 3 ticks" in cat.text)

    asyncio.run(story())
    assert "clock at 3" in cat.text and cat.named("Run")


def test_a_replaced_panel_stops_and_leaves_no_widget_open(notebook, monkeypatch):
    monkeypatch.setattr(panel, "SECONDS_PER_TICK", 0)
    before = set(open_widgets)
    cat = Shown(notebook.ok("%%empath" + CAT, "cat"))

    async def story():
        cat.click("feed it", "feed it", "Tick", "Reset", "Run")
        notebook.ok("print(1);", "cat")
        await asyncio.sleep(0.1)

    asyncio.run(story())
    assert "clock at 1" in cat.text
    assert set(open_widgets) <= before


def test_a_pet_leaves_the_scene_alone_and_a_still_picture_behind(notebook):
    notebook.ok("setup(); wait(5);")
    before = notebook.script()
    answer = notebook.ok("%%empath" + CAT)
    assert len(answer.pictures) == 1 and "A state diagram, in Cat/Awake" in answer.shown
    assert notebook.script() == before


def test_options_give_the_trace_and_still_pictures_the_same_each_time(notebook, run):
    first, second = (notebook.ok("%%empath --event 1:feed:3" + CAT) for _ in range(2))
    assert first.out == run(CAT, "--event", "1:feed:3").out
    assert len(first.pictures) == len(first.displays) == 2 and first.displays == second.displays


def test_a_start_that_fails_fails_the_cell(notebook):
    cell = "%%empath\nentity E { int n; function void onEntry() { n /= n; } }"
    assert notebook.fails(cell).startswith(f"{notebook.name(1)}:2:50: error[E504]")


def test_an_interrupt_stops_a_click_and_a_cell_on_a_real_kernel(kernel):
    def interrupt_when_busy(request):
        messages = kernel.messages(request)
        next(messages)
        with ThreadPoolExecutor() as pool:
            rest = pool.submit(list, messages)
            while wait([rest], timeout=0.3).not_done:  # One may come before the request has begun.
                kernel.manager.interrupt_kernel()
        return str(rest.result())

    kernel.ok("%limit steps 1e15")
    opened = [c for kind, c in kernel.ok("%%empath" + CAT).messages if kind == "comm_open"]
    (hang,) = [c["comm_id"] for c in opened if c["data"]["state"].get("description") == "hang"]
    click = {"comm_id": hang, "data": {"method": "custom", "content": {"event": "click"}}}
    assert "Interrupted" in interrupt_when_busy(kernel.send("comm_msg", click))
    cell = kernel.start("%%empath --every 5 --event 1:hang" + CAT)
    assert "KeyboardInterrupt" in interrupt_when_busy(cell)
    kernel.client.get_shell_msg(timeout=120)
    assert kernel.ok("getTime()").value == "0"
