"""The grammar's tokens that are made of shared parts, which its own notation cannot say.

parsimonious takes a microsecond for every rule that it tries, and some eighty rules for a line
such as `seek(1, 2, 500);`. So the plainest values and calls are single tokens as well. They add
nothing to the language: without them, the other rules give the same tree.
"""

import re

from parsimonious.expressions import Regex

from spinner.base.parsing.lexemes import WORD
from spinner.language.parse.scanner import CONSTANT_WORDS, RESERVED

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_STRING = r""""(?:""|[^"])*+"|'[^']*'"""
_NOT_RESERVED = rf"(?!(?:{'|'.join(sorted(RESERVED))})\b)"
# A pattern compiles far sooner without the ligatures that `WORD` allows.
_PLAIN_NAME = rf"{_NOT_RESERVED}[A-Za-z_][A-Za-z0-9_]*"
_VALUE = rf"(?>-?{_NUMBER}|{_STRING}|{_PLAIN_NAME}|{'|'.join(CONSTANT_WORDS)})"
_VALUES = rf"(?:{_VALUE}(?:,\s*(?!\))|(?=\))))*+"

TOKENS = {
    name: Regex(pattern, name)
    for name, pattern in {
        "number": rf"{_NUMBER}\s*",
        "string": rf"(?:{_STRING})\s*",
        "name": rf"{_NOT_RESERVED}{WORD}\s*",
        "plain_value": rf"({_VALUE})\s*(?=[,;)\]}}])",
        "plain_call": rf"(?P<name>{_PLAIN_NAME})(?P<brackets>\({_VALUES}\));\s*",
    }.items()
}

PLAIN_VALUE: re.Pattern[str] = TOKENS["plain_value"].re
