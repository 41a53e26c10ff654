"""Cuts text into tokens. This never fails: what fits no pattern is a token of the kind STRAY."""

import re
from collections.abc import Collection, Iterator, Mapping

from spinner.base.parsing.lexemes import BLOCK_COMMENT, LIGATURES, PLAIN_CHARACTERS
from spinner.base.parsing.nodes import Node
from spinner.base.source import Span

#: The kinds of token that every language has.
END = "END"
STRAY = "STRAY"


class Scanner:
    """The longest token wins. A fixed text is its own kind, and wins a tie with a pattern."""

    def __init__(
        self, fixed: Collection[str], patterns: Mapping[str, str], comments: Collection[str]
    ) -> None:
        self._fixed_texts = frozenset(fixed)
        self._fixed = re.compile("|".join(map(re.escape, sorted(fixed, key=len, reverse=True))))
        self._open = re.compile("|".join(f"(?P<{kind}>{patterns[kind]})" for kind in patterns))
        self._gap = re.compile("(?:" + "|".join([r"\s+", *comments]) + ")*+")
        self._has_block_comments = BLOCK_COMMENT in comments

    def scan(self, whole: Span) -> Iterator[Node]:
        """Yield the tokens, and then END, which lies just after the last of them."""
        text = whole.source.text[: whole.end].translate(PLAIN_CHARACTERS)
        end = whole.start
        while (start := _end_of(self._gap.match(text, end))) < len(text):
            kind, end = self._token_at(text, start)
            word = text[start:end].translate(LIGATURES)
            kind = word if word in self._fixed_texts else kind
            yield Node(kind, Span(whole.source, start, end), word)
        yield Node(END, Span(whole.source, end, end))

    def _token_at(self, text: str, start: int) -> tuple[str, int]:
        if self._has_block_comments and text.startswith("/*", start):
            return STRAY, len(text)  # It is never closed.
        fixed_end = _end_of(self._fixed.match(text, start))
        match = self._open.match(text, start)
        if match and match.end() > fixed_end:
            return str(match.lastgroup), match.end()
        return STRAY, max(fixed_end, start + 1)


def _end_of(match: re.Match[str] | None) -> int:
    return match.end() if match else 0


def unquote(token: Node) -> str:
    """Return the text in a QUOTED token, exactly as it was typed."""
    typed = token.span.text
    return re.sub('""' if typed[0] == '"' else "[“”]{2}", '"', typed[1:-1])
