"""Errors and warnings as data, and the one way they are shown. docs/errors.md has the codes."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from spinner.base.offers import Edit, Offer
from spinner.base.source import Span

WARNING = "warning"

LONGEST_CHAIN = 12
#: More warnings of one kind from one run would only bury the first.
MOST_WARNINGS = 10
_EXCERPT_WIDTH = 120


class Diagnostic(NamedTuple):
    """One error or warning."""

    code: str
    message: str
    span: Span | None = None
    hint: str = ""
    notes: tuple[str, ...] = ()
    time: int | None = None
    #: What another cell could supply to mend it, such as "function spin".
    needs: str = ""
    #: Facts about the underlined code, such as its values, a line for each.
    values: tuple[str, ...] = ()

    def render(self) -> str:
        label = WARNING if self.code == WARNING else f"error[{self.code}]"
        lines = [f"{label}: {self.message}"]
        if self.span:
            line, column = self.span.source.locate(self.span.start)
            lines[0] = f"{self.span.source.name}:{line}:{column}: {lines[0]}"
            lines += _excerpt(self.span, line, column)
        lines += (f"  {value}" for value in self.values)
        if self.hint:
            lines.append(f"  hint: {self.hint}")
        if self.time is not None:
            lines.append(f"  at scene time {self.time} ms")
        lines += (f"  {note}" for note in self.notes)
        return "\n".join(map(on_one_line, lines))


class SpinnerError(Exception):
    """Something is wrong with the user's input. `str()` gives the full report."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    @property
    def code(self) -> str:
        """The code of the first error, such as "E201"."""
        return self.diagnostics[0].code

    def __str__(self) -> str:
        return "\n\n".join(diagnostic.render() for diagnostic in self.diagnostics)

    def placed_at(self, span: Span) -> "SpinnerError":
        """Return this error with `span` wherever it had no place."""
        if all(item.span for item in self.diagnostics):
            return self
        return SpinnerError(*(item._replace(span=item.span or span) for item in self.diagnostics))


def error(code: str, message: str, span: Span | None = None, hint: str = "") -> SpinnerError:
    return SpinnerError(Diagnostic(code, message, span, hint))


def nearest(word: str, known: Iterable[str]) -> str:
    """Return the known word that is spelt most like this one, or "" when none is near."""
    from difflib import get_close_matches  # Only a failing run should pay for this import.

    by_lower_case = {name.lower(): name for name in known}
    typed = word[:100].lower()
    matches = get_close_matches(typed, by_lower_case, n=3, cutoff=0.7)
    matches.sort(key=lambda match: sorted(match) != sorted(typed))  # Swapped letters come first.
    return by_lower_case[matches[0]] if matches else ""


def did_you_mean(word: str, known: Iterable[str], at: int | None = None) -> str:
    """Return a hint with the nearest known word, or "". `at` is the word's offset in its source."""
    if not (meant := nearest(word, known)):
        return ""
    return f"Did you mean `{meant}`?" if at is None else suggest(Edit(at, at + len(word), meant))


def suggest(edit: Edit) -> Offer:
    """Return a hint that offers another word in the place of a wrong one."""
    return Offer(f"Did you mean `{edit.text}`?", edit)


def shorten_chain(calls: Iterable[str]) -> list[str]:
    """Return the notes on how a program got somewhere, with repeats counted and the middle cut."""
    counted = [(call, len(list(repeats))) for call, repeats in groupby(calls)]
    notes = [call if count == 1 else f"{call} ({count:,} times)" for call, count in counted]
    if len(notes) > LONGEST_CHAIN:
        notes[LONGEST_CHAIN - 3 : -2] = [f"… {len(notes) - LONGEST_CHAIN + 1:,} more"]
    return notes


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def _excerpt(span: Span, line: int, column: int) -> list[str]:
    text = span.line_text
    if not text.strip():
        return []
    start = column - 1
    left = max(0, start - _EXCERPT_WIDTH // 2) if len(text) > _EXCERPT_WIDTH else 0
    shown = text[left : left + _EXCERPT_WIDTH]
    indent = len(shown[: start - left].replace("\t", "    "))
    width = max(1, min(span.end - span.start, len(shown) - (start - left)))
    return [
        f"  {line} | " + shown.replace("\t", "    ").rstrip(),
        f"  {' ' * len(str(line))} | {' ' * indent}{'^' * width}",
    ]


def on_one_line(text: str) -> str:
    """Keep control characters in the user's text from steering the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)
