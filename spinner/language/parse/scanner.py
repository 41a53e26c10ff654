"""Prepares text for the grammar without moving any character from its place."""

import re

from spinner.base import limits
from spinner.base.diagnostics import error
from spinner.base.source import Span

TYPE_WORDS = ("boolean", "double", "void")
CONSTANT_WORDS = ("all", "false", "master", "null", "true")
KEYWORDS = (
    *("and", "break", "do", "else", "for", "func", "if", "not"),
    *("or", "repeat", "return", "then", "until", "while"),
)
RESERVED = frozenset(TYPE_WORDS + CONSTANT_WORDS + KEYWORDS)

#: The range holds the ligatures, such as "fl", that come with text copied from a PDF.
WORD = r"[A-Za-z_\ufb00-\ufb06][A-Za-z0-9_\ufb00-\ufb06]*"

END_OF_CELL = "\x03"

#: A comment or a string, closed or not. For a verbose pattern.
LEXEMES = r"""
    (?P<comment> //[^\n\x0b\x85\u2028\u2029]* | /\*[\s\S]*?\*/ )
  | (?P<string>  "(?:""|[^"\n])*+" | '[^'\n]*' | [‘’][^‘’'\n]*[‘’'] )
  | (?P<curly>   [“”„](?:[“”]{2}|[^“”"\n])*+[“”"] )
  | (?P<unclosed> /\*[\s\S]* | ["'“”„‘’][^\n]* )
"""

_LEXEME = re.compile(LEXEMES, re.VERBOSE)
_PLAIN = str.maketrans(
    dict.fromkeys("\x1c\x1d\x1e\x1f\xa0\u2007\u202f\u200b\u2060\ufeff", " ")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
    | {"\u2217": "*", END_OF_CELL: "\x01"}
)


def scan(span: Span) -> str:
    """Return the source up to the span's end, with only its code left, in plain characters."""
    text = span.source.text
    pieces = [" " * span.start]
    done = span.start
    depth = 0
    for match in _LEXEME.finditer(text, span.start, span.end):
        depth = _check_brackets(span._replace(start=done, end=match.start()), depth)
        pieces += text[done : match.start()].translate(_PLAIN), _plain_lexeme(match, span)
        done = match.end()
    _check_brackets(span._replace(start=done), depth)
    return "".join([*pieces, text[done : span.end].translate(_PLAIN)])


def _plain_lexeme(match: re.Match[str], span: Span) -> str:
    lexeme = match[0]
    if match["comment"]:
        return re.sub(r"[^\n]+", lambda line: " " * len(line[0]), lexeme)
    if match["curly"]:
        return re.sub("^„|[“”]", '"', lexeme)
    if match["string"]:
        return lexeme if lexeme[0] == '"' else f"'{lexeme[1:-1]}'"
    opening = Span(span.source, match.start(), match.start() + 1)
    if lexeme.startswith("/*"):
        raise error("E100", "this comment is never closed", opening, "End it with `*/`.")
    raise error("E100", "this text is never closed", opening, "End it with a quote on this line.")


def _check_brackets(code: Span, depth: int) -> int:
    """Refuse brackets that nest too deeply before the parser descends into them."""
    for match in re.finditer(r"[()\[\];]", code.text):
        depth = depth + 1 if match[0] in "([" else 0 if match[0] == ";" else max(depth - 1, 0)
        if depth > limits.NESTING:
            start = code.start + match.start()
            message = f"this passes the limit of {limits.NESTING} nested brackets"
            raise error("E506", message, Span(code.source, start, start + 1))
    return depth
