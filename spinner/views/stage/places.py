"""When some branch stands at each place in the notebook's cells, so that it can be lit up."""

from collections import defaultdict

import numpy as np

from spinner.base.source import Span
from spinner.base.units import format_time
from spinner.timeline.commands import MOST_ACTIVITY, Branch
from spinner.timeline.sampling import Indices
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Window
from spinner.views.stage.tables import differences, fits

_SMALLEST_PLACE_BYTES = 32


def describe_places(
    timeline: Timeline, window: Window, room: int, context: RenderContext
) -> dict[str, object]:
    """Return each place with the times at which it lights up and goes dark, in turn."""
    end = window.end
    is_cut_short = len(timeline.activity) >= MOST_ACTIVITY and timeline.activity[-1].time < end
    if is_cut_short:
        end = timeline.activity[-1].time
    stays = _stays(timeline, window.start, end)
    if len(stays) > (most := room // (2 * _SMALLEST_PLACE_BYTES)):
        stays = dict(sorted(stays.items(), key=lambda item: item[1][0, 0]))
        end, is_cut_short = int(list(stays.values())[most][0, 0]), True
        stays = dict(list(stays.items())[:most])
    if stays and is_cut_short:
        until = format_time(end)
        context.note(f"The code lights up only until {until}, because so much of it runs.")
    cell_ids = dict.fromkeys(place.source.cell_id for place in stays)
    cells = {cell_id: number for number, cell_id in enumerate(cell_ids)}
    grain = 1
    while True:
        spans = [
            [cells[place.source.cell_id], place.start, place.end, *_switches(times, grain)]
            for place, times in stays.items()
        ]
        if fits(spans, room) or grain > window.end:
            break
        grain *= 4
    if grain > 1:
        context.note(f"This scene is very dense, so its code lights up in steps of {grain} ms.")
    return {"cells": list(cells) if context.is_notebook else [], "grain": grain, "spans": spans}


def _stays(timeline: Timeline, start: int, end: int) -> dict[Span, Indices]:
    """Return, by place, a row of arrival and departure for each stay of a branch there."""
    by_places: dict[tuple[Span, ...], list[tuple[int, int]]] = defaultdict(list)
    departures: dict[Branch, int] = {}
    for time, branch, _, places in reversed(timeline.activity):
        arrival, departure = max(time, start), min(departures.get(branch, timeline.end), end)
        departures[branch] = time
        if arrival < departure:
            by_places[places].append((arrival, departure))
    stays: dict[Span, list[tuple[int, int]]] = defaultdict(list)
    for places, times in by_places.items():
        for place in dict.fromkeys(places):
            if place.source.cell_id is not None and not place.source.is_outdated:
                stays[place] += times
    return {place: np.array(sorted(times)) for place, times in stays.items()}


def _switches(stays: Indices, grain: int) -> list[int]:
    """Join the stays that touch, after widening each to whole grains."""
    arrivals = stays[:, 0] // grain
    departures = np.maximum.accumulate(-(-stays[:, 1] // grain))
    is_apart = arrivals[1:] > departures[:-1]
    on, off = arrivals[np.append(True, is_apart)], departures[np.append(is_apart, True)]
    return differences(np.column_stack([on, off]).ravel())
