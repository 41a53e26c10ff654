"""The folded table of source lines beside their SprIL."""

from spinner.base.diagnostics import count_of
from spinner.base.display.output import Bundle
from spinner.base.display.tables import Table, show_tables
from spinner.base.source import shorten
from spinner.guests.twente.sprockell.listing import Listing
from spinner.guests.twente.sprockell.writer import spell

_HEADINGS = "line", "source", "address", "SprIL", "remark"
_SUMMARY_STYLE = "cursor:pointer"
_TABLE_STYLE = "font-family:monospace;overflow-x:auto"


def show_code(listing: Listing, cycles: int) -> Bundle:
    table = show_tables(*(_table(listing, name) for name in listing.lists))
    size = count_of(sum(map(len, listing.lists.values())), "instruction")
    if len(listing.lists) > 1:
        size += f" in {len(listing.lists)} lists"
    summary = (
        f"SprIL: {size}, run for {count_of(cycles, 'cycle')} on {count_of(listing.cores, 'core')}"
    )
    markup = (
        f'<details><summary style="{_SUMMARY_STYLE}">{summary}</summary>'
        f'<div tabindex="0" style="{_TABLE_STYLE}">{table["text/html"]}</div></details>'
    )
    return {"text/plain": f"{summary}\n{table['text/plain']}", "text/html": markup}


def _table(listing: Listing, name: str) -> Table:
    rows, last_line = [], 0
    for address, entry in enumerate(listing.lists[name]):
        line = entry.span.line
        source = (str(line), shorten(entry.span.line_text)) if line != last_line else ("", "")
        rows.append((*source, str(address), shorten(spell(entry.instruction)), entry.remark))
        last_line = line
    return Table(_title(listing, name), _HEADINGS, rows)


def _title(listing: Listing, name: str) -> str:
    if len(listing.lists) == 1:
        return "The source beside its SprIL"
    cores = [str(core) for core, its_list in enumerate(listing.names) if its_list == name]
    return shorten(f"{name}, on {'core' if len(cores) == 1 else 'cores'} {', '.join(cores)}")
