"""A notebook is read without nbformat, yet as nbformat would read it."""

import copy
import json
import subprocess
import sys

import nbformat.reader
import pytest

from spinner.base.diagnostics import SpinnerError
from spinner.base.source import Source
from spinner.documents.notebook import read_notebook
from support import ROOT
from support.lab import write_notebook

DAMAGED = "`n.ipynb` is damaged, or is not a notebook"
UNKNOWN_TYPE = "has the unknown `cell_type`"
ODD_VALUES = [None, True, 0, 3, 4.0, 5, "", "4", "code", [], ["a\n", "b"], [1], [{}], {}, {"a": 1}]
METADATA = {
    "kernelspec": {"name": "spinner", "language": "SPINNER"},
    "language_info": {"name": "python"},
}
OUTPUTS = [
    {"output_type": "stream", "name": "stdout", "text": ["1\n", "2\n"]},
    {"output_type": "display_data", "data": {"text/plain": ["a"]}, "text": [1]},
    {"output_type": "execute_result", "data": {"application/json": [1]}},
    {"text": [1]},
]
FORMAT_4 = {
    "nbformat": 4,
    "nbformat_minor": 5,
    "metadata": METADATA,
    "cells": [
        {
            "cell_type": "code",
            "id": "a",
            "metadata": {"tags": ["raises-exception"]},
            "source": ["wait(1);\r\n", "// é 🎵"],
            "outputs": OUTPUTS,
        },
        {
            "cell_type": "markdown",
            "metadata": {},
            "source": "# A",
            "attachments": {"a.png": {"image/png": ["AA"]}},
        },
        {"cell_type": "raw", "metadata": {}, "source": [], "outputs": 1},
    ],
}
OLD_CELLS = [
    {"cell_type": "code", "input": ["wait(1);\n", "wait(2);"], "metadata": {}, "outputs": []},
    {"cell_type": "heading", "level": 2, "source": ["A"], "metadata": {}},
]
FORMAT_3 = {"nbformat": 3, "metadata": METADATA, "worksheets": [{"cells": OLD_CELLS}]}
FORMAT_2 = FORMAT_3 | {"nbformat": 2}
FORMAT_1 = {"nbformat": 1, "cells": [{"cell_type": "code", "code": "wait(1);"}]}


def variations(value):
    """Yield copies in each of which one part is missing, or is replaced by an odd value."""
    yield from ODD_VALUES
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            without = copy.copy(value)
            del without[key]
            yield without
            for part in variations(value[key]):
                changed = copy.copy(value)
                changed[key] = part
                yield changed


def as_we_read(text):
    try:
        language, cells = read_notebook(Source("n.ipynb", text))
    except SpinnerError as failure:
        assert failure.code == "E601"
        message = failure.diagnostics[0].message
        return UNKNOWN_TYPE if UNKNOWN_TYPE in message else message
    return language, [(cell.id, cell.kind, cell.text, cell.tags) for cell in cells]


def as_nbformat_reads(text):
    try:
        notebook = nbformat.reader.reads(text)
        language, has_ids = language_of(notebook.get("metadata", {})), notebook.nbformat == 4
        cells = [fields_of(cell, has_ids) for cell in nbformat.convert(notebook, 4).cells]
    except Exception:
        return DAMAGED
    is_known = all(kind in ("code", "markdown", "raw") for _, kind, _, _ in cells)
    return (language, cells) if is_known else UNKNOWN_TYPE


def language_of(metadata):
    kernel = metadata.get("kernelspec", {})
    if not kernel.get("language") and "spinner" in str(kernel.get("name")):
        return "spinner"
    names = kernel.get("language"), metadata.get("language_info", {}).get("name")
    return str(next(filter(None, [*names, kernel.get("name"), "spinner"]))).lower()


def fields_of(cell, has_ids):
    text = cell.source if cell.cell_type == "code" else cell.get("source") or ""
    tags = cell.get("metadata", {}).get("tags")
    return (
        str(cell.get("id", "")) if has_ids else "",
        cell.cell_type,
        "".join(text),
        tuple(map(str, tags)) if isinstance(tags, list) else (),
    )


@pytest.mark.filterwarnings("ignore")  # nbformat's own, about what it converts.
@pytest.mark.parametrize("notebook", [FORMAT_4, FORMAT_3, FORMAT_2, FORMAT_1], ids=list("4321"))
def test_a_notebook_with_one_odd_part_is_read_or_refused_as_by_nbformat(notebook):
    assert as_we_read(json.dumps(notebook))[0] == "spinner"
    for text in map(json.dumps, variations(notebook)):
        assert as_we_read(text) == as_nbformat_reads(text), text


def test_a_file_that_is_not_whole_json_is_damaged():
    text = json.dumps(FORMAT_4)
    cut = [text[:end] for end in range(len(text))]
    for broken in [*cut, text * 2, f"<<<<<<< HEAD\n{text}", "[" * 100_000]:
        assert as_we_read(broken) == as_nbformat_reads(broken) == DAMAGED


def test_the_course_is_read_as_by_nbformat():
    for path in ROOT.glob("notebooks/[0-9]*.ipynb"):
        text = path.read_text(encoding="utf-8")
        assert as_we_read(text) == as_nbformat_reads(text) != DAMAGED


def test_compiling_a_notebook_imports_no_slow_library():
    write_notebook("n.ipynb", ["wait(5);"])
    command = [sys.executable, "-X", "importtime", "-m", "spinner", "compile", "n.ipynb"]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in report.splitlines()}
    assert "spinner.documents.notebook" in imported
    assert not imported & {"nbformat", "jsonschema", "numpy", "matplotlib", "ipywidgets"}
