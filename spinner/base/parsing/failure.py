"""Puts a failure of a grammar into the user's words."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from spinner.base.diagnostics import SpinnerError, did_you_mean, error
from spinner.base.offers import Edit, Offer, write
from spinner.base.parsing.lexemes import CLOSERS, PLAIN_SIGNS, innermost_opener
from spinner.base.parsing.nodes import Node
from spinner.base.parsing.peg import UNCLOSED_BLOCK, UNCLOSED_COMMENT, UNCLOSED_TEXT
from spinner.base.parsing.tokens import END, STRAY
from spinner.base.source import Span, shorten

_QUOTES = ('"', "“", "”", "„")
_NOUNS = {"NAME": "a name", "STRING": "a text in quotes", "INT": "a whole number"}
_PLAIN_SIGNS = PLAIN_SIGNS | {"←": "<-"}
_MOST_CHOICES = 4


def mended(wrong: Span, right: str, lead: str = "Write") -> Offer:
    """Return a hint that shows the user's own line, with `right` in the place of `wrong`."""
    return write(wrong.source.text, Edit(wrong.start, wrong.end, right), lead=lead)


def correction(message: str, wrong: Span, right: str) -> SpinnerError:
    """Return an E100 at `wrong`, whose hint shows the line with `right` in its place."""
    return error("E100", message, wrong, mended(wrong, right))


class Failure(NamedTuple):
    """The first token that a guest's grammar cannot take, and what it expected there."""

    #: All the tokens, and the index of the first that does not fit.
    tokens: Sequence[Node]
    position: int
    #: The kinds of token that would have fitted there.
    expected: frozenset[str]
    #: The language's reserved words and signs, and the patterns of its other tokens.
    fixed: frozenset[str]
    patterns: Mapping[str, str]

    @property
    def found(self) -> Node:
        return self.token(0)

    @property
    def last(self) -> Node:
        return self.token(-1)

    def token(self, distance: int) -> Node:
        """Return a token counted from the one that was found. Beyond either end, it is END."""
        index = self.position + distance
        return self.tokens[index if 0 <= index < len(self.tokens) else -1]

    @property
    def gap(self) -> Span:
        """The empty place just after the last token that fitted."""
        return self.last.span._replace(start=self.last.span.end)

    @property
    def is_on_new_line(self) -> bool:
        return self.found.kind == END or self.found.span.line > self.last.span.line

    @property
    def wants_value(self) -> bool:
        """Whether an expression could begin here, but not a statement."""
        return {"NAME", "("} <= self.expected and "if" not in self.expected

    @property
    def opener(self) -> Node | None:
        """The innermost bracket that is still open."""
        index = innermost_opener(token.kind for token in self.tokens[: self.position])
        return None if index is None else self.tokens[index]

    def leading_minus(self, message: str, hint: str, bracket: str) -> SpinnerError | None:
        """Refuse `-x`. The hint is `(0 - x)`, unless x is compound or `bracket` follows it."""
        found, operand = self.found, self.token(1)
        if found.kind != "-" or not self.wants_value:
            return None
        if operand.kind in ("NAME", "NUMBER") and self.token(2).kind != bracket:
            hint = mended(found.through(operand), f"(0 - {operand.text})")
        return error("E100", message, found.span, hint)

    def explain(self) -> SpinnerError:
        return (
            self._stray()
            or self._misused_word()
            or self._unbalanced()
            or self._missing_sign()
            or self._missing_part()
            or error("E100", f"`{shorten(self.found.text, 30)}` cannot stand here", self.found.span)
        )

    def _stray(self) -> SpinnerError | None:
        text, span = self.found.text, self.found.span
        if self.found.kind != STRAY:
            return None
        if text.startswith("/*"):
            return UNCLOSED_COMMENT.at(span._replace(end=span.start + 2))
        if text in _QUOTES and "STRING" in self.patterns:
            return UNCLOSED_TEXT.at(span)
        hint = "Names use the letters A to Z and digits." if text.isalpha() else ""
        if _PLAIN_SIGNS.get(text) in self.fixed:
            hint = mended(span, _PLAIN_SIGNS[text])
        shown = f"`{text}`" if text.isprintable() else f"U+{ord(text):04X}"
        return error("E100", f"the character {shown} cannot stand here", span, hint)

    def _misused_word(self) -> SpinnerError | None:
        found, last = self.found, self.last
        words = sorted(filter(str.isidentifier, self.fixed))
        if found.kind in words and "NAME" in self.expected:
            is_assigned = self.token(1).kind in ("=", "<-")
            if is_assigned or not (self.expected & {"(", "}", END} or self.is_on_new_line):
                message = f"`{found.text}` is a reserved word"
                return error("E100", message, found.span, "Choose another name.")
        suspects = [(found, [word for word in words if word in self.expected])]
        if self.token(-2).kind in (";", "{", "}", ")", "else", END) and not self.is_on_new_line:
            is_followed_by_word = found.kind in self.patterns or found.kind in words
            suspects.append((last, words if is_followed_by_word else []))
        for token, known in suspects:
            if token.kind == "NAME" and (hint := did_you_mean(token.text, known, token.span.start)):
                message = f"the word `{shorten(token.text, 30)}` is not known here"
                return error("E100", message, token.span, hint)
        return None

    def _unbalanced(self) -> SpinnerError | None:
        found, opener = self.found, self.opener
        if found.kind == END and opener and opener.kind == "{" and "}" in self.expected:
            return UNCLOSED_BLOCK.at(opener.span)
        closes_nothing = not opener or (opener.kind == "{" and found.kind != "}")
        if found.kind in CLOSERS.values() and closes_nothing:
            return error("E100", f"this `{found.text}` closes nothing", found.span)
        return None

    def _missing_sign(self) -> SpinnerError | None:
        found = self.found
        has_ended = self.is_on_new_line or found.kind in (";", "{", "}")
        is_word = found.text.isidentifier() and found.span.start > self.gap.end
        for sign, is_likely in (")", has_ended), ("]", has_ended), (";", has_ended or is_word):
            if sign in self.expected and is_likely and not {"NAME", "("} <= self.expected:
                return correction(f"a `{sign}` is missing here", self.gap, sign)
        if found.kind in self.patterns and {",", "+"} <= self.expected:
            return error("E100", "a `,` or an operator is missing here", self.gap)
        return None

    def _missing_part(self) -> SpinnerError | None:
        found = self.found
        wanted = "a value" if self.wants_value else self._choices()
        if not wanted and found.kind == END and "if" in self.expected:
            wanted = "a statement"
        if not self.position and found.kind == END:
            return error("E100", "the program is empty", found.span)
        if found.kind == END or (wanted and self.position and found.kind in (";", ")", ",")):
            after = shorten(self.last.text, 30)
            return error("E100", f"{wanted or 'something'} is missing after `{after}`", self.gap)
        if wanted:
            message = f"{wanted} must stand here, not `{shorten(found.text, 30)}`"
            return error("E100", message, found.span)
        return None

    def _choices(self) -> str:
        """Name what was expected, unless that is too much to be of help."""
        names = {
            _NOUNS.get(kind, "a number") if kind in self.patterns else f"`{kind}`"
            for kind in self.expected - {END}
        }
        if not 0 < len(names) <= _MOST_CHOICES:
            return ""
        *others, final = sorted(names)
        return f"{', '.join(others)} or {final}" if others else final
