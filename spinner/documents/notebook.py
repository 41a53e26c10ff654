"""Reads the code cells of a notebook file, in any of its formats."""

from typing import Any, NamedTuple

import nbformat
import nbformat.reader

from spinner.base.diagnostics import error
from spinner.base.source import Source


class NotebookCell(NamedTuple):
    source: Source
    #: It is tagged `raises-exception`: its error is there to be read.
    may_fail: bool


def read_notebook(file: Source) -> list[NotebookCell]:
    try:
        notebook = nbformat.reader.reads(file.text)
        language = _language(notebook.get("metadata", {}))
        if notebook.nbformat != 4:
            notebook = nbformat.convert(notebook, 4)
        cells = [
            NotebookCell(
                Source(f"{file.name}, cell {number}", cell.source, file.folder),
                "raises-exception" in cell.get("metadata", {}).get("tags", []),
            )
            for number, cell in enumerate(notebook.cells, 1)
            if cell.cell_type == "code"
        ]
    except Exception:  # nbformat passes on whatever a damaged file makes it stumble over.
        raise error("E601", f"`{file.name}` is damaged, or is not a notebook") from None
    if language != "spinner":
        hint = "Open it in Jupyter, choose the SPINNER kernel, and save it."
        raise error("E601", f"`{file.name}` is a {language} notebook, not a SPINNER one", hint=hint)
    return cells


def _language(metadata: Any) -> str:
    kernel = metadata.get("kernelspec", {})
    name = (
        kernel.get("language")
        or metadata.get("language_info", {}).get("name")
        or kernel.get("name")
    )
    return str(name or "spinner").lower()
