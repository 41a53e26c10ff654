"""Text to syntax tree, by the grammar in grammar.peg."""

import re
from functools import cache, partial
from pathlib import Path

from parsimonious.exceptions import ParseError
from parsimonious.grammar import Grammar

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError
from spinner.base.parsing.peg import DEEP_BLOCKS, Mistake, load_grammar
from spinner.base.parsing.withholding import without_failing_offer
from spinner.base.source import Span
from spinner.language import tree
from spinner.language.parse.builder import Built, build
from spinner.language.parse.scanner import END_OF_CELL, scan
from spinner.language.parse.tokens import TOKENS

_SPACE = re.compile(r"\s*")


class _NoMatch(Exception):
    """The statement that begins at `start` cannot be read beyond `furthest`."""

    def __init__(self, start: int, furthest: int) -> None:
        super().__init__()
        self.start = start
        self.furthest = furthest


def parse(span: Span, is_cell: bool = False) -> list[tree.Statement]:
    """Parse a stretch of source. In a cell, the last statement needs no `;`."""
    try:
        return _parse(span, is_cell)
    except SpinnerError as failure:
        raise without_failing_offer(failure, span, partial(_parse, is_cell=is_cell)) from None


def _parse(span: Span, is_cell: bool) -> list[tree.Statement]:
    text = scan(span) + (END_OF_CELL if is_cell else "")
    try:
        with limits.room_to_nest():
            return _parse_all(text, span)
    except Mistake as mistake:
        raise mistake.as_error(span) from None


def _parse_all(text: str, span: Span) -> list[tree.Statement]:
    start = _SPACE.match(text, span.start).end()  # type: ignore[union-attr]
    try:
        parsed = _statements(text, start)
        if parsed.end < span.end:
            raise _NoMatch(parsed.end, parsed.end)
    except _NoMatch as failure:
        from spinner.language.parse.syntax_errors import explain  # Only a failing run pays for it.

        raise explain(text, failure.start, failure.furthest, _reach) from None
    return parsed.statements


def _statements(text: str, position: int) -> Built:
    """Match `statement*`, one at a time.

    Each statement gets a fresh cache, which would otherwise cost 18 KB a line, and the innermost
    one that fails is known, which makes for a better message.
    """
    start = position
    statements = []
    rule = _grammar()["statement"]
    while position < len(text) and text[position] not in ("}", END_OF_CELL):
        try:
            node = rule.match(text, position)
            statements.append(build(node))
        except ParseError as failure:
            raise _NoMatch(position, failure.pos) from None
        except RecursionError:
            raise Mistake(DEEP_BLOCKS, position, position + 1, code="E506") from None
        position = node.end
    return Built(text, start, position, statements)


def _reach(text: str, start: int) -> int:
    """Return how far the statement at `start` can be read."""
    try:
        return int(_grammar()["statement"].match(text, start).end)
    except ParseError as failure:
        return int(failure.pos)
    except _NoMatch as failure:
        return failure.furthest
    except Mistake as mistake:
        return mistake.start


@cache
def _grammar() -> Grammar:
    return load_grammar(Path(__file__).with_name("grammar.peg"), statements=_statements, **TOKENS)
