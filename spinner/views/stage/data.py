"""What the stage's script knows of a scene, within a bound on its size."""

import json
from bisect import bisect_right
from collections.abc import Sequence
from typing import Any

import numpy as np

from spinner.base.source import Span, shorten
from spinner.timeline.commands import DISC_VERBS, Command
from spinner.timeline.slide import Piece, SlidMotion
from spinner.timeline.timeline import Timeline
from spinner.views.colours import disc_colour
from spinner.views.options import Window
from spinner.views.stage.faces import describe_face

#: With 2.4 MB of sound, three minutes stay under 3 MB. A longer scene gets more, up to a point.
_MOTION_BYTES = 300_000
_CUE_BYTES = 120_000
_FACE_BYTES = 400_000
_MOST_SCALE = 10
_SMALLEST_PIECE = 8
_GRID_POINT_BYTES = 14
#: The stage cannot show the angle of a larger position anyway.
_FARTHEST = 1e8


def describe(timeline: Timeline, window: Window) -> dict[str, Any]:
    scale = min(max(window.length / 180_000, 1), _MOST_SCALE) / max(len(window.discs), 1)
    discs: list[dict[str, Any]] = [
        {
            "number": disc,
            "colour": disc_colour(disc),
            **_motion(SlidMotion(timeline, disc), window, int(_MOTION_BYTES * scale)),
            **_cues(timeline.changes(disc, *DISC_VERBS), window, int(_CUE_BYTES * scale)),
        }
        for disc in window.discs
    ]
    faced = [disc for disc in discs if disc["number"] in timeline.faces]
    for disc in faced:
        disc["face"] = describe_face(timeline.faces[disc["number"]], _FACE_BYTES // len(faced))
    return {"start": window.start, "end": window.end, "discs": discs}


def as_script(value: object) -> str:
    """Return JSON that can stand in a script element, whatever text it holds."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def _motion(motion: SlidMotion, window: Window, room: int) -> dict[str, Any]:
    """Return the exact pieces if they fit, else positions on an even grid."""
    starts = [piece.start for piece in motion.pieces]
    first, last = (bisect_right(starts, time) for time in (window.start, window.end))
    pieces = motion.pieces[first - 1 : last]
    if len(pieces) * _SMALLEST_PIECE <= room and np.isfinite(pieces).all():
        exact = list(map(_compact, pieces))
        if len(as_script(exact)) <= room:
            return {"pieces": exact}
    positions, _ = motion.at(np.linspace(window.start, window.end, room // _GRID_POINT_BYTES))
    return {"grid": np.clip(np.nan_to_num(positions), -_FARTHEST, _FARTHEST).round(3).tolist()}


def _compact(piece: Piece) -> list[float]:
    numbers = [float(f"{number:.11g}") for number in (piece if piece.fading else piece[:4])]
    while len(numbers) > 2 and not numbers[-1]:
        numbers.pop()
    return [
        int(number) if number.is_integer() and abs(number) < 1e15 else number for number in numbers
    ]


def _cues(commands: Sequence[Command], window: Window, room: int) -> dict[str, Any]:
    """Return the source lines that command a disc, and from when. Too many are thinned evenly."""
    times = [command.time for command in commands]
    first, last = (bisect_right(times, time) for time in (window.start, window.end))
    latest = list({each.time: each for each in commands[max(first - 1, 0) : last]}.values())
    stride = 1
    while True:
        lines: dict[tuple[str, ...], int] = {}
        cues: list[tuple[int, int]] = []
        by_place = {place: _line(place) for place in {each.place for each in latest[::stride]}}
        for command in latest[::stride]:
            index = lines.setdefault(by_place[command.place], len(lines))
            if not cues or cues[-1][1] != index:
                cues.append((command.time, index))
        described = {"lines": list(lines), "cues": cues}
        size = len(as_script(described))
        if size <= room or stride >= len(latest):
            return described
        stride *= max(2, size // room)


def _line(place: Span) -> tuple[str, ...]:
    """Return where a command stands, its line, and that line from the command on if it differs."""
    line, column = place.source.locate(place.start)
    text = place.source.line_text(line)
    forms = dict.fromkeys([shorten(text, 90), shorten(text[column - 1 : column + 200], 90)])
    return f"{place.source.short_name}:{line}", *forms
