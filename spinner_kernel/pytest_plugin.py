"""pytest loads this in every project, so it imports nothing more until it meets our notebook."""

from typing import Any

import pytest


@pytest.hookimpl(hookwrapper=True)
def pytest_make_collect_report(collector: Any) -> Any:
    report = (yield).get_result()
    if type(collector).__name__ == "IPyNbFile" and report.passed and _is_ours(collector.nb):
        from spinner_kernel.checking.cells import SpinnerCell

        report.result = [SpinnerCell.in_place_of(item) for item in report.result]


def _is_ours(notebook: Any) -> bool:
    kernel = notebook.metadata.get("kernelspec", {})
    return str(kernel.get("language") or kernel.get("name")).lower() == "spinner"
