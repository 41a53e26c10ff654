"""The Sprockell's input and output, word for word as on the real one."""

import re
from collections.abc import Callable

from spinner.guests.twente.sprockell.instructions import NATURAL, word_of, wrap

#: What Haskell takes for a space, which is a little less than Python does.
_BLANKS = r"\t-\r \xa0\u1680\u2000-\u200a\u202f\u205f\u3000"
_INTEGER = re.compile(rf"([{_BLANKS}(]*)(?:(-)[{_BLANKS}]*)?({NATURAL})([{_BLANKS})]*)")
_SURROGATES = range(0xD800, 0xE000)


class CoreFault(Exception):
    """The machine cannot go on. The message continues a sentence that starts with the core."""

    def __init__(self, message: str, hint: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint


class Input:
    """Text for a program to read, all of which is there from the start."""

    def __init__(self, text: str = "", hint: str = "") -> None:
        self._characters = iter(text)
        #: Says how to supply more.
        self.hint = hint

    def is_ready(self) -> bool:
        """Say whether `next_character` would return at once."""
        return True

    def next_character(self) -> str:
        """Return "" at the end."""
        return next(self._characters, "")


class Console:
    def __init__(
        self,
        input: Input,
        write: Callable[[str], None],
        note_number: Callable[[int], None] = lambda number: None,
    ) -> None:
        self._input = input
        self._write = write
        self._note_number = note_number

    def write_number(self, core: int, number: int) -> None:
        self._note_number(number)
        self._write(f"Sprockell {core} says {number}\n")

    def write_character(self, code: int) -> None:
        if not 0 <= code <= 0x10FFFF or code in _SURROGATES:
            hint = "`charIO` prints a character by its code, and `numberIO` prints a number."
            raise CoreFault(f"prints {code}, which is the code of no character", hint)
        self._write(chr(code))

    def read_number(self, core: int) -> int:
        while True:
            self._write(f"Sprockell {core} asks for a number: ")
            match = _INTEGER.fullmatch(self._read_line())
            if match and match[1].count("(") == match[4].count(")"):
                return wrap(-word_of(match[3])) if match[2] else word_of(match[3])
            self._write("Invalid input\n")

    def read_character(self) -> int:
        return ord(self._demand_character()) if self._input.is_ready() else 0

    def _read_line(self) -> str:
        characters = [self._demand_character()]
        while characters[-1] not in ("\n", ""):
            characters.append(self._input.next_character())
        return "".join(characters)

    def _demand_character(self) -> str:
        if character := self._input.next_character():
            return character
        raise CoreFault("reads past the end of the input", self._input.hint)
