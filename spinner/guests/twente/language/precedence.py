"""How Twente groups operators, and where that would surprise somebody who knows C."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from spinner.base.parsing.nodes import Node, group_operators
from spinner.base.source import Span, shorten

Table = Sequence[Collection[str]]

#: Loosest first.
TWENTE: Table = (("<", ">", "==", "!="), ("||",), ("&&",), ("*",), ("+", "-"))
_C: Table = (("||",), ("&&",), ("==", "!="), ("<", ">"), ("+", "-"), ("*",))


class Surprise(NamedTuple):
    """An expression that the two languages group differently."""

    span: Span
    #: Each meaning, with the brackets that make both languages agree on it.
    in_twente: str
    in_c: str


class _Part(NamedTuple):
    start: int
    end: int
    level: int


def find_surprise(expression: Node) -> Surprise | None:
    chain = expression.children
    if len(chain) < 5 or not (brackets := _brackets(chain, TWENTE, reader=_C)):
        return None
    in_c = _bracketed(expression.span, _brackets(chain, _C, reader=TWENTE))
    return Surprise(expression.span, _bracketed(expression.span, brackets), in_c)


def _brackets(chain: Sequence[Node], meaning: Table, reader: Table) -> list[_Part]:
    """Return the parts that `reader` needs in brackets, to group as `meaning` does."""
    levels = {sign: level for level, signs in enumerate(reader) for sign in signs}
    parts = []

    def operand(node: Node) -> _Part:
        return _Part(node.span.start, node.span.end, len(reader))

    def join(left: _Part, operator: Node, right: _Part) -> _Part:
        level = levels[operator.kind]
        if left.level < level:
            parts.append(left)
        if right.level <= level:
            parts.append(right)
        return _Part(left.start, right.end, level)

    group_operators(chain, meaning, operand, join)
    return parts


def _bracketed(span: Span, parts: list[_Part]) -> str:
    opening, closing = Counter(part.start for part in parts), Counter(part.end for part in parts)
    text = "".join(
        "(" * opening[offset] + span.source.text[offset] + ")" * closing[offset + 1]
        for offset in range(span.start, min(span.end, span.start + 2000))
    )
    return shorten(" ".join(line.partition("//")[0] for line in text.split("\n")), 100)
