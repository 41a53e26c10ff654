"""A student's version of a cell in a guest language, of which only the lines can be compared."""

import re

from spinner.base.source import Source, shorten
from spinner.classroom.answers import TALLY, Answer, Tampered
from spinner.classroom.lesson import Freedom, LessonCell
from spinner.classroom.statements import read_actions
from spinner.language.parse.scanner import LEXEMES
from spinner.runtime.builtins import BUILTINS

_LEXEME = re.compile(LEXEMES, re.VERBOSE)
_CHECK = re.compile(r"\s*assert\s*\(")
_DEFINITION = re.compile(r"\b(\w+)\s*\([^(){};]*\)\s*\{")


def fit_guest(cell: LessonCell, source: Source) -> Answer:
    """Return the cell with each check announced, and the student's functions kept apart."""
    ours, theirs = _code_lines(cell.source), _code_lines(source)
    places = _locate(cell, ours, theirs)
    defined = set(_DEFINITION.findall("\n".join(theirs))) & BUILTINS.keys()
    for name in defined - set(_DEFINITION.findall("\n".join(ours))):
        theirs = [
            line if place in places.values() else re.sub(rf"\b{name}\b", f"{name}_own", line)
            for place, line in enumerate(theirs)
        ]
    for index in guest_checks(cell):
        theirs[places[index]] = f'print("{TALLY}{index}"); {theirs[places[index]]}'
    ready = Source(source.name, "\n".join(theirs), source.folder)
    return Answer(ready, read_actions(ready), set())


def guest_checks(cell: LessonCell) -> list[int]:
    """Return the indices of the lines that are checks. Each has to run."""
    return [index for index, line in enumerate(_code_lines(cell.source)) if _CHECK.match(line)]


def _locate(cell: LessonCell, ours: list[str], theirs: list[str]) -> dict[int, int]:
    """Return where each of the teacher's lines stands among the student's."""
    written = [(place, "".join(line.split())) for place, line in enumerate(theirs) if line.strip()]
    places: dict[int, int] = {}
    start = 0
    for group in _groups(cell, ours):
        wanted = ["".join(ours[index].split()) for index in group]
        for first in range(start, len(written) if places else 1):
            found = written[first : first + len(group)]
            if [line for _, line in found] == wanted:
                places |= {index: place for index, (place, _) in zip(group, found, strict=True)}
                start = first + len(group)
                break
        else:
            raise Tampered(f"the given line `{shorten(ours[group[-1]])}` was changed or removed")
    return places


def _groups(cell: LessonCell, ours: list[str]) -> list[list[int]]:
    """Return the lines that have to stay. A check is tied to those above it in its block."""
    blank_lines = {cell.source.locate(blank)[0] - 1 for blank in cell.blanks}
    groups: list[list[int]] = []
    opening = 0
    for index, line in enumerate(ours):
        if index in blank_lines or "{" in line:
            opening = len(groups)
        if _CHECK.match(line):
            groups[opening:] = [[*(each for group in groups[opening:] for each in group), index]]
        elif line.strip() and index not in blank_lines:
            if not groups or cell.freedom is not Freedom.REWRITE:
                groups.append([index])
            else:
                opening = len(groups)
    return groups


def _code_lines(source: Source) -> list[str]:
    def without_comment(match: re.Match[str]) -> str:
        return re.sub(r"[^\n]", " ", match[0]) if match["comment"] else match[0]

    return _LEXEME.sub(without_comment, source.text).split("\n")
