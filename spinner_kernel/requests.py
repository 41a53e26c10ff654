"""Reads what a front end says in the metadata of an execute request. It may say anything."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from spinner.scene.cell import Written


class PageRequest(NamedTuple):
    """What our extension sends. docs/architecture.md describes the tasks."""

    task: str
    #: Tells apart the notebooks that share a kernel.
    notebook: str
    #: Where the notebook lies on the server's disk, or "" if the extension cannot tell.
    file: str
    cells: list[Written]
    #: By cell id, the stamp of the output that the page shows.
    stamps: dict[str, object]
    ids_with_output: set[str]
    #: The stamp of what the stage's panel shows.
    staged: object
    #: The cells to refresh. An older copy of the extension asks for one at a time.
    ids: list[str] | None


class Request(NamedTuple):
    """All that a front end has said of a cell. Most say only a part of it, or nothing."""

    id: str | None
    page: PageRequest | None
    #: The ids of the notebook's cells, as an older copy of the extension sends them.
    order: list[str] | None
    deleted: list[str]


def read_request(metadata: Mapping[str, Any]) -> Request:
    order, deleted = (_texts_in(metadata.get(key)) for key in ("cellOrder", "deletedCells"))
    return Request(_cell_id(metadata), _page_request(metadata), order, deleted or [])


def _page_request(metadata: Mapping[str, Any]) -> PageRequest | None:
    sent = metadata.get("spinner")
    if not isinstance(sent, dict) or not isinstance(sent.get("cells"), list):
        return None
    cells = [cell for cell in sent["cells"] if isinstance(cell, dict)]
    return PageRequest(
        str(sent.get("task", "run")),
        str(sent.get("notebook")),
        str(sent.get("file") or ""),
        [_written(cell) for cell in cells],
        {str(cell.get("id")): cell.get("stamp") for cell in cells},
        {str(cell.get("id")) for cell in cells if cell.get("hadOutput")},
        sent.get("staged"),
        _texts_in(sent.get("ids")),
    )


def _written(cell: Mapping[str, Any]) -> Written:
    tags = tuple(_texts_in(cell.get("tags")) or ())
    return Written(str(cell.get("id")), str(cell.get("kind")), str(cell.get("text", "")), tags)


def _cell_id(metadata: Mapping[str, Any]) -> str | None:
    colab = metadata.get("colab")
    id = metadata.get("cellId") or (isinstance(colab, dict) and colab.get("cell_id"))
    return id if id and isinstance(id, str) else None


def _texts_in(value: object) -> list[str] | None:
    return [each for each in value if isinstance(each, str)] if isinstance(value, list) else None
