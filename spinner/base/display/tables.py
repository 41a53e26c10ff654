"""Tables as outputs: HTML for a notebook, and aligned text for a console."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from spinner.base.display.output import Bundle

_MOST_ROWS = 500
_CELL_STYLE = 'style="text-align:left"'


class Table(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    #: Stands in for a table without rows.
    if_empty: str = ""
    #: Stands below the rows.
    footnote: str = ""


def show_tables(*tables: Table) -> Bundle:
    texts, markups = [], []
    for table in tables:
        if not table.rows:
            texts.append(table.if_empty)
            markups.append(f"<p>{escape(table.if_empty)}</p>")
            continue
        title, rows = table.title, _trimmed(table)
        if len(table.rows) > _MOST_ROWS:
            title += f" (the first {_MOST_ROWS} of {len(table.rows):,})"
        texts.append(f"{title}\n{_as_text(rows)}")
        markups.append(f"<p><b>{escape(title)}</b></p>{_as_html(rows)}")
        if table.footnote:
            texts[-1] += f"\n{table.footnote}"
            markups.append(f"<p>{escape(table.footnote)}</p>")
    # The classes keep a `$` in the user's text from being typeset as mathematics.
    markup = f'<div class="tex2jax_ignore mathjax_ignore">{"".join(markups)}</div>'
    return {"text/plain": "\n\n".join(texts), "text/html": markup}


def _trimmed(table: Table) -> list[tuple[str, ...]]:
    """Return the headings and the rows to show, without the columns that are empty."""
    columns = zip(table.headings, *table.rows[:_MOST_ROWS], strict=True)
    return list(zip(*(column for column in columns if any(column[1:])), strict=True))


def _as_text(rows: list[tuple[str, ...]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _as_html(rows: list[tuple[str, ...]]) -> str:
    def line(row: tuple[str, ...], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag} {_CELL_STYLE}>{escape(text)}</{tag}>' for text in row)}</tr>"

    head, body = line(rows[0], "th"), "".join(line(row, "td") for row in rows[1:])
    return f'<table style="margin-left:0"><thead>{head}</thead><tbody>{body}</tbody></table>'
