"""Prepares text for the grammar without moving any character from its place."""

import re

from spinner.base import limits
from spinner.base.diagnostics import error
from spinner.base.parsing import lexemes
from spinner.base.parsing.peg import DEEP_BRACKETS, UNCLOSED_COMMENT, UNCLOSED_TEXT
from spinner.base.source import Span

TYPE_WORDS = ("boolean", "double", "void")
CONSTANT_WORDS = ("all", "false", "master", "null", "true")
KEYWORDS = (
    *("and", "break", "do", "else", "for", "func", "if", "not"),
    *("or", "repeat", "return", "then", "until", "while"),
)
#: Keywords only where no name could stand. Each has the pattern of what follows it there.
SOFT_KEYWORDS = {
    "any": r"\s*(?:\{|for\b)",
    "in": r"\s*\{|\s+(?!and\b|or\b|in\s+[\w{])[A-Za-z_]",
    "text": r"\s+(?!and\b|or\b)[A-Za-z_]",
}
RESERVED = frozenset(TYPE_WORDS + CONSTANT_WORDS + KEYWORDS)

END_OF_CELL = "\x03"

#: A comment or a string, closed or not. For a verbose pattern.
LEXEMES = rf"""
    (?P<comment> {lexemes.LINE_COMMENT} | {lexemes.BLOCK_COMMENT} )
  | (?P<string>  {lexemes.STRAIGHT_QUOTED} | '[^'\n]*' | [‘’][^‘’'\n]*[‘’'] )
  | (?P<curly>   {lexemes.CURLY_QUOTED} )
  | (?P<unclosed> /\*[\s\S]* | ["'“”„‘’][^\n]* )
"""

_LEXEME = re.compile(LEXEMES, re.VERBOSE)
_PLAIN = lexemes.PLAIN_CHARACTERS | {ord(END_OF_CELL): "\x01"}


def scan(span: Span) -> str:
    """Return the source up to the span's end, with only its code left, in plain characters."""
    text = span.source.text
    plain_text = span.text.translate(_PLAIN)
    pieces = [" " * span.start]
    code: list[str] = []  # The same without the strings, whose brackets do not count.
    done = 0
    for match in _LEXEME.finditer(text, span.start, span.end):
        before = plain_text[done : match.start() - span.start]
        pieces += before, _plain_lexeme(match, span)
        code += before, " " * len(match[0])
        done = match.end() - span.start
    _check_brackets("".join([*code, plain_text[done:]]), span)
    return "".join([*pieces, plain_text[done:]])


def _plain_lexeme(match: re.Match[str], span: Span) -> str:
    lexeme = match[0]
    if match["comment"]:
        return "\n".join([" " * len(line) for line in lexeme.split("\n")])
    if match["curly"]:
        return re.sub("^„|[“”]", '"', lexeme)
    if match["string"]:
        return lexeme if lexeme[0] == '"' else f"'{lexeme[1:-1]}'"
    opening = Span(span.source, match.start(), match.start() + 1)
    raise (UNCLOSED_COMMENT if lexeme.startswith("/*") else UNCLOSED_TEXT).at(opening)


def _check_brackets(code: str, span: Span) -> None:
    """Refuse brackets that nest too deeply before the parser descends into them."""
    start = span.start
    for statement in code.split(";"):
        if len(statement) > limits.NESTING and (deep := _too_deep(statement)):
            raise error("E506", DEEP_BRACKETS, Span(span.source, start + deep, start + deep + 1))
        start += len(statement) + 1


def _too_deep(statement: str) -> int | None:
    depth = 0
    for match in re.finditer(r"[()\[\]]", statement):
        depth = depth + 1 if match[0] in "([" else max(depth - 1, 0)
        if depth > limits.NESTING:
            return match.start()
    return None
