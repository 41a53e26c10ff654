"""Reads the code cells of a notebook file, in any of its formats."""

from typing import Any

import nbformat
import nbformat.reader

from spinner.base.diagnostics import error
from spinner.base.source import Source
from spinner.scene.page_cell import Entry, Written, entries_of


def read_notebook(file: Source) -> list[Entry]:
    try:
        notebook = nbformat.reader.reads(file.text)
        language = _language(notebook.get("metadata", {}))
        if notebook.nbformat != 4:
            notebook = nbformat.convert(notebook, 4)
        cells = [
            Written(str(number), cell.cell_type, "".join(cell.get("source", "")), _tags(cell))
            for number, cell in enumerate(notebook.cells)
        ]
    except Exception:  # nbformat passes on whatever a damaged file makes it stumble over.
        raise error("E601", f"`{file.name}` is damaged, or is not a notebook") from None
    if language != "spinner":
        hint = "Open it in Jupyter, choose the SPINNER kernel, and save it."
        raise error("E601", f"`{file.name}` is a {language} notebook, not a SPINNER one", hint=hint)
    return list(entries_of(cells, f"{file.name}, "))


def _tags(cell: Any) -> tuple[str, ...]:
    tags = cell.get("metadata", {}).get("tags")
    return tuple(map(str, tags)) if isinstance(tags, list) else ()


def _language(metadata: Any) -> str:
    """Trust the chosen kernel most: `language_info` is left over from whichever ran last."""
    kernel = metadata.get("kernelspec", {})
    if not kernel.get("language") and "spinner" in str(kernel.get("name")).lower():
        return "spinner"
    last_run_in = metadata.get("language_info", {}).get("name")
    return str(kernel.get("language") or last_run_in or kernel.get("name") or "spinner").lower()
