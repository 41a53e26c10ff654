"""Keeps a syntax error from offering code that the parser would refuse too."""

import re
from collections.abc import Callable

from spinner.base.diagnostics import Diagnostic, SpinnerError
from spinner.base.offers import Edit, Offer, edited
from spinner.base.source import Source, Span


def without_failing_offer(
    failure: SpinnerError, whole: Span, parse: Callable[[Span], object]
) -> SpinnerError:
    """Return the error, without its hint if `parse` refuses the line that the hint offers."""
    [found] = failure.diagnostics
    if not isinstance(found.hint, Offer):
        return failure
    text = edited(whole.source.text[: whole.end], *found.hint.edits)
    try:
        parse(Span(Source("", text), whole.start, len(text)))
    except SpinnerError as second:
        if not _is_further_mistake(second.diagnostics[0], found.hint.edits[0], text):
            return SpinnerError(found._replace(hint=""))
    return failure


def _is_further_mistake(second: Diagnostic, edit: Edit, text: str) -> bool:
    """Say whether an error in the edited text was there before, hidden by the first one."""
    assert second.span
    place, edit_end = second.span.start, edit.start + len(edit.text)
    if place < edit_end:
        return "\n" in text[place : edit.start]
    is_below = "\n" in text[edit_end:place]
    is_at_line_end = re.compile(r"[ \t]*(\n|//|#|\Z)").match(text, place)  # A missing `;`.
    return is_below or bool(is_at_line_end) or isinstance(second.hint, Offer)
