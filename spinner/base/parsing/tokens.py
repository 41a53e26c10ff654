"""Cuts text into tokens. This never fails: what fits no pattern is a token of the kind STRAY."""

import re
from collections.abc import Collection, Iterator, Mapping
from unicodedata import normalize

from spinner.base.parsing.nodes import Node
from spinner.base.source import Span

#: The kinds of token that every language has.
END = "END"
STRAY = "STRAY"

#: Patterns to build a language from. The range in WORD holds ligatures, such as a PDF's "fl".
WORD = r"[A-Za-z_\ufb00-\ufb06][A-Za-z0-9_\ufb00-\ufb06]*"
QUOTED = r'"(?:""|[^"\n])*+"|[“”„](?:[“”]{2}|[^“”"\n])*+[“”"]'
LINE_COMMENT = r"//[^\n\x0b\x85\u2028\u2029]*"
BLOCK_COMMENT = r"/\*[\s\S]*?\*/"

#: What word processors make of spaces and signs, one character for one.
PLAIN_CHARACTERS = str.maketrans(
    dict.fromkeys("\x1c\x1d\x1e\x1f\xa0\u2007\u202f\u200b\u2060\ufeff", " ")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
    | {"\u2217": "*"}
)
_LIGATURES = {code: normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}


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
            word = text[start:end].translate(_LIGATURES)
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
