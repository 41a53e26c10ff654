"""What is compared of a cell's outputs: the same, whoever ran the cell, and wherever."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

from spinner.base.display.output import CHECKED
from spinner.base.units import rounded
from spinner_kernel.checking.record import Record

#: As a notebook stores them.
Outputs = Sequence[Mapping[str, Any]]

#: A front end that sends its page says `cell 3`, and any other `cell[2]`.
_CELL_NAME = re.compile(r"\bcell(?: \d+\b|\[\d+\])(?::\d+)*")
#: A line of code as a warning quotes it, and the carets below.
_EXCERPT = re.compile(r"(?m)^ +\d+ \|.*\n +\| +\^+\n")
_FILE_PLACE = re.compile(r"(?m)^.+?:\d+:\d+(?=: (?:warning|error))")
_LONG_NUMBER = re.compile(r"-?(?:\d+\.\d{10,}|\d{7,}\.\d+|\d+(?:\.\d+)?e[-+]\d+)(?:e[-+]\d+)?")
_CONTEXT = 60


def record_in(outputs: Outputs) -> Record | None:
    checked = (output.get("data", {}).get(CHECKED, {}) for output in outputs)
    return next((each["script"] for each in checked if "script" in each), None)


def text_difference(saved: Outputs, new: Outputs, sanitise: Callable[[str], str]) -> str:
    """Quote the first line that differs, or return "" if both say the same."""
    ours, theirs = _texts(saved), _texts(new)
    for kind in ours:
        texts = (_LONG_NUMBER.sub(_round, sanitise(each[kind])) for each in (ours, theirs))
        for old, now in zip_longest(*(text.split("\n") for text in texts)):
            if old != now and (old or now):
                return f"{kind}\n  saved: {_quote(old, now)}\n  now:   {_quote(now, old)}"
    return ""


def _texts(outputs: Outputs) -> dict[str, str]:
    """Return each kind of text apart, since their order among each other is a matter of timing."""
    errors, warnings, printed, shown = "", "", "", ""
    for output in outputs:
        if output["output_type"] == "error":
            errors += output["evalue"] + "\n"
        elif output["output_type"] != "stream":
            shown += _shown(output["data"])
        elif output["name"] == "stderr":
            warnings += output["text"]
        else:
            printed += output["text"]
    return {
        "The error differs.": _without_places(errors),
        "The printed text differs.": printed,
        "What the cell shows differs.": _CELL_NAME.sub("a cell", shown),
        "The warnings differ.": _without_places(_EXCERPT.sub("", warnings)),
    }


def _shown(data: Mapping[str, Any]) -> str:
    text: str = data.get(CHECKED, {}).get("text", data.get("text/plain", ""))
    if "text/html" in data:  # A table's columns are as wide as the names of its cells.
        text = re.sub(" {2,}", "  ", text)
    return text and text + "\n"


def _without_places(messages: str) -> str:
    without_cells = _CELL_NAME.sub("a cell", _FILE_PLACE.sub("", messages))
    return re.sub("(?m)^: ", "", without_cells)


def _round(number: re.Match[str]) -> str:
    return rounded(float(number[0]))


def _quote(line: str | None, other: str | None) -> str:
    """Return the part of a line around the place where it leaves the other."""
    if not line:
        return "(nothing)"
    pairs = enumerate(zip_longest(line, other or ""))
    place = next(index for index, (one, another) in pairs if one != another)
    start, end = max(0, place - 2 * _CONTEXT), place + _CONTEXT
    return "…" * (start > 0) + line[start:end] + "…" * (end < len(line))
