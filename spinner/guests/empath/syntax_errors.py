"""Words the slips that are particular to Empath. The shared parser words the rest."""

from spinner.base.diagnostics import SpinnerError, error
from spinner.base.parsing import spellings
from spinner.base.parsing.failure import Failure, correction, mended
from spinner.base.parsing.tokens import END
from spinner.base.source import Span, shorten
from spinner.guests.empath.tree import HOOKS

_TYPES = ("int", "float", "string", "boolean", "range")
_PARTS_OF_A_BODY = dict.fromkeys(_TYPES, "an attribute") | {
    "function": "a function",
    "trigger": "a trigger",
    "event": "an event",
    "state": "a list of states",
    "transition": "a transition",
}
_STATEMENT_WORDS = ("if", "while", "for", "output")
_AFTER_A_NAME = ("(", "=", "+=", "-=", "*=", "/=", "%=", "++", "--")
_ORDER = "A body has attributes first, then functions, states, transitions, and inner bodies last."
_OPERATORS = {"=": "==", ":=": "="} | spellings.translations(
    {"&&": spellings.AND, "||": spellings.OR}
)
_OTHER_TYPES = spellings.translations(
    {
        "int": spellings.WHOLE_NUMBER,
        "float": spellings.FRACTION,
        "boolean": spellings.BOOLEAN,
        "string": spellings.TEXT,
    }
)


def explain(failure: Failure) -> SpinnerError | None:
    return (
        _early_end(failure)
        or _outline(failure)
        or _loose_statement(failure)
        or _from_another_language(failure)
        or _declaration(failure)
        or _open_condition(failure)
    )


def _early_end(failure: Failure) -> SpinnerError | None:
    """Report a missing `}` at the last token, and name the line of its `{` in the hint."""
    opener = failure.opener
    if failure.found.kind != END or not opener or "}" not in failure.expected:
        return None
    hint = f"The `{{` in line {opener.span.line} is never closed."
    return error("E100", "a `}` is missing at the end", failure.last.span, hint)


def _outline(failure: Failure) -> SpinnerError | None:
    found, expected = failure.found, failure.expected
    if "entity" in expected and found.kind in ("NAME", END, *_PARTS_OF_A_BODY):
        hint = "The smallest one is `entity Pet { }`."
        return error("E100", "a program begins with `entity`", found.span, hint)
    if expected == {END} and found.kind in ("NAME", "entity", *_PARTS_OF_A_BODY):
        hint = "A program is one entity, and the bodies of its states stand inside it."
        return error("E100", "the entity has already ended here", found.span, hint)
    if found.kind not in _PARTS_OF_A_BODY or not {"}", "NAME"} <= expected:
        return None
    part = _PARTS_OF_A_BODY[found.kind]
    if "if" not in expected:
        return error("E100", f"{part} cannot stand this late", found.span, _ORDER)
    if found.kind in _TYPES:
        hint = "Declare it at the top of the function, before the first statement."
        return error("E100", "a variable cannot be declared here", found.span, hint)
    hint = "Is a `}` missing above?"
    return error("E100", f"{part} cannot stand inside a function", found.span, hint)


def _loose_statement(failure: Failure) -> SpinnerError | None:
    """A body holds no statements. The grammar takes the first name of one for an inner body's."""
    found, expected = failure.found, failure.expected
    if expected == {"label", "{"} and found.kind in _AFTER_A_NAME:
        first = failure.last
        if failure.token(-2).kind == "entity":
            return None
    elif found.kind in _STATEMENT_WORDS and {"}", "NAME"} <= expected and "if" not in expected:
        first = found
    else:
        return None
    if first.text in HOOKS:
        message = "the words `function void` are missing here"
        return correction(message, first.span, f"function void {first.text}")
    hint = (
        "To do it when the state begins, put it into `function void onEntry() { … }`. "
        "For every tick, use `onClockTick`."
    )
    return error("E100", "a statement can stand only inside a function", first.span, hint)


def _from_another_language(failure: Failure) -> SpinnerError | None:
    found, last, expected = failure.found, failure.last, failure.expected
    if found.kind == ":" and failure.token(1).kind == "=" and "=" in expected:
        return _instead(found.through(failure.token(1)), "=")
    if found.text in _OPERATORS and _OPERATORS[found.text] in expected:
        return _instead(found.span, _OPERATORS[found.text])
    for token in (found,) if "float" in expected else (last,) if found.kind == "NAME" else ():
        if token.text in _OTHER_TYPES:
            return _instead(token.span, _OTHER_TYPES[token.text])
    if last.kind == "INT" and found.text == "." and found.span.start == last.span.end:
        return correction("a float needs a digit after its point", found.span, ".0")
    if found.kind in ("++", "--") and ("+" in expected or "if" in expected):
        hint = f"Write it as a statement of its own, after the name: `age{found.text};`."
        return error("E100", f"`{found.text}` cannot stand here", found.span, hint)
    return None


def _declaration(failure: Failure) -> SpinnerError | None:
    found, last, expected = failure.found, failure.last, failure.expected
    if found.kind == "void" and "function" in expected:
        return correction("the word `function` is missing here", found.span, "function void")
    if last.kind == "function" and found.kind == "NAME" and failure.token(1).kind == "(":
        hint = mended(failure.gap, " void")
        return error("E100", "this function has no result type", found.span, hint)
    if found.kind == "(" and failure.token(-2).kind in _TYPES and "=" in expected:
        type = failure.token(-2)
        return correction("the word `function` is missing here", type.span, f"function {type.text}")
    if last.kind == "=" and "INT" in expected and "NAME" not in expected and found.kind == "NAME":
        message = f"a variable starts with a constant, not with `{shorten(found.text, 30)}`"
        return error("E100", message, found.span, "Give it that value in a statement.")
    if expected == {"if"} and found.kind in (";", ",", "/"):
        return correction("this transition has no condition", failure.gap, " if (true)")
    return None


def _open_condition(failure: Failure) -> SpinnerError | None:
    """Recognise `if (hungry / eat();`, whose `)` belongs before the action."""
    if not failure.opener or failure.found.kind not in (";", ",") or failure.last.kind != ")":
        return None
    start = failure.tokens.index(failure.opener)
    kinds = [token.kind for token in failure.tokens[: failure.position]]
    if kinds[start - 3 : start] != ["to", "NAME", "if"]:
        return None
    for index in reversed(range(start, failure.position)):
        if kinds[index : index + 3] == ["/", "NAME", "("]:
            before = failure.tokens[index - 1].span
            return correction("a `)` is missing here", before._replace(start=before.end), ")")
    return None


def _instead(wrong: Span, right: str) -> SpinnerError:
    return correction(f"Empath has `{right}` here, not `{wrong.text}`", wrong, right)
