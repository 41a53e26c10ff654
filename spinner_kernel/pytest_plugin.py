"""pytest loads this in every project, so it imports nothing more until it meets our notebook."""

from typing import Any

import pytest


@pytest.hookimpl(hookwrapper=True)
def pytest_make_collect_report(collector: Any) -> Any:
    outcome = yield
    if outcome.excinfo or type(collector).__name__ != "IPyNbFile":
        return
    if (report := outcome.get_result()).passed and _is_ours(collector.nb):
        from spinner_kernel.checking.cells import SpinnerCell

        report.result = [SpinnerCell.in_place_of(item) for item in report.result]


def _is_ours(notebook: Any) -> bool:
    """Only the chosen kernel counts, since that is what nbval starts."""
    kernel = notebook.metadata.get("kernelspec", {})
    return str(kernel.get("language") or kernel.get("name")).lower() == "spinner"
