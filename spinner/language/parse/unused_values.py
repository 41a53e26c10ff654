"""Explains a statement that only works out a value, such as `x / 2;`."""

import re

from spinner.base.offers import Edit, write
from spinner.base.parsing.lexemes import STRAIGHT_QUOTED
from spinner.base.parsing.peg import Mistake
from spinner.language import tree, wording
from spinner.runtime.builtins import BUILTINS


def explain(value: tree.Expression, text: str) -> Mistake:
    """Return the error for a value that stands alone in `text`, which has no comments."""
    result, is_nested = _result_due(value, text)
    message = "this value is not used"
    hint = "Store it with `:=`, or show it with `print(…);`."
    match value:
        case tree.Comparison(left=tree.Name() | tree.Index() as left, operator="=") if (
            is_nested or result != "boolean"
        ):
            message = "`=` only compares"
            hint = write(text, Edit(left.end, value.right.start, " := "))
        case _ if result:
            returned = Edit(value.start, value.start, "return ")
            hint = write(text, returned, lead="To make it the function's result, write")
        case tree.Name():
            message, hint = f"`{value.name}` alone does nothing", _about_name(value, text)
    return Mistake(message, value.start, value.end, hint)


def _about_name(node: tree.Name, text: str) -> str:
    name = node.name
    if name in BUILTINS and BUILTINS[name].fewest:
        return f"It is a function. Its form is `{BUILTINS[name].signature}`."
    if name in BUILTINS:
        return write(text, Edit(node.end, node.end, "()"), lead="It is a function. Write")
    if name in wording.MAGIC_NAMES:
        return f"{wording.about_magic(name)} To call your own function, write `{name}();`."
    if wording.is_notebook_word(name):
        return wording.about_magic(name)
    return f"To call a function, write `{name}()`. To see a value, write `print({name});`."


def _result_due(value: tree.Expression, text: str) -> tuple[str, bool]:
    """Return the type of the function that the value ends, or "", and whether an `if` holds it."""
    if not re.compile(r"\s*;\s*\}").match(text, value.end):
        return "", False
    heads, start = [], 0  # What stands before each `{` that is still open.
    for sign in re.finditer(rf"{STRAIGHT_QUOTED}|'[^']*'|([;{{}}])", text[: value.start]):
        if sign[1] == "{":
            heads.append(text[start : sign.start()].strip())
        elif sign[1] == "}":
            del heads[-1:]
        start = sign.end() if sign[1] else start
    function = re.match(r"(double|boolean|text)\s+func\b", heads[0]) if heads else None
    if function and all(re.match(r"(if|else)\b", head) for head in heads[1:]):
        return function[1], len(heads) > 1
    return "", False
