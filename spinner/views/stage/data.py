"""What the stage's script knows of a scene, within a bound on its size.

`browser/scene.js` gives the form of it.
"""

from typing import Any, NamedTuple

import numpy as np

from spinner.base.source import shorten
from spinner.timeline.timeline import Timeline
from spinner.views.colours import disc_colour
from spinner.views.options import RenderContext, Window
from spinner.views.stage.captions import describe_captions
from spinner.views.stage.faces import describe_face
from spinner.views.stage.motion import DiscMotion
from spinner.views.stage.places import describe_places
from spinner.views.stage.soundtrack import Soundtrack
from spinner.views.stage.tables import as_script

_MOST_SECTIONS = 500


class Room(NamedTuple):
    """The bytes that each part of a scene may take."""

    discs: int = 1_600_000
    mix_setting: int = 100_000
    captions: int = 200_000
    places: int = 300_000
    faces: int = 400_000
    samples: int = 4_000_000


def describe(
    timeline: Timeline, window: Window, has_sound: bool, room: Room, context: RenderContext
) -> dict[str, Any]:
    soundtrack = Soundtrack(timeline, window, context) if has_sound else None
    with np.errstate(all="ignore"):  # Absurd speeds overflow, and are then silent.
        discs = _discs(timeline, window, soundtrack, room.discs)
    faces = {disc: timeline.faces[disc] for disc in discs if disc in timeline.faces}
    for disc, strokes in faces.items():
        discs[disc]["face"] = describe_face(strokes, room.faces // len(faces))
    for disc, described in discs.items():
        described["captions"] = describe_captions(
            timeline, disc, window, room.captions // len(discs), context
        )
    mix = soundtrack.describe_mix(room.mix_setting, room.samples) if soundtrack else None
    if any("grid" in disc for disc in discs.values()) or (soundtrack and not soundtrack.is_exact):
        context.note(
            "This scene is too dense to carry exactly, so its quickest changes are smoothed over. "
            "Choose a part of it with --from and --to, or export a .wav file."
        )
    return {
        "start": window.start,
        "end": window.end,
        "discs": [discs[disc] for disc in window.discs],
        "sections": _sections(timeline, window, context),
        "places": describe_places(timeline, window, room.places, context),
        "mix": mix,
    }


def _discs(
    timeline: Timeline, window: Window, soundtrack: Soundtrack | None, room: int
) -> dict[int, dict[str, Any]]:
    """Describe the calmest discs first, so that the busy ones get the room that those leave."""
    discs: dict[int, dict[str, Any]] = {}
    thousands = {disc: len(timeline.tracks[disc].starts) // 1000 for disc in window.discs}
    for disc in sorted(thousands, key=thousands.__getitem__):
        share = room // (len(window.discs) - len(discs))
        motion = DiscMotion(timeline, disc)
        voice = soundtrack.describe_voice(disc, motion, share * 2 // 3) if soundtrack else None
        discs[disc] = {
            "number": disc,
            "colour": disc_colour(disc),
            "voice": voice,
            **motion.describe(window, share - len(as_script(voice)), voice is not None),
        }
        room -= len(as_script(discs[disc]))
    return discs


def _sections(timeline: Timeline, window: Window, context: RenderContext) -> list[dict[str, Any]]:
    return [
        {
            "name": shorten(name),
            "start": max(start, window.start),
            "end": min(end, window.end),
            "cellId": cell_id if context.is_notebook else None,
        }
        for name, start, end, cell_id in timeline.sections
        if max(start, window.start) < min(end, window.end)
    ][:_MOST_SECTIONS]
