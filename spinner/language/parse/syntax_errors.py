"""Puts a failure of the grammar into the user's words.

The usual slips are recognised by the tokens around the failure. Otherwise small repairs are
tried, and the one that lets the parser go on shows what is missing.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from spinner.base.diagnostics import did_you_mean
from spinner.base.peg import Mistake
from spinner.language.parse.scanner import END_OF_CELL, RESERVED, TYPE_WORDS, WORD

_TOKEN = re.compile(
    rf"""{WORD}|[0-9.]+|"(?:""|[^"])*+"|'[^']*'|:=|[<>=!]=|\|\||&&|\+\+|--|[^\s{END_OF_CELL}]"""
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_FOREIGN_TYPES = {
    **dict.fromkeys(("int", "float", "long", "var", "let", "const", "number", "real"), "double"),
    "bool": "boolean",
}
_FUNCTION_FORM = "void func spin(double disc) { … }"
_FORMS = {
    "if": "if (x > 1) { … } else { … }",
    "while": "while (x < 5) { … }",
    "repeat": "repeat { … } until (x > 5)",
    "for": "for (double i := 1; i <= 6; i++) { … }",
    "func": _FUNCTION_FORM,
    "double": "double speed := 1.5;",
    "boolean": "boolean done := false;",
}
_STRANGERS = {
    **dict.fromkeys(("&&", "&", "AND", "And"), "Write `and`."),
    **dict.fromkeys(("|", "OR", "Or"), "Write `or`, or `||` between two blocks."),
    **dict.fromkeys(("!", "NOT", "Not"), "Write `not`."),
    "^": "For a power, write `pow(x, 2)`.",
    "#": "A comment starts with `//`.",
    "\\": "A comment starts with `//`.",
    ":": "To give a variable a value, write `:=`. A block goes in `{ }`.",
    "≤": "Write `<=`.",
    "≥": "Write `>=`.",
    "≠": "Write `!=`.",
    "×": "Write `*`.",
    "÷": "Write `/`.",
}
_PAIRS = {
    **{(sign, "="): f"Write it out: `x := x {sign} 1;`." for sign in "+-*/%"},
    ("=", ">"): "Write `>=`.",
    ("=", "<"): "Write `<=`.",
    ("<", ">"): "Write `!=`.",
    ("*", "*"): "For a power, write `pow(x, 2)`.",
}


class _Token(NamedTuple):
    text: str
    start: int
    end: int

    @property
    def is_name(self) -> bool:
        return bool(re.fullmatch(WORD, self.text)) and self.text not in RESERVED

    def mistake(self, message: str, hint: str = "") -> Mistake:
        return Mistake(message, self.start, self.end, hint)


def explain(text: str, start: int, furthest: int, reach: Callable[[str, int], int]) -> Mistake:
    """Explain why the statement at `start` cannot be read beyond `furthest`."""
    return _Failure(text, start, furthest, reach).explain()


class _Failure:
    def __init__(self, text: str, start: int, furthest: int, reach: Callable[[str, int], int]):
        self._text = text
        self._start = start
        self._reach = reach
        # The failure may lie inside a token, such as the second half of `:=`.
        tokens = (_Token(match[0], *match.span()) for match in _TOKEN.finditer(text, start))
        self._read: list[_Token] = []
        self._found = _Token("", furthest, furthest)
        for token in tokens:
            if token.end > furthest:
                self._found = token
                break
            self._read.append(token)
        self._last = self._read[-1] if self._read else _Token("", start, start)

    def explain(self) -> Mistake:
        return (
            self._foreign_word()
            or self._misused_bars()
            or self._bad_declaration()
            or self._stray()
            or self._missing()
            or self._unexpected()
        )

    def _foreign_word(self) -> Mistake | None:
        found, last = self._found, self._last
        for token in found, last:
            if token.text in _STRANGERS:
                return token.mistake(f"SPINNER has no `{token.text}`", _STRANGERS[token.text])
        if (last.text, found.text) in _PAIRS and last.end == found.start:
            message = f"SPINNER has no `{last.text}{found.text}`"
            return Mistake(message, last.start, found.end, _PAIRS[last.text, found.text])
        if last.text in _FOREIGN_TYPES and found.is_name:
            hint = f"Write `{_FOREIGN_TYPES[last.text]} {found.text}`."
            return last.mistake(f"SPINNER has no type `{last.text}`", hint)
        if last.text in ("string", "String", "str", "char") and found.is_name:
            return last.mistake("a variable cannot hold text", "Give text straight to a built-in.")
        if last.text in ("def", "function") and found.is_name:
            return last.mistake(f"SPINNER has no `{last.text}`", f"Write `{_FUNCTION_FORM}`.")
        return self._misspelt_keyword()

    def _misspelt_keyword(self) -> Mistake | None:
        if not self._read or not self._read[0].is_name:
            return None
        first = self._read[0]
        if first.text in ("elif", "elseif", "elsif"):
            return first.mistake(f"SPINNER has no `{first.text}`", "Write `else if`.")
        hint = did_you_mean(first.text, RESERVED)
        is_alone = len(self._read) == 1 and (self._found.is_name or self._found.text == "{")
        is_on_same_line = "\n" not in self._text[self._last.end : self._found.start]
        looks_like_head = is_on_same_line and (is_alone or self._found.text in ("{", "func"))
        if hint and (looks_like_head or first.text.lower() in RESERVED):
            return first.mistake(f"SPINNER does not know the word `{first.text}`", hint)
        return None

    def _misused_bars(self) -> Mistake | None:
        bars = next((token for token in (self._found, self._last) if token.text == "||"), None)
        if not bars:
            return None
        if (opener := self._innermost_opener()) and opener.text != "{":
            return bars.mistake("`||` runs blocks side by side", "In a condition, write `or`.")
        if bars is self._found and self._last.text == "}":
            message = "`||` cannot follow this block"
            return bars.mistake(message, "Put the whole statement in its own `{ }` first.")
        hint = "Put each side in braces: `{ seek(1, 2, 500); } || { wait(100); }`."
        return bars.mistake("`||` needs a block on each side", hint)

    def _bad_declaration(self) -> Mistake | None:
        found = self._found
        if self._last.text in (*TYPE_WORDS, "func") and found.text in RESERVED:
            return found.mistake(f"`{found.text}` is a reserved word", "Choose another name.")
        if self._last.text in TYPE_WORDS and found.text == "[":
            return found.mistake("an array's size follows its name", "Write `double notes[8];`.")
        words = [token.text for token in self._read]
        is_declaring = any(word in TYPE_WORDS for word in words[-6:]) and ":=" not in words[-4:]
        if found.text == "=" and (is_declaring or words[-2:] == ["[", "]"]):
            return found.mistake("`=` only compares", "To give a variable a value, write `:=`.")
        if len(words) < 2 or words[0] not in TYPE_WORDS:
            return None
        if "func" in words:
            if self._last.text in ("(", ",") and found.is_name:
                return found.mistake("a parameter needs a type", f"Write `double {found.text}`.")
        elif found.text == "," and not self._innermost_opener():
            hint = f"Declare each on its own: `{words[0]} a; {words[0]} b;`."
            return found.mistake("a declaration makes only one variable", hint)
        elif found.text == "(" and len(words) == 2:
            hint = f"Write `{words[0]} func {words[1]}(…) {{ … }}`."
            return self._last.mistake("a function needs the word `func`", hint)
        return None

    def _stray(self) -> Mistake | None:
        found = self._found
        if found.text == ":=" and (opener := self._innermost_opener()) and opener.text == "(":
            return found.mistake("`:=` cannot stand in an expression", "To compare, write `=`.")
        if self._read:
            return None
        match found.text:
            case "}" | ")" | "]":
                return found.mistake(f"this `{found.text}` closes nothing")
            case "else":
                return found.mistake(
                    "this `else` has no `if`", "Is there a `;` too many before it?"
                )
            case "do" | "until":
                return found.mistake(f"`{found.text}` cannot stand here", self._form("repeat"))
            case "%":
                hint = "It works in a notebook, on its own line between top-level statements."
                return found.mistake("a magic cannot stand here", hint)
        return None

    def _missing(self) -> Mistake | None:
        found, last = self._found, self._last
        opener = self._innermost_opener()
        if opener and opener.text == "{" and not found.text and last.text in ("{", ";", "}"):
            return opener.mistake("this `{` is never closed", "Add a `}` where the block ends.")
        if not self._read or not re.match(r"""[\w"'(){}\[\]:;,.+*/%<>=-]|$""", found.text, re.A):
            return None
        gap = Mistake("", last.end, last.end + 1)
        on_same_line = found.text and "\n" not in self._text[last.end : found.start]
        if last.is_name and len(self._read) == 1 and on_same_line and not found.is_name:
            gap.message = f"a `(` or `:=` is missing after `{last.text}`"
        elif last.text in ("if", "while", "for", "until"):
            gap.message, gap.hint = f"a `(` is missing after `{last.text}`", self._form()
        elif self._read[0].text == "repeat" and not opener and self._mends("until", alone=True):
            gap.message, gap.hint = "`until` is missing here", self._form()
        elif opener and found.text not in ("", ";", "{") and on_same_line and self._mends(","):
            gap.message = "a `,` or an operator is missing here"
        elif opener and self._mends(_CLOSERS[opener.text], alone=True):
            gap.message = f"a `{_CLOSERS[opener.text]}` is missing here"
        elif last.text != ")" and self._mends("0", alone=True) and not self._mends(";"):
            gap.message = f"a value is missing after `{last.text}`"
        elif found.text in ("", "}") and not opener and self._mends("{ }", alone=True):
            gap.message, gap.hint = "a statement or a block is missing here", self._form()
        elif found.text not in (")", "]", ",") and self._mends(";", alone=True):
            gap.message = "a `;` is missing here"
            gap.hint = self._form() if opener else "Each statement ends with `;`."
        return gap if gap.message else None

    def _unexpected(self) -> Mistake:
        found = self._found
        if not found.text:
            end = self._last.end
            return Mistake("the text ends in the middle of a statement", end, end + 1, self._form())
        if not found.text.isascii() or not found.text.isprintable():
            hint = "Names use the letters A to Z, digits and `_`."
            message = f"the character {found.text[0]!r} can stand only in a comment or a text"
            return found.mistake(message, hint)
        if found.text in (")", "]") and not self._innermost_opener():
            return found.mistake(f"this `{found.text}` closes nothing")
        return found.mistake(f"`{found.text[:30]}` cannot stand here", self._form())

    def _mends(self, token: str, alone: bool = False) -> bool:
        """Say whether the parser takes `token` here, and unless `alone`, what follows it too."""
        cut = self._found.start
        reach = self._reach(f"{self._text[:cut]} {token} {self._text[cut:]}", self._start)
        return reach > cut + (1 if alone else len(token) + 2)

    def _innermost_opener(self) -> _Token | None:
        openers = []
        for token in self._read:
            if token.text in _CLOSERS:
                openers.append(token)
            elif token.text in _CLOSERS.values() and openers:
                openers.pop()
        return openers[-1] if openers else None

    def _form(self, word: str = "") -> str:
        words = [token.text for token in self._read[:2]]
        form = _FORMS.get(word or ("func" if "func" in words else "".join(words[:1])))
        return f"The form is `{form}`" if form else ""
