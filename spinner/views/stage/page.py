"""The stage as HTML that needs nothing else: no kernel, no network, no other file."""

import html
from base64 import b64encode
from pathlib import Path
from typing import BinaryIO, NamedTuple

from spinner.base.units import format_time
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Selection, Window
from spinner.views.sound.encoding import compact_mp3
from spinner.views.stage import stage_window
from spinner.views.stage.data import as_script, describe
from spinner.views.stage.pictures import still

#: Three minutes of sound, and a little for rounding, fit into 3 MB of notebook.
_SOUND_IN_A_NOTEBOOK = 185_000
_SOUND_IN_A_PAGE = 20 * 60_000

_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>A SPIN scene</title>
<link rel="icon" href="data:,">
<body style="margin:0; min-height:100vh; display:grid; align-content:center; background:#0d0b0a;
color:#a89c92; font-family:system-ui,sans-serif">
<main style="width:100%; max-width:1400px; margin:auto">{stage}</main>
</body>
</html>
"""


class Stage(NamedTuple):
    html: str
    #: For a front end that shows no HTML.
    text: str


def build(
    timeline: Timeline,
    selection: Selection,
    context: RenderContext,
    most_sound: int = _SOUND_IN_A_NOTEBOOK,
) -> Stage:
    notes: list[str] = []

    def note(text: str) -> None:
        notes.append(text)
        context.note(text)

    noting = context._replace(note=note)
    window = stage_window(timeline, selection, noting)
    scene = describe(timeline, window)
    if window.discs and not selection.is_muted:
        heard = _heard_part(window, most_sound, noting)
        sound = _data_address("audio/mpeg", compact_mp3(timeline, heard, noting))
        scene |= {"sound": sound, "soundEnd": heard.end}
    notes[6:] = [f"And {len(notes) - 6} more notes."] if len(notes) > 7 else notes[6:]
    title = f"The stage: {window.description}"
    parts = {"markup": _asset("stage.html"), "style": _asset("stage.css"), "notes": notes}
    script = f"{_asset('stage.js')}\nopenStage({as_script(scene | parts)});"
    # The script hides the root's content behind a shadow tree. Where scripts are off, it shows.
    markup = (
        '<div class="spinner-stage tex2jax_ignore mathjax_ignore">'
        f'<img alt="{title}" src="{_data_address("image/png", still(timeline, window))}">'
        "<p>This is a still picture. To play the stage, trust the notebook or allow scripts.</p>"
        + "".join(f"<p>{html.escape(text)}</p>" for text in notes)
        + f"</div><script>(() => {{\n{script}\n}})();</script>"
    )
    return Stage(markup, "\n".join([title, *notes]))


def write(
    file: BinaryIO, ending: str, timeline: Timeline, selection: Selection, context: RenderContext
) -> None:
    stage = build(timeline, selection, context, _SOUND_IN_A_PAGE)
    file.write(_PAGE.format(stage=stage.html).encode())


def _heard_part(window: Window, most: int, context: RenderContext) -> Window:
    if window.length <= most:
        return window
    end = window.start + most // 60_000 * 60_000
    context.note(
        f"Only {format_time(window.start)} to {format_time(end)} has sound, to keep this small. "
        f"Choose another part with --from {format_time(end)} and --to, or export a .wav file."
    )
    return window._replace(end=end)


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _data_address(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{b64encode(data).decode()}"
