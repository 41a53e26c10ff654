"""The statements that command a disc, for the caption under it."""

import os
from contextlib import suppress

import numpy as np

from spinner.base.source import Source, Span, shorten
from spinner.timeline.commands import DISC_VERBS
from spinner.timeline.sampling import Indices
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Window
from spinner.views.stage.tables import steps

_WIDTH = 90


def describe_captions(
    timeline: Timeline, disc: int, window: Window, room: int, context: RenderContext
) -> dict[str, object]:
    """Return from when each statement is the disc's latest. Too many are thinned evenly."""
    latest = {command.time: command.place for command in timeline.changes(disc, *DISC_VERBS)}
    times: list[float] = [-np.inf]
    places: list[Span | None] = [None]
    for time, place in latest.items():
        if place != places[-1]:
            times.append(time)
            places.append(place)

    def columns(rows: Indices) -> dict[str, object]:
        numbers: dict[Span | None, int] = {}
        values = [numbers.setdefault(places[row], len(numbers)) for row in rows]
        statements = [each and _statement(each, context) for each in numbers]
        return {"values": values, "statements": statements}

    return steps(np.array(times), window, room, columns)[0]


def _statement(place: Span, context: RenderContext) -> tuple[str, str, int, dict[str, str] | None]:
    source = place.source
    end = place.end + source.text.startswith(";", place.end)
    text = shorten(source.text[place.start : end], _WIDTH)
    return text, source.short_name, place.line, _home(source, context)


def _home(source: Source, context: RenderContext) -> dict[str, str] | None:
    """Return where a click on a caption leads: to a notebook's cell, or to a file that it reads."""
    if not context.is_notebook:
        return None
    if source.cell_id:
        return {"cellId": source.cell_id}
    if source.path:
        # The folder may be gone, or on another of Windows' drives.
        with suppress(OSError, ValueError):
            return {"file": os.path.relpath(source.path, context.folder).replace(os.sep, "/")}
    return None
