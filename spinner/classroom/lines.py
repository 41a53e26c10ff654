"""A cell as a tree of lines that can be compared, whatever their layout and comments.

A line is a statement or a magic. A cell in a guest language is one line, whose body is its text
cut at braces, semicolons and the ends of lines.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError
from spinner.base.source import Source, Span, shorten
from spinner.classroom import statements as query
from spinner.classroom.notebooks import NumberedCell
from spinner.classroom.statements import Action
from spinner.language import tree
from spinner.language.parse.scanner import LEXEMES
from spinner.scene.magic import MagicLine
from spinner.scene.parts import cell_magic_line

_LEXEME = re.compile(LEXEMES, re.VERBOSE)
_SEMICOLON = re.compile(r"\s*;")
_TEXT = r'"[^"\n]*"'
_CHECK = rf'assert\s*\((?:[^;"]|{_TEXT})*;'
_GUEST_LINE = re.compile(
    rf"%%.* | {_CHECK} | [{{}};] | (?=\S)(?:{_TEXT}|[^{{}};\n])+;?", re.VERBOSE
)


class Body(NamedTuple):
    span: Span
    lines: list["Line"]


@dataclass(eq=False)
class Line:
    cell: NumberedCell
    span: Span
    #: Equal for lines that say the same outside their bodies. A check's message does not count.
    key: str
    #: What it calls, declares or assigns to.
    name: str = ""
    #: None inside a guest's cell, and for a cell that cannot run.
    action: Action | None = None
    bodies: list[Body] = field(default_factory=list)
    #: Why its cell cannot run. The body then has what can be read of the cell.
    failure: str = ""

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(line.key for line in flattened([self]))

    @cached_property
    def calls(self) -> set[str]:
        """The functions that it calls, at any depth."""
        if isinstance(self.action, tree.Statement):
            return query.called_in([self.action])
        return {"assert" if x.is_expectation else x.name for x in flattened([self])}

    @property
    def is_expectation(self) -> bool:
        """Whether it is a guest's first line with `--expect`, which checks the whole cell."""
        return self.key.startswith("%%") and "--expect" in self.key

    @property
    def is_guest(self) -> bool:
        return isinstance(self.action, MagicLine) and self.action.magic.takes_cell

    @property
    def is_reset(self) -> bool:
        return self.action is not None and query.is_reset(self.action)

    @property
    def is_print(self) -> bool:
        return self.name == "print" and not self.bodies

    @property
    def quoted(self) -> str:
        first_line = without_comments(self.span.text).lstrip().partition("\n")[0]
        return f"`{shorten(first_line)}`"


def flattened(lines: Iterable[Line]) -> Iterator[Line]:
    """Yield the lines at every depth, in the order of the text."""
    for line in lines:
        yield line
        for body in line.bodies:
            yield from flattened(body.lines)


def read_lines(cell: NumberedCell, source: Source) -> list[Line]:
    actions = query.read_actions(source)
    if first_line := cell_magic_line(source):
        whole = Span(source, 0, len(source.text))
        body = Body(whole, list(_guest_lines(cell, source)))
        language = first_line.text.split()[0]
        return [Line(cell, whole, language, language, action, [body]) for action in actions]
    return _lines(cell, source, actions)


def readable_lines(cell: NumberedCell, source: Source) -> list[Line]:
    """Return a cell's lines. If it has a mistake in its syntax, return its `%reset` and checks."""
    with suppress(SpinnerError):
        return read_lines(cell, source)
    kept = rf"(?m)^([^\S\n]*(?:%reset\b|{_CHECK}))|[^\n]"
    only_checks = re.sub(kept, lambda match: match[1] or " ", without_comments(source.text))
    with suppress(SpinnerError):
        return read_lines(cell, Source(source.name, only_checks, source.folder))
    return []


def comments_in(text: str) -> list[re.Match[str]]:
    return [match for match in _LEXEME.finditer(text) if match["comment"]]


def without_comments(text: str) -> str:
    """Put spaces in place of the comments, so that every offset stays."""

    def blanked(match: re.Match[str]) -> str:
        return re.sub(r"[^\n]", " ", match[0]) if match["comment"] else match[0]

    return _LEXEME.sub(blanked, text)


def code_end(span: Span) -> int:
    """Return where a span ends without the space and the comments that follow its code."""
    return span.start + len(without_comments(span.text).rstrip())


def _lines(cell: NumberedCell, source: Source, actions: Iterable[Action]) -> list[Line]:
    code = without_comments(source.text)

    def span_of(action: Action) -> Span:
        """A tree's own extent may stop short of the semicolon."""
        start, end = query.extent(action)
        is_whole = isinstance(action, tree.Block | MagicLine)
        semicolon = None if is_whole else _SEMICOLON.match(code, end)
        return Span(source, start, semicolon.end() if semicolon else end)

    def lines_of(actions: Iterable[Action]) -> list[Line]:
        return [line_of(each) for each in actions if code[query.extent(each)[0]] != ";"]

    def line_of(action: Action) -> Line:
        bodies = [Body(span_of(x), lines_of(query.listed(x))) for x in query.body_nodes(action)]
        return Line(
            cell, span_of(action), query.head(action), query.name_of(action), action, bodies
        )

    return lines_of(actions)


def _guest_lines(cell: NumberedCell, source: Source) -> Iterator[Line]:
    pieces = list(_GUEST_LINE.finditer(without_comments(source.text)))
    extents = pairwise([*(piece.start() for piece in pieces), len(source.text)])
    for piece, (start, end) in zip(pieces, extents, strict=True):
        key = "".join(piece[0].split())
        call = re.match(r"(\w+)\s*\(", piece[0])
        name = call[1] if call else ""
        if name == "assert":
            key = re.sub(rf",{_TEXT}\);$", ");", key)
        yield Line(cell, Span(source, start, end), key, name)
