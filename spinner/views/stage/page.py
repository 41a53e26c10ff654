"""The stage as HTML that needs nothing else: no kernel, no network, no other file."""

import html
from base64 import b64encode
from typing import BinaryIO, NamedTuple

from spinner.timeline.timeline import Timeline
from spinner.views.description import with_motion
from spinner.views.options import RenderContext, Selection
from spinner.views.stage import stage_window
from spinner.views.stage.data import Room, describe
from spinner.views.stage.pictures import still
from spinner.views.stage.script import markup, script
from spinner.views.stage.tables import as_script

_ROOM_IN_A_NOTEBOOK = Room()
_ROOM_IN_A_PAGE = Room(*(size * 5 for size in _ROOM_IN_A_NOTEBOOK))
_MOST_NOTES = 7

_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>A SPIN scene</title>
<link rel="icon" href="data:,">
<body style="margin:0; min-height:100vh; display:grid; align-content:center; background:#0d0b0a;
color:#a89c92; font-family:system-ui,sans-serif">
<main class="spinner-stage-page" style="width:100%; max-width:1400px; margin:auto">{stage}</main>
</body>
</html>
"""


class Stage(NamedTuple):
    html: str
    #: These two are for a front end that shows no HTML.
    description: str
    notes: list[str]


def build(
    timeline: Timeline,
    selection: Selection,
    context: RenderContext,
    room: Room = _ROOM_IN_A_NOTEBOOK,
) -> Stage:
    notes: list[str] = []

    def note(text: str) -> None:
        notes.append(text)
        context.note(text)

    noting = context._replace(note=note)
    window = stage_window(timeline, selection, noting)
    has_sound = bool(window.discs) and not selection.is_muted
    scene = describe(timeline, window, has_sound, room, noting)
    if len(notes) > _MOST_NOTES:  # The last ones say what could not be carried, so they stay.
        notes[3:-3] = [f"And {len(notes) - 6} more notes."]
    description = with_motion("The stage", timeline, window)
    words = {"description": description, "notes": notes}
    opening = f"openStage({as_script(scene | words)}, {as_script(markup())});"
    picture = b64encode(still(timeline, window)).decode()
    # The script hides the root's content behind a shadow tree. Where scripts are off, it shows.
    page = (
        '<div class="spinner-stage tex2jax_ignore mathjax_ignore">'
        f'<img alt="{description}" src="data:image/png;base64,{picture}">'
        "<p>This is a still picture. To play the stage, trust the notebook or allow scripts.</p>"
        + "".join(f"<p>{html.escape(text)}</p>" for text in notes)
        + f'</div><script>(() => {{\n"use strict";\n{script()}{opening}\n}})();</script>'
    )
    return Stage(page, description, notes)


def write(
    file: BinaryIO, ending: str, timeline: Timeline, selection: Selection, context: RenderContext
) -> None:
    # A page has no cells to point to, and their random ids would make equal scenes differ.
    stage = build(timeline, selection, context._replace(is_notebook=False), _ROOM_IN_A_PAGE)
    file.write(_PAGE.format(stage=stage.html).encode())
