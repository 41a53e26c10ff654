"""The folded table of source lines beside their SprIL."""

from spinner.base.diagnostics import count_of
from spinner.base.output import Bundle
from spinner.base.source import shorten
from spinner.base.tables import Table, show_tables
from spinner.guests.twente.sprockell.listing import Listing
from spinner.guests.twente.sprockell.writer import spell

_HEADINGS = "line", "source", "address", "SprIL", "remark"
_SUMMARY_STYLE = "cursor:pointer"
_TABLE_STYLE = "font-family:monospace;overflow-x:auto"


def show_code(listing: Listing, cycles: int) -> Bundle:
    rows, last_line = [], 0
    for address, entry in enumerate(listing.entries):
        line = entry.span.line
        source = (str(line), shorten(entry.span.line_text)) if line != last_line else ("", "")
        rows.append((*source, str(address), shorten(spell(entry.instruction)), entry.remark))
        last_line = line
    table = show_tables(Table("The source beside its SprIL", _HEADINGS, rows))
    size = count_of(len(rows), "instruction")
    summary = (
        f"SprIL: {size}, run for {count_of(cycles, 'cycle')} on {count_of(listing.cores, 'core')}"
    )
    markup = (
        f'<details><summary style="{_SUMMARY_STYLE}">{summary}</summary>'
        f'<div style="{_TABLE_STYLE}">{table["text/html"]}</div></details>'
    )
    return {"text/plain": f"{summary}\n{table['text/plain']}", "text/html": markup}
