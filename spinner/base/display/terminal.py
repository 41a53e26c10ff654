"""The output of a command: results go to standard output, and all else to standard error."""

import codecs
import io
import os
import sys
from collections.abc import Iterable

from spinner.base.diagnostics import Diagnostic, error
from spinner.base.display.output import Output


class Terminal(Output):
    def print(self, line: str) -> None:
        say(line)

    def warn(self, warning: Diagnostic) -> None:
        say(warning.render())


def survive_any_encoding() -> None:
    """Let a terminal without Unicode show `...` for `…`, and an escape for what else it lacks."""
    codecs.register_error("spinner-plain", _plain_form)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spinner-plain")


def _plain_form(failure: UnicodeError) -> tuple[str, int]:
    from unicodedata import normalize  # Most runs start sooner without it.

    assert isinstance(failure, UnicodeEncodeError)
    plain = normalize("NFKC", failure.object[failure.start : failure.end])
    return plain.encode("ascii", "backslashreplace").decode(), failure.end


def say(text: str) -> None:
    print(text, file=sys.stderr)


def write_result(pieces: Iterable[str]) -> None:
    """Write to standard output, in UTF-8 with LF on every system."""
    try:
        sys.stdout.buffer.writelines(piece.encode() for piece in pieces)
        sys.stdout.buffer.flush()
    except OSError as cause:
        # Otherwise Python tries once more on its way out, and complains.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(cause, BrokenPipeError):
            raise error("E601", f"cannot write the output: {cause.strerror}") from None
