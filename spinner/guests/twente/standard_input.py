"""Standard input as the Sprockell reads it: only when asked, and a character at a time."""

import codecs
import select
import sys

from spinner.guests.twente.sprockell.console import Input


class StandardInput(Input):
    def __init__(self) -> None:
        super().__init__(hint="The program reads from standard input.")
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._text = ""
        self._position = 0

    def is_ready(self) -> bool:
        if self._position < len(self._text):
            return True
        try:
            return bool(select.select([sys.stdin], [], [], 0)[0])
        except (OSError, ValueError, TypeError):  # Windows cannot tell, so there a read waits.
            return True

    def next_character(self) -> str:
        while self._position == len(self._text):
            data = _read_some()
            self._text, self._position = self._decoder.decode(data, final=not data), 0
            if not data and not self._text:
                return ""
        self._position += 1
        return self._text[self._position - 1]


def _read_some() -> bytes:
    """Wait for some bytes. None stay behind in Python's buffer, where `select` would miss them."""
    stream = getattr(sys.stdin, "buffer", None)
    try:
        return bytes(stream.read1()) if stream else b""
    except (OSError, ValueError):
        return b""
