"""Cuts a Haskell program into its declarations, without reading what they mean."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from spinner.base.diagnostics import error
from spinner.base.parsing.lexemes import CLOSERS
from spinner.base.parsing.nodes import Node
from spinner.base.parsing.tokens import Scanner
from spinner.base.source import Span
from spinner.guests.twente.sprockell.lexemes import COMMENTS, PATTERNS

_KEYWORDS = (
    *("module", "import", "type", "newtype", "data", "class", "instance"),
    *("infix", "infixl", "infixr"),
)
_SIGNS = (*CLOSERS, *CLOSERS.values(), "=", "::", "==", "=>", "<=", ">=", "/=", "{-")
_SCANNER = Scanner(_SIGNS, PATTERNS, COMMENTS)


class HaskellDeclaration(NamedTuple):
    tokens: list[Node]

    @property
    def name(self) -> str:
        return self.tokens[0].text

    @property
    def span(self) -> Span:
        return self.tokens[0].through(self.tokens[-1])

    @property
    def kind(self) -> str | None:
        """Its keyword, `=` for a definition, `::` for a signature, or None for anything else."""
        if self.name in _KEYWORDS and all(token.kind != "=" for token in self.tokens[:2]):
            return self.name
        return next((token.kind for token in self.tokens if token.kind in ("=", "::")), None)


def first_token(whole: Span) -> Node:
    return next(_SCANNER.scan(whole))


def declarations_in(whole: Span) -> Iterator[HaskellDeclaration]:
    """Yield the declarations in order, including those that follow a `where`."""
    margin = outer_margin = _column(first_token(whole))
    tokens: list[Node] = []
    words: set[str] = set()
    depth = 0
    for token, following in pairwise(_SCANNER.scan(whole)):
        if token.kind == "{-":
            hint = "End it with `-}`. Comments can be nested only two deep."
            raise error("E100", "this comment is never closed", token.span, hint)
        is_separator = not depth and token.text in ("where", ";")
        if tokens and (
            is_separator
            or _starts_by_layout(tokens[-1], token, margin, depth)
            or _starts_by_sign(tokens[-1], token, following, words, depth)
        ):
            yield HaskellDeclaration(tokens)
            tokens, words, depth = [], set(), 0
        if is_separator and token.text == "where":
            margin = max(outer_margin, _column(following))
        elif _column(token) <= outer_margin:
            margin = outer_margin
        if not is_separator:
            tokens.append(token)
            words.add(token.text)
            depth = max(0, depth + (token.kind in CLOSERS) - (token.kind in CLOSERS.values()))
    if tokens:
        yield HaskellDeclaration(tokens)


def _starts_by_layout(last: Node, token: Node, margin: int, depth: int) -> bool:
    """Say whether `token` starts a declaration by Haskell's rule: it stands at the margin."""
    if depth or token.kind not in ("NAME", "(") or last.text in ("module", "import", "=", "::"):
        return False
    return token.span.line > last.span.line and _column(token) <= margin


def _starts_by_sign(last: Node, token: Node, following: Node, words: set[str], depth: int) -> bool:
    """Say whether `name =` or `name ::` starts a declaration here, after one with `words`."""
    if token.kind != "NAME" or following.kind not in ("=", "::") or words & {"let", "|"}:
        return False
    if depth:  # A bracket that is never closed must not swallow the rest of the program.
        return token.span.line > last.span.line
    return bool(words & {"import", "=", "::"})


def _column(token: Node) -> int:
    return token.span.source.locate(token.span.start)[1]
