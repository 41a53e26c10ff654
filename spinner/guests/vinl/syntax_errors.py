"""The slips that come from knowing other languages. The rest have the guests' general wording."""

from spinner.base.diagnostics import SpinnerError, error, nearest
from spinner.base.parsing import spellings
from spinner.base.parsing.failure import Failure, correction, mended
from spinner.base.parsing.nodes import Node
from spinner.base.parsing.tokens import END
from spinner.base.source import Span
from spinner.guests.vinl.words import COMMAND_HINT, EXITS, ORDERS, less_than_hint

#: VINL's word or sign for those of Logo, C and Python.
_TRANSLATIONS = spellings.translations(
    {
        "decimal": (*spellings.WHOLE_NUMBER, *spellings.FRACTION),
        "boolean": spellings.BOOLEAN,
        "funct": (*spellings.FUNCTION, "to"),
        "&&": spellings.AND,
        "||": spellings.OR,
        ">=": spellings.AT_LEAST,
        "<=": spellings.AT_MOST,
        "!=": spellings.UNEQUAL,
        "=": ("==",),
        "<-": (":=",),
        "//": ("#",),
        "fw": ("fd",),
        "bw": ("bk", "back"),
        "lf": ("lt",),
        "echo": ("print",),
    }
)
_ABSENT = {
    **dict.fromkeys(spellings.NOT, "To negate a boolean, compare it: `done = false`."),
    **dict.fromkeys(('"', "'", "“"), "It has only numbers, `true` and `false`."),
    "/*": "A comment starts with `//`.",
    "repeat": "Write `for (var decimal i <- 0; i < 4; i <- i + 1) { … }`.",
}
_NO_MINUS = "VINL has no minus sign before a value", "Subtract from 0 instead: `0 - x`."
_COMPARISONS = ("<", ">", "<=", ">=", "=", "!=")


def explain(failure: Failure) -> SpinnerError | None:
    return (
        _command(failure)
        or _shortcut(failure)
        or _foreign(failure)
        or _brackets(failure)
        or failure.leading_minus(*_NO_MINUS, bracket="(")
        or _number(failure)
        or _declaration(failure)
        or _misplaced(failure)
    )


def _command(failure: Failure) -> SpinnerError | None:
    """Explain a `load` or an `exit` that was read as a name."""
    before = -1
    while failure.token(before).kind not in (END, ";", "{", "}", ")"):
        if failure.token(before).span.line != failure.last.span.line:
            break
        before -= 1
    word, following = failure.token(before + 1), failure.token(before + 2)
    is_exit = word.text in EXITS and before == -2
    if not before < -1 or not (is_exit or (word.text == "load" and following.kind != "<-")):
        return None
    line = word.span.source.text[word.span.start :].partition("\n")[0].partition("//")[0].rstrip()
    if not is_exit and line.endswith(";") and not failure.opener:
        end = word.span.start + len(line)
        semicolon = Span(word.span.source, end - 1, end)
        return correction("`load` takes no `;`", semicolon, "")
    return error("E100", f"this is not how `{word.text}` is used", word.span, COMMAND_HINT)


def _shortcut(failure: Failure) -> SpinnerError | None:
    name, sign, found = failure.token(-2), failure.last, failure.found
    pair = _pair(sign, found)
    if name.kind != "NAME" or pair not in ("++", "--", "+=", "-=", "*=", "/="):
        return None
    right = f"{name.text} <- {name.text} {sign.text}{'' if found.kind == '=' else ' 1'}"
    hint: str = mended(name.through(found), right)
    if found.kind == "=" and failure.token(2).kind not in (";", ")", END):
        hint = f"Write `{right} (…)`."
    return error("E100", f"VINL has no `{pair}`", sign.through(found), hint)


def _foreign(failure: Failure) -> SpinnerError | None:
    last, found, following = failure.last, failure.found, failure.token(1)
    suspects = {
        _pair(last, found): last.through(found),
        _pair(found, following): found.through(following),
        found.text: found.span,
    }
    if not failure.is_on_new_line and found.kind in ("NAME", "NUMBER"):
        suspects = {last.text: last.span} | suspects
    for text, place in suspects.items():
        if text in _ABSENT:
            return error("E100", f"VINL has no `{text}`", place, _ABSENT[text])
        if right := _TRANSLATIONS.get(text):
            if text == ":=" and failure.token(-3).kind in ("if", "while"):
                right = "="
            needs_var = right in ("decimal", "boolean") and place == last.span
            right = f"var {right}" if needs_var else right
            return correction(f"VINL has no `{text}`", place, right)
    return None


def _brackets(failure: Failure) -> SpinnerError | None:
    word, found = failure.token(-2), failure.found
    if (word.kind, failure.last.kind, found.kind) == ("NAME", "(", ")"):
        message = "empty brackets need the word `void`"
        return error("E100", message, failure.last.through(found), mended(failure.gap, "void"))
    if failure.last.kind in ORDERS and found.kind == "(" and failure.token(1).kind == ")":
        brackets = found.through(failure.token(1))
        return correction(f"`{failure.last.text}` takes no brackets", brackets, "")
    return None


def _number(failure: Failure) -> SpinnerError | None:
    found, following = failure.found, failure.token(1)
    if found.text == "." and following.kind == "NUMBER" and "NUMBER" in failure.expected:
        return correction("a number starts with a digit", found.span, "0.")
    return None


def _declaration(failure: Failure) -> SpinnerError | None:
    found = failure.found
    if found.kind == "=" and failure.token(-3).kind == "var":
        return correction("`=` only compares", found.span, "<-")
    if found.kind in ("decimal", "boolean") and "var" in failure.expected:
        return correction("a declaration starts with `var`", found.span, f"var {found.text}")
    if found.kind == "NAME" and "decimal" in failure.expected and failure.token(1).kind != "NAME":
        if "void" in failure.expected and nearest(found.text, ["void"]):
            return None  # It is misspelt, which the general wording says.
        return correction(f"`{found.text}` needs a type", found.span, f"decimal {found.text}")
    return None


def _misplaced(failure: Failure) -> SpinnerError | None:
    found = failure.found
    if found.kind == "funct" and "if" in failure.expected:
        hint = "Is a `}` missing before it?"
        return error("E100", "a function is defined outside any block", found.span, hint)
    if found.kind == "else" and "if" in failure.expected:
        hint = "Is there a `;` too many before it?"
        return error("E100", "this `else` has no `if`", found.span, hint)
    if found.kind == "<-" and failure.last.kind == "NAME" and "+" in failure.expected:
        return error("E100", "`<-` cannot stand here", found.span, less_than_hint(found.span))
    if found.kind == "," and ";" in failure.expected and (opener := failure.opener):
        hint = "The three parts of a `for` have `;` between them." if opener.kind == "(" else ""
        return error("E100", "`,` cannot stand here", found.span, hint)
    if found.kind in _COMPARISONS and "&&" in failure.expected:
        hint = "Join two comparisons with `&&`: `0 < x && x < 9`."
        return error("E100", "comparisons cannot be chained", found.span, hint)
    return None


def _pair(first: Node, second: Node) -> str:
    """Return two tokens as one text, if they touch."""
    return first.text + second.text if first.span.end == second.span.start and second.text else ""
