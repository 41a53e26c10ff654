"""Reads what a front end says in the metadata of an execute request. It may say anything."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

from spinner.scene.cell import Written


class PageRequest:
    """What our extension sends. docs/architecture.md describes the tasks."""

    def __init__(self, sent: Mapping[str, Any]) -> None:
        self.task = str(sent.get("task", "run"))
        #: Tells apart the notebooks that share a kernel. It stays the same through a rename.
        self.notebook = str(sent.get("notebook"))
        #: Where the notebook lies on the server's disk, or "" if the extension cannot tell.
        self.file = str(sent.get("file") or "")
        #: The stamp of what the stage's panel shows.
        self.staged: object = sent.get("staged")
        #: The cells to refresh. An older copy of the extension asks for one at a time.
        self.ids = _texts_in(sent.get("ids"))
        #: The millisecond at which a stage is paused.
        self.time = time if isinstance(time := sent.get("time"), int) else 0
        self.sent_cells = [cell for cell in sent["cells"] if isinstance(cell, dict)]

    @property
    def cells(self) -> list[Written]:
        return [_written(cell) for cell in self.sent_cells]

    @cached_property
    def stamps(self) -> dict[str, object]:
        """By cell id, the stamp of the output that the page shows."""
        return {str(cell.get("id")): cell.get("stamp") for cell in self.sent_cells}

    @cached_property
    def ids_run(self) -> set[str]:
        """The cells that have run. The field keeps its name for older copies of the extension."""
        return self._ids_with("hadOutput", True)

    @cached_property
    def ids_edited(self) -> set[str]:
        """The cells that have been edited since they last ran."""
        return self._ids_with("isEdited", True)

    @cached_property
    def ids_failed(self) -> set[str]:
        """The cells that show an error."""
        return self._ids_with("hasError", True)

    @cached_property
    def ids_without_files(self) -> set[str]:
        """The cells whose outputs are known to be made from code alone."""
        return self._ids_with("readFiles", False)

    def _ids_with(self, field: str, value: bool) -> set[str]:
        return {str(cell.get("id")) for cell in self.sent_cells if cell.get(field) is value}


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
    is_page = isinstance(sent, dict) and isinstance(sent.get("cells"), list)
    return PageRequest(metadata["spinner"]) if is_page else None


def _written(cell: Mapping[str, Any]) -> Written:
    tags = tuple(_texts_in(cell.get("tags")) or ())
    return Written(str(cell.get("id")), str(cell.get("kind")), str(cell.get("text", "")), tags)


def _cell_id(metadata: Mapping[str, Any]) -> str | None:
    colab = metadata.get("colab")
    id = metadata.get("cellId") or (isinstance(colab, dict) and colab.get("cell_id"))
    return id if id and isinstance(id, str) else None


def _texts_in(value: object) -> list[str] | None:
    return [each for each in value if isinstance(each, str)] if isinstance(value, list) else None
