"""Syntax errors that come from the habits of other languages, and what Twente wants instead."""

import re
from itertools import dropwhile

from spinner.base.diagnostics import SpinnerError, did_you_mean, error
from spinner.base.parsing import spellings
from spinner.base.parsing.failure import Failure, correction, mended
from spinner.base.parsing.tokens import END
from spinner.base.source import Span, shorten

_TYPES = ("Int", "Bool", "Int[]", "Bool[]")
_FOREIGN_TYPES = spellings.translations({"Int": spellings.WHOLE_NUMBER, "Bool": spellings.BOOLEAN})
_FRAME = "A program has the form `@Threaded(0) class main { … }`, with its number of workers."
_NO_SUCH_THING = {
    "/*": ("Twente has no comments of this kind", "Start a comment with `//`."),
    "/": ("Twente has no division", "Subtract in a loop, and count the rounds."),
    "%": ("Twente has no remainder", "Subtract in a loop until too little is left."),
    '"': ("Twente has no texts", "`printf` prints one `Int`."),
    "“": ("Twente has no texts", "`printf` prints one `Int`."),
    "_": ("a name cannot contain `_`", "Names use the letters A to Z and digits."),
    "<=": ("Twente has no `<=`", "Write `a <= b` as `!(a > b)`."),
    ">=": ("Twente has no `>=`", "Write `a >= b` as `!(a < b)`."),
}
_NO_MINUS = "Twente has no minus sign in front of a value", "Subtract from 0, as in `(0 - 5)`."
_THREAD_WORDS = "thread", "threads", "threaded"
_NEAR_MISSES = {
    r"thread\s*\.\s*[a-z]\w*(?:\(\))?": "Thread.id",
    r"@ *thread\w*|threaded(?= *\()": "@Threaded",
    r"lock(?= *\()": "lock",
    r"&+|and\b": "&&",
    r"\|+|or\b": "||",
}


def explain_habit(failure: Failure) -> SpinnerError | None:
    return (
        _frame(failure)
        or _missing_feature(failure)
        or _declaration(failure)
        or _assignment(failure)
        or failure.leading_minus(*_NO_MINUS, bracket="[")
        or _near_miss(failure)
        or _call(failure)
    )


def _frame(failure: Failure) -> SpinnerError | None:
    found = failure.found
    if not failure.position:
        message = "the program is empty" if found.kind == END else "the header is missing"
        return error("E100", message, found.span, _FRAME)
    if failure.expected & {"class", "main"}:
        return error("E100", "`class main` must follow the header", found.span, _FRAME)
    if failure.expected == {"NUMBER"} and found.kind == "NAME":
        return error("E100", "the number of threads must be written in digits", found.span)
    if END in failure.expected and found.kind not in ("}", ")", "]"):
        hint = "All statements belong between the `{` and `}` of `class main`."
        return error("E100", "this stands after the end of the program", found.span, hint)
    return None


def _missing_feature(failure: Failure) -> SpinnerError | None:
    found = failure.found.span
    for sign, (message, hint) in _NO_SUCH_THING.items():
        for start in found.start, found.start + 1 - len(sign):
            if found.source.text.startswith(sign, start):
                return error("E100", message, Span(found.source, start, start + len(sign)), hint)
    if failure.found.text == "." and failure.last.kind == "NUMBER":
        return error("E100", "Twente has only whole numbers", found)
    return None


def _declaration(failure: Failure) -> SpinnerError | None:
    found, last = failure.found, failure.last
    if found.kind in _TYPES and "Local" in failure.expected and failure.token(1).kind != "=":
        right = f"{_storage_for(failure, 1)} {found.text}"
        return correction("a variable must be `Local` or `Shared`", found.span, right)
    if last.text in _FOREIGN_TYPES and found.kind == "NAME" and "=" in failure.expected:
        right = f"{_storage_for(failure, 0)} {_FOREIGN_TYPES[last.text]}"
        return correction(f"Twente has no type `{last.text}`", last.span, right)
    if last.kind in _TYPES and found.kind == "[":
        hint = f"It is `{last.text.removesuffix('[]')}[]`, and its value gives its length."
        return error("E100", "an array's type has no spaces and no size", found.span, hint)
    if (type := failure.token(-2).kind) in _TYPES and found.kind == ";":
        value = "0" if type.startswith("Int") else "False"
        value = f"[{value}, {value}]" if type.endswith("[]") else value
        return correction("a variable needs a first value", failure.gap, f" = {value}")
    return None


def _storage_for(failure: Failure, distance: int) -> str:
    """Return "Shared" if the name at this distance is used in a later thread, or else "Local"."""
    later = (token.text for token in failure.tokens[failure.position :])
    in_threads = dropwhile(lambda text: text != "@Threaded", later)
    return "Shared" if failure.token(distance).text in in_threads else "Local"


def _assignment(failure: Failure) -> SpinnerError | None:
    found, last, following = failure.found, failure.last, failure.token(1)
    if found.kind == "=" and "==" in failure.expected and failure.opener:
        if failure.opener.kind == "(":
            return correction("`=` assigns, and `==` compares", found.span, "==")
        return None
    if "=" not in failure.expected:
        return None
    both = found.through(following)
    if found.kind == "==" or both.text == ":=":
        sign = found.span if found.kind == "==" else both
        return correction(f"Twente assigns with `=`, not `{sign.text}`", sign, "=")
    if last.kind == "NAME" and re.fullmatch(r"\+\+|--|[-+*]=", both.text):
        rest = "" if following.kind == "=" else " 1"
        hint = mended(last.through(following), f"{last.text} = {last.text} {found.text}{rest}")
        return error("E100", f"Twente has no `{both.text}`", both, hint)
    return None


def _near_miss(failure: Failure) -> SpinnerError | None:
    """Notice a token of Twente's that is only spelt a little differently."""
    for token in failure.found, failure.last:
        source, start, _ = token.span
        for pattern, right in _NEAR_MISSES.items():
            match = re.compile(pattern, re.IGNORECASE).match(source.text, start)
            if match and match[0] != right and match.end() > failure.found.span.start:
                wrong = Span(source, start, match.end())
                return correction(f"Twente spells this `{right}`", wrong, right)
    last, starts_statement = failure.last, "=" in failure.expected
    if starts_statement and failure.found.kind in ("(", "{") and last.text.lower() in _THREAD_WORDS:
        return correction("Twente spells this `@Threaded`", last.span, "@Threaded")
    return None


def _call(failure: Failure) -> SpinnerError | None:
    found, last = failure.found, failure.last
    if found.kind == "," and failure.opener and failure.opener.kind == "(":
        return error("E100", "only one value can stand between these brackets", found.span)
    if last.kind != "NAME" or found.kind != "(" or failure.is_on_new_line:
        return None
    if last.text == "for":
        return error("E100", "Twente has no `for`", last.span, "Use `while`.")
    hint = did_you_mean(last.text, ("printf", "lock", "unlock", "while", "if"), last.span.start)
    hint = hint or "It has only `printf`, `lock` and `unlock`."
    return error("E100", f"Twente has no function `{shorten(last.text, 30)}`", last.span, hint)
