"""Reads a notebook's file, in any of its formats."""

from typing import Any, NamedTuple

import nbformat
import nbformat.reader

from spinner.base.diagnostics import SpinnerError, error
from spinner.base.source import Source, shorten
from spinner.scene.cell import Written, code_cells

_KINDS = ("code", "markdown", "raw")


class Notebook(NamedTuple):
    language: str
    #: A cell's id is "" if the file has none for it.
    cells: list[Written]


def read_notebook(file: Source) -> Notebook:
    try:
        notebook = nbformat.reader.reads(file.text)
        language = _language(notebook.get("metadata", {}))
        has_ids = notebook.nbformat == 4  # Converting makes some up.
        cells = [_written(cell, has_ids) for cell in nbformat.convert(notebook, 4).cells]
    except MemoryError:
        raise
    except Exception:  # nbformat passes on whatever a damaged file makes it stumble over.
        raise _unreadable(file) from None
    for number, cell in enumerate(cells, 1):
        if cell.kind not in _KINDS:
            kind = shorten(str(cell.kind), 30)
            message = f"cell {number} of `{file.name}` has the unknown `cell_type` `{kind}`"
            raise error("E601", message, hint=f"The types are {', '.join(_KINDS)}.")
    return Notebook(language, cells)


def _unreadable(file: Source) -> SpinnerError:
    if file.is_code_page_guessed:
        hint = "Open it in a text editor, and save it again with the encoding UTF-8."
        return error(
            "E601", f"`{file.name}` is not saved as UTF-8, as a notebook must be", hint=hint
        )
    return error("E601", f"`{file.name}` is damaged, or is not a notebook")


def read_page(file: Source) -> list[Written]:
    """Return the code cells of a SPINNER notebook."""
    language, cells = read_notebook(file)
    if language != "spinner":
        hint = "Open it in Jupyter, choose the SPINNER kernel, and save it."
        raise error("E601", f"`{file.name}` is a {language} notebook, not a SPINNER one", hint=hint)
    numbered = (cell._replace(id=str(number)) for number, cell in enumerate(cells))
    return list(code_cells(numbered, f"{file.name}, "))


def _written(cell: Any, has_ids: bool) -> Written:
    tags = cell.get("metadata", {}).get("tags")
    return Written(
        str(cell.get("id", "")) if has_ids else "",
        cell.cell_type,
        "".join(cell.source if cell.cell_type == "code" else cell.get("source") or ""),
        tuple(map(str, tags)) if isinstance(tags, list) else (),
    )


def _language(metadata: Any) -> str:
    """Trust the chosen kernel most: `language_info` is left over from whichever ran last."""
    kernel = metadata.get("kernelspec", {})
    if not kernel.get("language") and "spinner" in str(kernel.get("name")).lower():
        return "spinner"
    last_run_in = metadata.get("language_info", {}).get("name")
    return str(kernel.get("language") or last_run_in or kernel.get("name") or "spinner").lower()
