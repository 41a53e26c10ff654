"""The statements that command a disc, for the caption under it."""

import numpy as np

from spinner.base.source import Span, shorten
from spinner.timeline.commands import DISC_VERBS
from spinner.timeline.sampling import Indices
from spinner.timeline.timeline import Timeline
from spinner.views.options import Window
from spinner.views.stage.tables import steps

_WIDTH = 90


def describe_captions(
    timeline: Timeline, disc: int, window: Window, room: int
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
        return {"values": values, "statements": [each and _statement(each) for each in numbers]}

    return steps(np.array(times), window, room, columns)[0]


def _statement(place: Span) -> tuple[str, str, int, str | None]:
    source = place.source
    end = place.end + source.text.startswith(";", place.end)
    text = shorten(source.text[place.start : end], _WIDTH)
    return text, source.short_name, place.line, source.cell_id
