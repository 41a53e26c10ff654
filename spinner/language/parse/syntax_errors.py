"""Puts a failure of the grammar into the user's words.

The usual slips are recognised by the tokens around the failure. Otherwise small repairs are
tried, and the one that lets the parser go on shows what is missing.
"""

import re

from spinner.base.diagnostics import did_you_mean, suggest
from spinner.base.offers import Edit
from spinner.base.parsing.lexemes import CLOSERS
from spinner.base.parsing.peg import UNCLOSED_BLOCK, Mistake
from spinner.language.parse import habits
from spinner.language.parse.failure import BrokenStatement, Reach
from spinner.language.parse.scanner import RESERVED, TYPE_WORDS

_FORMS = {
    "if": "if (condition) { … } else { … }",
    "while": "while (condition) { … }",
    "repeat": "repeat { … } until (condition)",
    "for": "for (double i := 1; i <= 6; i++) { … }",
    "func": habits.FUNCTION_FORM,
    "double": "double speed := 1.5;",
    "boolean": "boolean done := false;",
    "text": 'text name := "kick";',
    "any": "any { … } || { … }",
}
_TYPES = (*TYPE_WORDS, "text")
_ORDINARY_START = re.compile(r"""[\w"'(){}\[\]:;,.+*/%<>=-]|$""", re.ASCII)


def explain(text: str, start: int, furthest: int, reach: Reach) -> Mistake:
    """Explain why the statement at `start` cannot be read beyond `furthest`."""
    failure = BrokenStatement(text, start, furthest, reach)
    return (
        habits.recognise(failure)
        or _misspelt_keyword(failure)
        or _any_without_blocks(failure)
        or _two_names(failure)
        or _misused_bars(failure)
        or _bad_declaration(failure)
        or _stray(failure)
        or _missing(failure)
        or _unexpected(failure)
    )


def _misspelt_keyword(failure: BrokenStatement) -> Mistake | None:
    first, found = failure.first, failure.found
    if not failure.read or not first.is_name:
        return None
    hint = did_you_mean(first.text, RESERVED, first.start)
    if first.text != "any" and first.text.lower() == "any":
        hint = suggest(first.becomes("any"))
    is_before_name = len(failure.read) == 1 and found.is_name
    looks_like_head = failure.is_on_same_line and (is_before_name or found.text in ("{", "func"))
    if hint and (looks_like_head or first.text.lower() in RESERVED):
        return first.mistake(f"SPINNER does not know the word `{first.text}`", hint)
    return None


def _any_without_blocks(failure: BrokenStatement) -> Mistake | None:
    if [token.text for token in failure.read] == ["any"] and failure.found.text.isidentifier():
        return failure.first.mistake("`any` needs blocks with `||` between them", _form(failure))
    return None


def _two_names(failure: BrokenStatement) -> Mistake | None:
    """Recognise `my speed := 3;`. The first word may be half a name, or meant as a type."""
    first, found = failure.first, failure.found
    if failure.read != [first] or not (first.is_name and found.is_name and failure.is_on_same_line):
        return None
    hint = "A name has no space in it. The types are `double`, `boolean` and `text`."
    return Mistake("two names stand side by side", first.start, found.end, hint)


def _misused_bars(failure: BrokenStatement) -> Mistake | None:
    bars = next((token for token in (failure.found, failure.last) if token.text == "||"), None)
    if not bars:
        return None
    if (opener := failure.opener) and opener.text != "{":
        return bars.mistake("`||` runs blocks side by side", failure.write(bars.becomes("or")))
    if failure.first.text == "for" and failure.match(r"\|\|\s*\{", bars):
        message = "a `for` with `||` takes one block, and no further branch can follow it"
        return bars.mistake(message, "Put the whole loop in its own `{ }` first.")
    hint = "Put each side in braces: `{ … } || { … }`."
    if sides := failure.match(r"([^{};|]+?)\s*\|\|\s*([^{};|]+?)\s*(;|$)", failure.first):
        hint = failure.write(Edit(*sides.span(), f"{{ {sides[1]}; }} || {{ {sides[2]}; }}"))
    return bars.mistake("`||` needs a block on each side", hint)


def _bad_declaration(failure: BrokenStatement) -> Mistake | None:
    found, last = failure.found, failure.last
    if last.text in (*TYPE_WORDS, "func") and found.text in RESERVED:
        return found.mistake(f"`{found.text}` is a reserved word", "Choose another name.")
    is_text_array = failure.first.text == "text" and last.text == "]" and found.is_name
    if is_text_array or (last.text in _TYPES and found.text == "["):
        type, bracket = failure.read[:2] if is_text_array else (last, found)
        array = failure.match(r"(\[[^\]]*\])\s*(\w+)", bracket)
        hint = failure.write(Edit(type.end, array.end(), f" {array[2]}{array[1]}")) if array else ""
        return bracket.mistake("an array's size follows its name", hint)
    words = [token.text for token in failure.read]
    is_declaring = any(word in _TYPES for word in words[-6:]) and ":=" not in words[-4:]
    if found.text == "=" and (is_declaring or words[-2:] == ["[", "]"]):
        return found.mistake("`=` only compares", failure.write(found.becomes(":=")))
    if len(words) < 2 or words[0] not in _TYPES:
        return None
    if "func" in words:
        if last.text in ("(", ",") and found.is_name:
            hint = failure.write(found.becomes(f"double {found.text}"))
            return found.mistake("a parameter needs a type", hint)
    elif found.text == "," and not failure.opener:
        commas = [found]
        while (value := failure.value_after(commas[-1])).text:
            following = next((each for each in failure.ahead if each.start >= value.end), None)
            if not following or following.text != ",":
                break
            commas.append(following)
        hint = failure.write(*(comma.becomes(f"; {words[0]}") for comma in commas))
        return found.mistake("a declaration makes only one variable", hint)
    elif found.text == "(" and len(words) == 2:
        hint = failure.write(last.becomes(f"func {last.text}"))
        return last.mistake("a function needs the word `func`", hint)
    return None


def _stray(failure: BrokenStatement) -> Mistake | None:
    found = failure.found
    if found.text == ":=" and (opener := failure.opener) and opener.text == "(":
        offer = failure.write(found.becomes("="))
        return found.mistake("`:=` cannot stand in an expression", offer)
    if failure.read:
        return None
    match found.text:
        case "}" | ")" | "]":
            return found.mistake(f"this `{found.text}` closes nothing")
        case "else":
            return found.mistake("this `else` has no `if`", "Is there a `;` too many before it?")
        case "do" | "until":
            return found.mistake(f"`{found.text}` cannot stand here", _form(failure, "repeat"))
        case "%":
            hint = "It works in a notebook, on its own line between top-level statements."
            return found.mistake("a magic cannot stand here", hint)
    return None


def _missing(failure: BrokenStatement) -> Mistake | None:
    found, last, opener = failure.found, failure.last, failure.opener
    if opener and opener.text == "{" and not found.text and last.text in ("{", ";", "}"):
        return opener.mistake(*UNCLOSED_BLOCK)
    if not failure.read or not _ORDINARY_START.match(found.text):
        return None
    what, hint = _what_is_missing(failure)
    return Mistake(what, last.end, last.end + 1, hint) if what else None


def _what_is_missing(failure: BrokenStatement) -> tuple[str, str]:
    """Return the message and the hint."""
    found, last, opener = failure.found, failure.last, failure.opener
    mends, is_on_same_line = failure.is_mended_by, failure.is_on_same_line
    if last.is_name and len(failure.read) == 1 and is_on_same_line and not found.is_name:
        return f"a `(` or `:=` is missing after `{last.text}`", ""
    if last.text in ("if", "while", "for", "until"):
        return f"a `(` is missing after `{last.text}`", _form(failure)
    if failure.first.text == "repeat" and not opener and mends("until", alone=True):
        return "`until` is missing here", _form(failure)
    if opener and found.text not in ("", ";", "{") and is_on_same_line and mends(","):
        return "a `,` or an operator is missing here", ""
    if opener and mends(closer := CLOSERS[opener.text], alone=True):
        return f"a `{closer}` is missing here", ""
    if last.text != ")" and mends("0", alone=True) and not mends(";"):
        return f"a value is missing after `{last.text}`", ""
    if found.text in ("", "}") and not opener and mends("{ }", alone=True):
        return "a statement or a block is missing here", _form(failure)
    if found.text not in (")", "]", ",") and mends(";", alone=True):
        hint = _form(failure) if opener else "Each statement ends with `;`."
        return "a `;` is missing here", hint
    return "", ""


def _unexpected(failure: BrokenStatement) -> Mistake:
    found = failure.found
    if not found.text:
        end = failure.last.end
        return Mistake("the text ends in the middle of a statement", end, end + 1, _form(failure))
    if not found.text.isascii() or not found.text.isprintable():
        hint = "Names use the letters A to Z, digits and `_`."
        message = f"the character {found.text[0]!r} can stand only in a comment or a text"
        return found.mistake(message, hint)
    if found.text in (")", "]") and not failure.opener:
        return found.mistake(f"this `{found.text}` closes nothing")
    return found.mistake(f"`{found.text[:30]}` cannot stand here", _form(failure))


def _form(failure: BrokenStatement, word: str = "") -> str:
    words = [token.text for token in failure.read[:2]]
    if words[:1] == ["for"] and failure.latest("in"):
        return "The form is `for (double n in {1, 2, 3}) { … }`"
    form = _FORMS.get(word or ("func" if "func" in words else "".join(words[:1])))
    return f"The form is `{form}`" if form else ""
