"""Stages on a plain page, and what they sound like."""

import json
from base64 import b64decode
from pathlib import Path

import numpy as np
import soundfile

from spinner.timeline.timeline import Section
from spinner.views.options import RenderContext, select
from spinner.views.stage.page import build
from support import timeline_of

RATE = 44_100

_PAGE = """<!DOCTYPE html><meta charset="utf-8">
<div class="jp-Notebook"><div class="jp-Cell" id="cell" tabindex="-1"></div></div>
<div class="spinner-stage-host" id="panel"></div><input id="elsewhere">
<script>
const parsed = (html) => document.createRange().createContextualFragment(html);
const events = [];
for (const name of ["places", "reveal", "leave"]) {
  document.addEventListener(`spinner-stage-${name}`, ({ detail }) => events.push([name, detail]));
}
</script>"""

HELPERS = """() => {
window.player = (order = 0) => document.querySelectorAll(".spinner-stage")[order].spinnerStage;
window.encoded = (ears) => Promise.all(ears.map((ear) => new Promise((done) => {
  const reader = new FileReader();
  reader.onload = () => done(reader.result.split(",")[1]);
  reader.readAsDataURL(new Blob([ear]));
})));
}"""

_SPEAKERS = Path(__file__).with_name("speakers.js").read_text()


def scene_of(source, sections=(), faces=None):
    """Return the timeline of a program that stands in the cell `c1`."""
    timeline = timeline_of(source)
    places = [command.place for command in timeline.commands[-1:]]
    for place in places or timeline.activity[0].places:
        place.source.cell_id = "c1"
    timeline.sections = [Section(*section) for section in sections]
    timeline.faces = faces or {}
    return timeline


def html_of(timeline, **options):
    selection = select([], {f"--{name.strip('_')}": text for name, text in options.items()})
    return build(timeline, selection, RenderContext(is_notebook=True)).html


def data_of(html):
    """Return the scene as the stage's script gets it."""
    return json.JSONDecoder().raw_decode(html.rpartition("\nopenStage(")[2])[0]


def write_tone(name, hertz, seconds=1.0, rate=RATE):
    times = np.arange(round(seconds * rate)) / rate
    soundfile.write(name, 0.5 * np.sin(2 * np.pi * hertz * times), rate)


def pitch_of(sound):
    spectrum = np.abs(np.fft.rfft(sound * np.hanning(len(sound)), 4 * RATE))
    return spectrum.argmax() / 4


def levels_of(sound, frames=441):
    return np.sqrt((sound[: len(sound) // frames * frames].reshape(-1, frames) ** 2).mean(axis=1))


def difference(ours, reference):
    """In decibels. The waves agree only if pitch, level and timing all do, to the frame."""
    inner = np.s_[:, 200 : reference.shape[1] - 200]
    return 10 * np.log10(((ours[inner] - reference[inner]) ** 2).sum() / (reference**2).sum())


def sharpest_bend(sound):
    """A click is a far sharper bend than any of a low tone."""
    return np.abs(np.diff(sound, 2)).max()


class Ear:
    """Listens to the first stage of a page."""

    def __init__(self, page):
        self.page = page
        page.evaluate(HELPERS)

    def player(self, expression, order=0):
        return self.page.evaluate(f"player({order}).{expression}")

    def render(self, time, seconds):
        """Return both ears of the synthesiser's sound, made offline."""
        ears = self.page.evaluate(f"player().render({time}, {seconds}).then(encoded)")
        return np.array([np.frombuffer(b64decode(ear), np.float32) for ear in ears])

    def start_listening(self):
        """From here on, the sound goes on only while it is listened to."""
        connect = f"{_SPEAKERS}; window.speakers = await connectOfflineSpeakers(player());"
        self.page.evaluate(f"async () => {{ {connect} }}")

    def listen_for(self, seconds):
        self.page.evaluate(f"speakers.listen({seconds})")

    def listen_until_sound(self):
        while not self.page.evaluate("speakers.heard.at(-1)?.some(Boolean)"):
            assert self.page.evaluate("speakers.context.currentTime") < 1
            self.listen_for(0.01)

    def heard(self):
        """Return the left ear of what went to the speakers, from its first sound on."""
        ear = self.page.evaluate("encoded([new Blob(speakers.heard)])")[0]
        return np.trim_zeros(np.frombuffer(b64decode(ear), np.float32), "f")


class PlainPage(Ear):
    """A page with a notebook's cell and a panel, into which stages are put as Jupyter puts them."""

    def __init__(self, page, folder):
        self.errors = []
        page.on("pageerror", lambda error: self.errors.append(error))
        (folder / "plain.html").write_text(_PAGE)
        page.goto((folder / "plain.html").as_uri())
        super().__init__(page)

    def start_listening(self):
        super().start_listening()
        self.page.evaluate("() => { performance.now = () => speakers.context.currentTime * 1000 }")

    def show(self, html, host="cell"):
        put = "([html, id]) => document.getElementById(id).replaceChildren(parsed(html))"
        self.page.evaluate(put, [html, host])

    def events(self, name):
        return [detail for kind, detail in self.page.evaluate("events") if kind == name]
