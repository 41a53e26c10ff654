"""Writes values from outside as SPINNER declarations, and finds those that a cell offers."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.parsing.lexemes import WORD
from spinner.base.source import Source
from spinner.language import tree
from spinner.language.parse.scanner import RESERVED
from spinner.magics import MAGICS
from spinner.runtime.values import show
from spinner.scene.parts import split


class Offered(NamedTuple):
    name: str
    type: str
    default: str
    help: str


def declaration(name: str, value: object) -> str:
    """Return a line that declares a global anew, or else one that fails and says why."""
    if not re.fullmatch(WORD, name) or name in RESERVED:
        return _refusal(f"the parameter {name!r} needs a name that a variable may have")
    is_array = isinstance(value, list | tuple)
    items = [_literal(each) for each in (value if isinstance(value, list | tuple) else [value])]
    texts = [each for each in items if each.startswith('"')]
    if not items or "" in items or (texts and len(texts) + items.count("null") < len(items)):
        kinds = "a finite number, true, false, a line of text, or a list of one such kind"
        return _refusal(f"the parameter {name} is {value!r}, but a variable holds {kinds}")
    type = "text" if texts else "boolean" if set(items) <= {"true", "false"} else "double"
    if is_array:
        return f"{type} {name}[{len(items)}] := {{{', '.join(items)}}};"
    return f"{type} {name} := {items[0]};"


def _literal(value: object) -> str:
    """Return a value as SPINNER writes it, or "" if no variable can hold it."""
    if value is None:
        return "null"
    if isinstance(value, bool) or value in ("true", "false"):
        return str(value).lower()
    if isinstance(value, str):
        return show(value) if value.isprintable() else ""
    with suppress(OverflowError):
        if isinstance(value, int | float) and math.isfinite(value):
            return str(value)
    return ""


def _refusal(message: str) -> str:
    # In plain ASCII, no curly quote or line end can close the text.
    text = message.encode("ascii", "backslashreplace").decode().replace('"', '""')
    return f'assert(false, "{" ".join(text.split())}");'


def offered_by(text: str) -> Iterator[Offered]:
    """Yield the globals that a cell declares, each with the comment at the end of its line."""
    source = Source("parameters", text)
    with suppress(SpinnerError):  # Running the cell will report it.
        code = (part for part in split(source, MAGICS) if isinstance(part, list))
        for each in (each for part in code for each in part if isinstance(each, tree.Declare)):
            written = source.text[each.value.start : each.value.end] if each.value else ""
            comment = source.line_text(source.locate(each.start)[0]).partition("//")[2]
            type = each.base + "[]" * len(each.sizes)
            yield Offered(each.name.name, type, written.strip(), comment.strip())
