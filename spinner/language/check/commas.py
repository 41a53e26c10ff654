"""Recognises `0,5` among arguments or in a list, where SPINNER reads it as two numbers."""

from collections.abc import Sequence
from itertools import pairwise

from spinner.base.offers import Edit, write
from spinner.language import tree, wording
from spinner.language.check.context import Context


def report(context: Context, call: tree.Call) -> bool:
    """Return whether there was an error. If the call can run as it is, it is only a warning."""
    if not (edits := _commas_in_numbers(context, call.arguments)):
        return False
    count, callee = len(call.arguments), call.callee
    if callee.takes(count):
        if callee.takes(count - len(edits)):
            _warn(context, call.arguments, edits)
        return False
    # Where no comma has a space after it, a leading 0 is the best sign of a fraction.
    for chosen in edits, [each for each in edits if _follows_zero(context, each)]:
        if chosen and callee.takes(count - len(chosen)):
            hint = write(context.source.text, *chosen)
            context.report("E307", wording.COMMA_IN_NUMBER, _place_of(chosen[0]), hint)
            return True
    return False


def about_list(context: Context, values: tree.Values) -> None:
    """Warn of `{0,5, 1,5}`. Without a leading 0, it may well be a list of pairs."""
    edits = _commas_in_numbers(context, values.items)
    if any(_follows_zero(context, each) for each in edits):
        _warn(context, values.items, edits)


def _warn(context: Context, items: Sequence[tree.Expression], edits: list[Edit]) -> None:
    """Warn if just these commas lack a space, and no number would have two of them."""
    is_tight = [left.end + 1 == right.start for left, right in pairwise(items)]
    if sum(is_tight) == len(edits) < len(is_tight) and (True, True) not in pairwise(is_tight):
        hint = write(context.source.text, *edits, lead="For one number, write")
        context.warn("this `,` stands between two separate numbers", _place_of(edits[0]), hint)


def _commas_in_numbers(context: Context, items: Sequence[tree.Expression]) -> list[Edit]:
    return [
        edit
        for left, right in pairwise(items)
        if left.end + 1 == right.start
        if (edit := wording.comma_in_number(context.source.text, left.end))
    ]


def _follows_zero(context: Context, comma: Edit) -> bool:
    before = context.source.text[comma.start - 2 : comma.start]
    return before[1] == "0" and not before[0].isdigit()


def _place_of(comma: Edit) -> tree.Node:
    place = tree.Node()
    place.start, place.end = comma.start, comma.end
    return place
