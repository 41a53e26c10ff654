"""Splits a cell's text into code and magics."""

import re
from functools import partial
from itertools import dropwhile

from spinner.base import limits
from spinner.base.arguments import Arguments
from spinner.base.diagnostics import error
from spinner.base.disk.files import too_large
from spinner.base.parsing.lexemes import WORD
from spinner.base.source import Source, Span
from spinner.language import tree
from spinner.language.parse.parser import parse
from spinner.language.parse.scanner import LEXEMES
from spinner.scene.magic import MagicLine, Magics, Role, read_magic

_HELP_REQUEST = rf"\s*(?:\?+\s*(%*{WORD})|(%*{WORD})(?:\(\))?\s*\?+|\?)\s*"
_MAGIC_LINE = r"(?m)^[^\S\n]*(?P<magic>%(?P<name>%?\w*)[^\n]*)"
_CELL_MAGIC = r"\s*(%%[^\n]*)"

Code = list[tree.Statement]
Part = MagicLine | Code


def split(source: Source, magics: Magics | None) -> list[Part]:
    """Parse a cell, or without `magics` a program's file."""
    if len(source.text) > limits.SOURCE_BYTES:
        raise too_large(source.name, limits.SOURCE_BYTES)
    whole = Span(source, 0, len(source.text))
    if magics is None:
        return [parse(whole)]
    if asked := re.fullmatch(_HELP_REQUEST, source.text):
        names = [name for name in asked.groups() if name]
        return [MagicLine(magics["help"], Arguments(names, []), whole)]
    if first_line := cell_magic_line(source):
        return [read_magic(first_line, magics)]
    parts: list[Part] = []
    start = 0
    for line in magic_lines(source, magics):
        parts += parse(Span(source, start, line.start), is_cell=True), _line_magic(line, magics)
        start = line.end
    parts.append(parse(whole._replace(start=start), is_cell=True))
    parts = [part for part in parts if part]
    for part in dropwhile(partial(_has_role, Role.EDITS_LIST), parts):
        if isinstance(part, MagicLine) and part.role is Role.EDITS_LIST:
            raise error("E100", f"`%{part.magic.name}` must stand first in its cell", part.span)
    return parts


def from_last_reset(parts: list[Part]) -> list[Part]:
    resets = (index for index, part in enumerate(parts) if _has_role(Role.RESETS, part))
    return parts[max(resets, default=0) :]


def _has_role(role: Role, part: Part) -> bool:
    return isinstance(part, MagicLine) and part.role is role


def cell_magic_line(source: Source) -> Span | None:
    """Return the first line, if it gives the rest of the cell to another language."""
    match = re.match(_CELL_MAGIC, source.text)
    return Span(source, *match.span(1)) if match else None


def may_hold_magics(source: Source) -> bool:
    return bool(re.search(_MAGIC_LINE, source.text))


def magic_lines(source: Source, magics: Magics) -> list[Span]:
    """Find the magics. In the middle of an expression, `%` at a line's start is the operator."""
    if not may_hold_magics(source):
        return []
    tokens = re.compile(rf"{_MAGIC_LINE} | {LEXEMES} | (?P<code>\w+|\S)", re.VERBOSE)
    lines = []
    position, depth, last = 0, 0, ";"
    while match := tokens.search(source.text, position):
        position = match.end()
        if match["magic"]:
            is_named = match["name"] in magics and ";" not in match["magic"]
            if not depth and (last in (";", "}") or is_named):
                lines.append(Span(source, *match.span("magic")))
                last = ";"
            else:
                position, last = match.start("magic") + 1, "%"
        elif not match["comment"]:
            last = match[0]
            depth = max(0, depth + bracket_step(last))
    return lines


def bracket_step(token: str) -> int:
    """Return 1 for an opening bracket, -1 for a closing one, and otherwise 0."""
    return 1 if token in ("(", "[", "{") else -1 if token in (")", "]", "}") else 0


def _line_magic(span: Span, magics: Magics) -> MagicLine:
    line = read_magic(span, magics)
    if line.magic.takes_cell:
        hint = "Give it a cell of its own."
        raise error("E100", f"`%{line.magic.name}` must stand first in its cell", span, hint)
    return line
