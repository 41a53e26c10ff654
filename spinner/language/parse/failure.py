"""A statement that the grammar cannot read, as the tokens around the place where it stops."""

import re
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from spinner.base.offers import Edit, Offer, write
from spinner.base.parsing.lexemes import WORD, innermost_opener
from spinner.base.parsing.peg import Mistake
from spinner.language.parse.scanner import END_OF_CELL, RESERVED

_TOKEN = re.compile(
    rf"""{WORD}|[0-9.]+|"(?:""|[^"])*+"|'[^']*'|:=|[<>=!]=|\|\||&&|\+\+|--|[^\s{END_OF_CELL}]"""
)
_TOKENS_AHEAD = 1000

#: Says how far the statement that starts at an offset of a text can be read.
Reach = Callable[[str, int], int]


class Token(NamedTuple):
    text: str
    start: int
    end: int

    @property
    def is_name(self) -> bool:
        return bool(re.fullmatch(WORD, self.text)) and self.text not in RESERVED

    def mistake(self, message: str, hint: str = "") -> Mistake:
        return Mistake(message, self.start, self.end, hint)

    def becomes(self, text: str) -> Edit:
        return Edit(self.start, self.end, text)


class BrokenStatement:
    """A statement's tokens: those `read`, the one `found` that does not fit, and those `ahead`."""

    def __init__(self, text: str, start: int, furthest: int, reach: Reach) -> None:
        self.text = text
        self.start = start
        self._reach = reach
        # The failure may lie inside a token, such as the second half of `:=`.
        tokens = (Token(match[0], *match.span()) for match in _TOKEN.finditer(text, start))
        self.read: list[Token] = []
        self.found = Token("", furthest, furthest)
        for token in tokens:
            if token.end > furthest:
                self.found = token
                break
            self.read.append(token)
        self.ahead = list(islice(tokens, _TOKENS_AHEAD))
        self.first = self.read[0] if self.read else self.found
        self.last = self.read[-1] if self.read else Token("", start, start)
        index = innermost_opener(token.text for token in self.read)
        self.opener = None if index is None else self.read[index]

    @property
    def is_on_same_line(self) -> bool:
        return bool(self.found.text) and "\n" not in self.text[self.last.end : self.found.start]

    def write(self, *edits: Edit, lead: str = "Write") -> Offer:
        return write(self.text, *edits, lead=lead)

    def match(self, pattern: str, token: Token) -> re.Match[str] | None:
        """Match a pattern at a token, within its line and at most 300 characters."""
        end = self.text.find("\n", token.start)
        end = len(self.text.rstrip(END_OF_CELL)) if end < 0 else end
        return re.compile(pattern).match(self.text, token.start, min(end, token.start + 300))

    def latest(self, *words: str) -> Token | None:
        return next((token for token in reversed(self.read) if token.text in words), None)

    def is_mended_by(self, token: str, alone: bool = False) -> bool:
        """Say whether the parser takes `token` here, and unless `alone`, what follows it too."""
        cut = self.found.start
        reach = self._reach(f"{self.text[:cut]} {token} {self.text[cut:]}", self.start)
        return reach > cut + (1 if alone else len(token) + 2)

    def operand_before(self, operator: Token) -> Token:
        """Return the number, variable, element, call or group before an operator, as one token."""
        start, depth = operator.start, 0
        earlier = [token for token in self.read if token.start < operator.start]
        for token in reversed(earlier):
            is_outside = depth == 0
            depth += (token.text in ")]") - (token.text in "([")
            if is_outside and token.text not in ")]":
                start = token.start if token.is_name or token.text[0].isdigit() else start
                break
            if is_outside and token.text == ")" and start < operator.start:
                break  # It closes the head of an `if` or a loop.
            start = token.start
        return self._between(start, operator.start)

    def value_after(self, operator: Token, stops: str = "") -> Token:
        """Return what follows, up to the end of its expression or a sign in `stops`."""
        end, depth = operator.end, 0
        for token in (self.found, *self.ahead):
            if token.start < operator.end:
                continue
            is_stop = end > operator.end and (token.text[0] in stops or token.text in ("and", "or"))
            is_on_next_line = end > operator.end and "\n" in self.text[end : token.start]
            if token.text == ";" or (not depth and (token.text in ",)]}" or is_on_next_line)):
                break
            if stops and is_stop and not depth:
                break
            depth += (token.text in "([{") - (token.text in ")]}")
            end = token.end
        return self._between(operator.end, end)

    def _between(self, start: int, end: int) -> Token:
        text = self.text[start:end]
        start += len(text) - len(text.lstrip())
        return Token(text.strip(), start, start + len(text.strip()))
