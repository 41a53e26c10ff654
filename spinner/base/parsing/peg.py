"""Loads a grammar, and words the errors that all our languages have in common."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from parsimonious.expressions import Expression
from parsimonious.grammar import Grammar

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError, error
from spinner.base.source import Span


class Slip(NamedTuple):
    """The wording of an E100, without its place."""

    message: str
    hint: str = ""

    def at(self, span: Span) -> SpinnerError:
        return error("E100", self.message, span, self.hint)


UNCLOSED_COMMENT = Slip("this comment is never closed", "End it with `*/`.")
UNCLOSED_TEXT = Slip("this text is never closed", "End it with a quote on this line.")
UNCLOSED_BLOCK = Slip("this `{` is never closed", "Add a `}` where the block ends.")

#: Messages for E506.
DEEP_BLOCKS = f"this passes the limit of {limits.NESTING} nested blocks"
DEEP_BRACKETS = f"this passes the limit of {limits.NESTING} nested brackets"
MANY_TERMS = f"this passes the limit of {limits.TERMS:,} terms in one expression"


class Mistake(Exception):
    """An error in the text between two offsets."""

    def __init__(self, message: str, start: int, end: int, hint: str = "", code: str = "E100"):
        super().__init__(message)
        self.message = message
        self.start = start
        self.end = end
        self.hint = hint
        self.code = code

    def as_error(self, whole: Span) -> SpinnerError:
        place = Span(whole.source, self.start, min(self.end, whole.end))
        return error(self.code, self.message, place, self.hint)


def load_grammar(path: Path, **rules_in_python: Callable[[str, int], object]) -> Grammar:
    """Read a grammar whose failures tell the furthest place that any token reached."""
    rules = path.read_text(encoding="utf-8")
    # parsimonious reads its own notation slowly, so it is spared the comments and the padding.
    compact = re.sub(r"(?m)^#.*\n|^\n|^(\w+) +(?==)", r"\1", rules)
    grammar = Grammar(compact, **rules_in_python)
    for rule in grammar.values():
        _name_tokens(rule)
    return grammar


def _name_tokens(rule: Expression) -> None:
    """Let every token count for the furthest failure. parsimonious passes over nameless ones."""
    for member in getattr(rule, "members", ()):
        if not member.name:
            member.name = "" if hasattr(member, "members") else "token"
            _name_tokens(member)
