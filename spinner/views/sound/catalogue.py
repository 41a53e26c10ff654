"""The recordings and instruments at hand, each with its length and its waveform."""

from collections.abc import Hashable
from html import escape
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.disk.reads import version_of
from spinner.base.display.output import Bundle
from spinner.base.display.tables import Table, show_tables
from spinner.base.units import format_time
from spinner.spinscript.writer import UNSAFE
from spinner.views.options import RenderContext
from spinner.views.sound.finding import SampleFinder
from spinner.views.sound.instruments import INSTRUMENT_WORDS, STROKE_WORDS, STROKES
from spinner.views.sound.samples import Sample, recorded, synthesised
from spinner.views.sound.waveform import Waveform

_MOST_RECORDINGS = 60
_NO_RECORDINGS = "No recordings yet. Put sound files beside the notebook, or in samples/ there."


class _Row(NamedTuple):
    name: str
    length: str
    #: None if the file cannot be read.
    waveform: Waveform | None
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
    tunes = {first: others for first, *others in INSTRUMENT_WORDS.values()}
    strokes = {name: STROKE_WORDS.get(name, ()) for name in STROKES}
    for title, words in ("Synthesised instruments", tunes), ("Single notes and drums", strokes):
        rows = [
            _row(name, synthesised(name), ", ".join(others))
            for name, others in words.items()
            if any(wanted.lower() in word.lower() for word in (name, *others))
            and not finder.find(name)
        ]
        if rows:
            groups.append(_Group(title, "also for names with", rows))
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
    return _Row(f'"{name}"', format_time(round(sample.milliseconds)), Waveform(sample), remark)


def _as_table(group: _Group) -> Table:
    rows = [
        [name, length, waveform.as_text() if waveform else "", remark]
        for name, length, waveform, remark in group.rows
    ]
    return Table(group.title, _headings(group), rows, group.if_empty)


def _as_html(group: _Group) -> str:
    def line(tag: str, cells: list[str]) -> str:
        inner = "".join(f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in cells)
        return f"<tr>{inner}</tr>"

    if not group.rows:
        return f"<p>{escape(group.if_empty)}</p>"
    body = "".join(
        line("td", [escape(name), length, waveform.as_html() if waveform else "", escape(remark)])
        for name, length, waveform, remark in group.rows
    )
    return (
        f'<p><b>{escape(group.title)}</b></p><table style="margin-left:0; table-layout:auto">'
        f"<thead>{line('th', _headings(group))}</thead><tbody>{body}</tbody></table>"
    )


def _headings(group: _Group) -> list[str]:
    return ["name", "length", "waveform", group.last_heading]
