"""nbval's test of one cell, changed so that it runs a SPINNER cell as JupyterLab does."""

import re
from typing import Any

import pytest
from nbval.plugin import IPyNbCell, NbCellError

from spinner.scene.cell import SKIP_TAG
from spinner_kernel.checking.outputs import Outputs, record_in, text_difference
from spinner_kernel.checking.scripts import script_difference

#: For a notebook, the number of the cell at which its present scene has begun to differ.
_DIFFERS_SINCE = pytest.StashKey[int | None]()
#: Where the extension notes that it has dimmed an output.
_MARKS = "spinner_marks"


class SpinnerCell(IPyNbCell):  # type: ignore[misc]
    @classmethod
    def in_place_of(cls, item: Any) -> Any:
        details = {"cell_num": item.cell_num, "cell": item.cell, "options": item.options}
        return cls.from_parent(item.parent, name=item.name, **details)

    def runtest(self) -> None:
        if SKIP_TAG in self.cell.metadata.get("tags", []):
            pytest.skip(f"it is tagged {SKIP_TAG}")
        if re.search(r"(?m)^\s*%reset\b", self.cell.source):
            self.parent.stash[_DIFFERS_SINCE] = None
        if self.cell.outputs and self.cell.execution_count is None:
            self.cell.execution_count = 0  # It was refreshed, which nbval would take for damage.
        # The session adds this to each message that it sends.
        self.parent.kernel.kc.session.metadata = self._page()
        super().runtest()
        is_unrun = self.cell.execution_count is None
        if is_unrun and self.options["check"] and record_in(self.test_outputs):
            pytest.skip("it was never run, so the notebook has nothing to compare its commands to")

    def compare_outputs(self, test: Outputs, ref: Outputs, skip_compare: object = None) -> bool:
        """Raise if they differ. Only the first cell that differs in a scene's script fails."""
        in_script = script_difference(record_in(ref), record_in(test))
        # An export is not made again unasked. Its dimmed output says so, and claims nothing.
        is_dimmed = self.cell.metadata.get(_MARKS) == ["stale"]
        in_text = "" if is_dimmed else text_difference(ref, test, self.sanitize)
        if not (in_script or in_text):
            return True
        if first := self.parent.stash.get(_DIFFERS_SINCE, None):
            pytest.skip(f"it differs too, as the script does since cell {first}")
        if in_script:
            self.parent.stash[_DIFFERS_SINCE] = self._number
        raise NbCellError(self.cell_num, in_script or in_text, self.cell.source)

    def repr_failure(self, excinfo: Any) -> str:
        failure = excinfo.value
        if not isinstance(failure, NbCellError):
            return str(super().repr_failure(excinfo))
        words = f"{failure}{failure.inner_traceback or ''}"
        return f"{words}\n\nThis is cell {self._number} on the page:\n{failure.source}"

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
