"""Finds code that was typed at the end of a comment, in SPINNER or in a guest language."""

import re
from collections.abc import Iterator
from itertools import islice

from spinner.base.diagnostics import MOST_WARNINGS, WARNING, Diagnostic
from spinner.base.offers import Edit, Offer
from spinner.base.source import Source, Span
from spinner.language.parse.scanner import LEXEMES

#: A placeholder such as "Your lines go here.", and then something that ends as code does. After
#: any other sentence, code may well be meant as a comment.
_CODE_AFTER_WORDS = (
    r"//[ \t]*[A-Z][\w']*(?: [\w',]+){0,12}? (?:here[.:]|HERE[.:]?)[ \t]*"
    r"(?P<code>(?:[a-z{]|@?\w+\(|[\w \[\]]{1,40}:?=)[^\n]{0,300}[;{}]|\w+\([^\n]{0,300}\))[ \t]*$"
)


def code_in_comments(source: Source) -> list[Diagnostic]:
    """Return a warning for each line comment in which code follows a placeholder for an answer."""
    pattern = re.compile(_CODE_AFTER_WORDS, re.MULTILINE)
    if not pattern.search(source.text):  # That spares most cells the scan.
        return []
    return list(islice(_warnings(source, pattern), MOST_WARNINGS))


def _warnings(source: Source, pattern: re.Pattern[str]) -> Iterator[Diagnostic]:
    for lexeme in re.finditer(LEXEMES, source.text, re.VERBOSE):
        if found := pattern.match(source.text, lexeme.start()):
            code = Span(source, *found.span("code"))
            advice = "A comment ends only with its line. Press Enter before the code."
            hint = Offer(advice, Edit(code.start, code.start, "\n"))
            yield Diagnostic(WARNING, "this code is inside a comment, so it never runs", code, hint)
