"""nbval's test of one cell, changed so that it runs a SPINNER cell as JupyterLab does."""

from functools import cached_property
from typing import Any

import pytest
from nbval.plugin import IPyNbCell, NbCellError

from spinner.base.source import Source
from spinner.magics import MAGICS
from spinner.scene.cell import SKIP_TAG, Cell
from spinner.scene.magic import Role
from spinner_kernel.checking.outputs import Outputs, record_in, text_difference
from spinner_kernel.checking.scripts import script_difference

#: For a notebook, the number of the cell at which its present scene has begun to differ.
_DIFFERS_SINCE = pytest.StashKey[int | None]()
_NOT_REFRESHED = "\nThis cell runs only when you run it. If its output is pale, do so, and save."


class SpinnerCell(IPyNbCell):  # type: ignore[misc]
    @classmethod
    def in_place_of(cls, item: Any) -> Any:
        details = {"cell_num": item.cell_num, "cell": item.cell, "options": item.options}
        return cls.from_parent(item.parent, name=item.name, **details)

    def runtest(self) -> None:
        if SKIP_TAG in self.cell.metadata.get("tags", []):
            pytest.skip(f"it is tagged {SKIP_TAG}")
        if self._parsed.resets:
            self.parent.stash[_DIFFERS_SINCE] = None
        if self.cell.execution_count is None and (self.cell.outputs or self._ran_silently):
            self.cell.execution_count = 0  # It was refreshed, which nbval would take for damage.
        # The session adds this to each message that it sends.
        self.parent.kernel.kc.session.metadata = self._page()
        super().runtest()
        if self.cell.execution_count is None and self.options["check"]:
            self._judge_unrun()

    def compare_outputs(self, test: Outputs, ref: Outputs, skip_compare: object = None) -> bool:
        """Raise if they differ."""
        in_script = script_difference(record_in(ref), record_in(test))
        if not (words := in_script or text_difference(ref, test, self.sanitize)):
            return True
        if self._parsed.has(Role.ACTS):
            words += _NOT_REFRESHED
        raise self._failure(words, is_in_script=bool(in_script))

    def _judge_unrun(self) -> None:
        """Fail a cell that changes the script, if it was added after the notebook was saved."""
        if not (record_in(self.test_outputs) or self._parsed.resets or self._parsed.edits_list):
            return
        has_outputs = any(cell.get("outputs") for cell in self.parent.nb.cells)
        if self._was_saved_unrun or not has_outputs:
            pytest.skip("it was never run, so the notebook has nothing to compare it with")
        words = "This cell changes the script, but was never run. Run it, and save the notebook."
        raise self._failure(words, is_in_script=True)

    def _failure(self, words: str, is_in_script: bool) -> Any:
        """Once a scene's script differs, its later cells are only skipped."""
        if first := self.parent.stash.get(_DIFFERS_SINCE, None):
            pytest.skip(f"it differs too, as the script does since cell {first}")
        if is_in_script:
            self.parent.stash[_DIFFERS_SINCE] = self._number
        return NbCellError(self.cell_num, words, self.cell.source)

    def repr_failure(self, excinfo: Any) -> str:
        failure = excinfo.value
        if not isinstance(failure, NbCellError):
            return str(super().repr_failure(excinfo))
        words = f"{failure}{failure.inner_traceback or ''}"
        return f"{words}\n\nThis is cell {self._number} on the page:\n{failure.source}"

    @cached_property
    def _parsed(self) -> Cell:
        return Cell(Source("", self.cell.source), MAGICS)

    @property
    def _record(self) -> dict[str, Any]:
        """What the extension has noted of this cell's outputs. A copy of another's is left out."""
        record = self.cell.metadata.get("spinner_record")
        if not isinstance(record, dict):
            return {}
        # A notebook of format 4.4 stores no ids.
        return record if self.cell.get("id") in (None, record.get("id")) else {}

    @property
    def _ran_silently(self) -> bool:
        return self._record.get("outputs") == 0 and not self._record.get("unrun")

    @property
    def _was_saved_unrun(self) -> bool:
        """Whether the extension has seen this cell without outputs. Version 0.2.0 left a mark."""
        return bool(self._record) or "unrun" in str(self.cell.metadata.get("spinner_marks"))

    @property
    def _number(self) -> int:
        """Its place among all cells, from 1. nbval counts only code cells, and from 0."""
        return next(n for n, cell in enumerate(self.parent.nb.cells, 1) if cell is self.cell)

    def _page(self) -> dict[str, object]:
        cells = [
            {"id": str(n), "kind": x.cell_type, "text": x.source, "tags": x.metadata.get("tags")}
            for n, x in enumerate(self.parent.nb.cells, 1)
        ]
        return {"cellId": str(self._number), "spinner": {"cells": cells}}
