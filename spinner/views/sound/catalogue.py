"""The recordings and instruments at hand, each with its length and its waveform."""

import io
from base64 import b64encode
from collections.abc import Hashable
from html import escape
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from spinner.base.diagnostics import SpinnerError
from spinner.base.disk.reads import version_of
from spinner.base.display.output import Bundle
from spinner.base.display.tables import Table, show_tables
from spinner.base.units import format_time
from spinner.spinscript.writer import UNSAFE
from spinner.timeline.sampling import Sound
from spinner.views.options import RenderContext
from spinner.views.sound.finding import SampleFinder
from spinner.views.sound.instruments import INSTRUMENT_WORDS
from spinner.views.sound.samples import Sample, recorded, synthesised

_MOST_RECORDINGS = 60
_NO_RECORDINGS = "No recordings yet. Put sound files beside the notebook, or in samples/ there."
_WIDTH, _HEIGHT = 480, 56
_COLOUR = (232, 110, 10)
_BARS = " ▁▂▃▄▅▆▇█"
_BAR_COUNT = 24


class _Row(NamedTuple):
    name: str
    length: str
    #: The highest level in each column of the picture. None if the file cannot be read.
    peaks: Sound | None
    remark: str


class _Group(NamedTuple):
    title: str
    last_heading: str
    rows: list[_Row]
    if_empty: str = ""


def version_of_catalogue(wanted: str, folder: Path) -> Hashable:
    """Return a value that changes with the recordings that `catalogue` lists."""
    found = SampleFinder(folder).recordings_like(wanted)
    return tuple(found), *map(version_of, list(found.values())[:_MOST_RECORDINGS])


def catalogue(wanted: str, context: RenderContext) -> Bundle:
    """List the samples that have `wanted` in their name, or that are in the folder of that name."""
    finder = SampleFinder(context.folder)
    found = list(finder.recordings_like(wanted).items())
    rows: list[_Row] = []
    for name, path in found[:_MOST_RECORDINGS]:
        context.progress(len(rows) / min(len(found), _MOST_RECORDINGS))
        rows.append(_recording(name, path))
    context.progress(1)
    title = "Recordings"
    if len(found) > len(rows):
        title += f" (the first {len(rows)} of {len(found):,}; %samples WORD narrows the list)"
    if_empty = f'No recording is like "{wanted}".' if wanted else _NO_RECORDINGS
    groups = [_Group(title, "file", rows, if_empty)]
    instruments = [
        _row(first, synthesised(first), ", ".join(others))
        for first, *others in INSTRUMENT_WORDS.values()
        if any(wanted.lower() in word for word in (first, *others)) and not finder.find(first)
    ]
    if instruments:
        groups.append(_Group("Synthesised instruments", "also for names with", instruments))
    return {
        "text/plain": show_tables(*map(_as_table, groups))["text/plain"],
        # The classes keep a `$` in a file's name from being typeset as mathematics.
        "text/html": f'<div class="tex2jax_ignore mathjax_ignore">{"".join(map(_as_html, groups))}'
        "</div>",
    }


def _recording(name: str, path: Path) -> _Row:
    shown = name.encode(errors="replace").decode()  # Its bytes may not be UTF-8.
    if UNSAFE.search(name) or shown != name:
        return _Row(shown, "", None, 'Rename it: a name cannot hold , ; \\ $ " or odd characters.')
    try:
        return _row(name, recorded(path), path.as_posix())
    except SpinnerError as failure:
        first = failure.diagnostics[0]
        return _Row(name, "", None, f"{first.message}. {first.hint}".replace("`", "").strip())


def _row(name: str, sample: Sample, remark: str) -> _Row:
    values = sample.values
    starts = np.arange(_WIDTH) * len(values) // _WIDTH
    peaks = np.maximum(np.maximum.reduceat(values, starts), -np.minimum.reduceat(values, starts))
    length = format_time(round(len(values) * 1000 / sample.rate))
    return _Row(f'"{name}"', length, np.minimum(peaks, 1), remark)


def _as_table(group: _Group) -> Table:
    rows = [[row.name, row.length, _bars(row.peaks), row.remark] for row in group.rows]
    return Table(group.title, _headings(group), rows, group.if_empty)


def _as_html(group: _Group) -> str:
    def line(tag: str, cells: list[str]) -> str:
        inner = "".join(f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in cells)
        return f"<tr>{inner}</tr>"

    if not group.rows:
        return f"<p>{escape(group.if_empty)}</p>"
    body = "".join(
        line("td", [escape(name), length, _picture(peaks), escape(remark)])
        for name, length, peaks, remark in group.rows
    )
    return (
        f'<p><b>{escape(group.title)}</b></p><table style="margin-left:0; table-layout:auto">'
        f"<thead>{line('th', _headings(group))}</thead><tbody>{body}</tbody></table>"
    )


def _headings(group: _Group) -> list[str]:
    return ["name", "length", "waveform", group.last_heading]


def _bars(peaks: Sound | None) -> str:
    if peaks is None:
        return ""
    heights = np.ceil(peaks.reshape(_BAR_COUNT, -1).max(axis=1).round(3) * (len(_BARS) - 1))
    return "".join(_BARS[int(height)] for height in heights)


def _picture(peaks: Sound | None) -> str:
    """It is a PNG, because Jupyter removes SVG from a notebook that is not trusted."""
    if peaks is None:
        return ""
    from_middle = np.abs(np.linspace(-1, 1, _HEIGHT))[:, None]
    is_inked = from_middle <= np.maximum(peaks, 2 / _HEIGHT)
    image, data = Image.fromarray(is_inked.astype(np.uint8)), io.BytesIO()
    image.putpalette(_COLOUR * 2)
    image.save(data, "PNG", transparency=0)
    address = f"data:image/png;base64,{b64encode(data.getvalue()).decode()}"
    return f'<img alt="waveform" width="{_WIDTH // 2}" height="{_HEIGHT // 2}" src="{address}">'
