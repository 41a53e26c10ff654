"""Reads the tables and curves of the magics that look inside a scene."""

import re
from html import unescape
from unittest import mock

from spinner.magics import plotting
from support.notebooks import NotebookWithPage

_TRACE = ("time", "branch", "place", "what", "note")


def tables_of(display):
    """Return each table as a list of rows, and each row as a dictionary by heading."""
    tables = []
    for table in re.findall("<table.*?</table>", display["text/html"]):
        head, *rows = (
            [unescape(text) for text in re.findall("<t[dh] .*?>(.*?)</t[dh]>", row)]
            for row in re.findall("<tr>.*?</tr>", table)
        )
        tables.append([dict(zip(head, row, strict=True)) for row in rows])
    return tables


def rows_of(answer, index=0):
    """Return the rows of one of a cell's traces."""
    display = [each for each in answer.displays if "text/html" in each][index]
    return [tuple(row.get(x, "") for x in _TRACE) for table in tables_of(display) for row in table]


def traced(code, words=""):
    """Return what happened in a program, with the notes."""
    return [row[3:] for row in rows_of(NotebookWithPage().ok(f"{code}\n%trace {words}"))]


def state_of(answer):
    """Return the globals by name, and the rows of the branches, that `%vars` shows."""
    rows = [row for table in tables_of(answer.displays[0]) for row in table]
    values = {row["name"]: row["value"] for row in rows if "name" in row}
    return values, [row for row in rows if "branch" in row]


def curves_of(notebook, line):
    """Return the points of each panel's curves, by label, with None for a gap."""
    with mock.patch.object(plotting, "plot", return_value={"text/plain": ""}) as plot:
        notebook.ok(line)
    return [
        {
            label: [(t, None if v != v else v) for t, v in points]
            for label, points in x.series.items()
        }
        for x in plot.call_args.args[0].curves.values()
    ]
