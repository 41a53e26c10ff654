"""Reads the words of a tune, such as "E4 F#4 ~ B4:2". The checker and the run share this."""

import re
from typing import NamedTuple

from spinner.base.source import shorten
from spinner.runtime.values import Fault

_SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11, "#": 1, "b": -1, "": 0}
_RECORDED_OCTAVE = 4
# These are compiled on first use, so that a program without notes starts no later.
_NAME = r"(?P<letter>[A-G])(?P<sign>[#b]?)(?P<octave>[0-9]?)|x|~"
_WORD = rf"(?:{_NAME})(?::(?P<length>[0-9]+(?:\.[0-9]*)?|\.[0-9]+))?"

#: Notes in brackets, notes joined by a sign, or a chord's name, such as Am or Cmaj7.
_CHORD = r"[\[({<][A-G].*|[A-G][#b]?(?:[0-9]?[+&][A-G].*|(?:m|min|maj|dim|aug|sus)[0-9]*)"


class Note(NamedTuple):
    #: Semitones above the sample as it was recorded. None is a rest.
    pitch: float | None
    length: float


class BadWord(Fault):
    """`start` and `end` are the word's place in the tune."""

    def __init__(self, word: re.Match[str], number: int) -> None:
        message = f"`{shorten(word[0], 20)}` is not a note (word {number} of the tune)"
        super().__init__("E503", message, _hint(word[0]), argument=1)
        self.start, self.end = word.span()


def read_tune(tune: str) -> list[Note]:
    notes: list[Note] = []
    for word in re.finditer(r"\S+", tune):
        if not (parts := re.fullmatch(_WORD, word[0])):
            raise BadWord(word, len(notes) + 1)
        notes.append(Note(_pitch(parts), float(parts["length"] or 1)))
    return notes


def is_pitch(word: str) -> bool:
    parts = re.fullmatch(_WORD, word)
    return bool(parts and parts["letter"])


def _pitch(parts: re.Match[str]) -> float | None:
    if not parts["letter"]:
        return None if parts[0].startswith("~") else 0.0
    octaves = int(parts["octave"] or _RECORDED_OCTAVE) - _RECORDED_OCTAVE
    return 12.0 * octaves + _SEMITONES[parts["letter"]] + _SEMITONES[parts["sign"]]


def _hint(word: str) -> str:
    name, colon, length = word.partition(":")
    if colon and name and re.fullmatch(_WORD, name):
        return f"A plain number follows the `:`, as in `{name}:2` or `{name}:0.5`."
    if name in ("-", "_", ".", "r", "R"):
        return "A rest is `~`."
    if re.fullmatch(_CHORD, name):
        return (
            "A disc plays one note at a time, so a chord takes a disc for each note, as in "
            '`{ playNotes(1, "C4", 1); } || { playNotes(2, "E4", 1); }`.'
        )
    if re.fullmatch(r"[-+]?[0-9.]+,?", name):
        return (
            "A tune holds the names of notes. For a number there is `playNote`, where 0 is C4 "
            "(MIDI's 60) and 1 is a semitone higher, as in `playNote(1, 4, 1);`."
        )
    if "," in word or "|" in word:
        return "Only spaces stand between the notes."
    if re.fullmatch(_WORD, mended := _respelled(name) + colon + length):
        return f"Write `{shorten(mended, 20)}`."
    if re.fullmatch(rf"(?:{_NAME})+", word):
        return "Put a space between the notes."
    return "A word is a pitch from A to G, such as `C`, `F#` or `Eb5`, a hit `x`, or a rest `~`."


def _respelled(name: str) -> str:
    """Mend a small letter, a musician's ♯ and ♭, and a sign that stands after the octave."""
    name = name.replace("♯", "#").replace("♭", "b")
    name = re.sub(r"([0-9])([#b])$", r"\2\1", name)
    return "x" if name == "X" else name[:1].upper() + name[1:]
