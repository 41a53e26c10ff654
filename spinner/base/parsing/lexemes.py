"""The patterns, characters and brackets that all our languages share."""

from collections.abc import Iterable

#: Patterns to build a language from. The range in WORD holds ligatures, such as a PDF's "fl".
WORD = r"[A-Za-z_\ufb00-\ufb06][A-Za-z0-9_\ufb00-\ufb06]*"
STRAIGHT_QUOTED = r'"(?:""|[^"\n])*+"'
CURLY_QUOTED = r'[“”„](?:[“”]{2}|[^“”"\n])*+[“”"]'
QUOTED = f"{STRAIGHT_QUOTED}|{CURLY_QUOTED}"
LINE_COMMENT = r"//[^\n\x0b\x85\u2028\u2029]*"
BLOCK_COMMENT = r"/\*[\s\S]*?\*/"

#: What word processors make of spaces and signs, one character for one.
PLAIN_CHARACTERS = str.maketrans(
    dict.fromkeys("\x1c\x1d\x1e\x1f\xa0\u2007\u202f\u200b\u2060\ufeff", " ")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
    | {"\u2217": "*"}
)
LIGATURES = dict(enumerate(("ff", "fi", "fl", "ffi", "ffl", "st", "st"), start=0xFB00))
#: Signs from mathematics, which are refused with a hint at the plain one.
PLAIN_SIGNS = {"≤": "<=", "≥": ">=", "≠": "!=", "×": "*", "÷": "/"}

CLOSERS = {"(": ")", "[": "]", "{": "}"}


def innermost_opener(tokens: Iterable[str]) -> int | None:
    """Return the index of the last bracket that is still open. Any closer closes any opener."""
    openers = []
    for index, token in enumerate(tokens):
        if token in CLOSERS:
            openers.append(index)
        elif token in CLOSERS.values() and openers:
            openers.pop()
    return openers[-1] if openers else None
