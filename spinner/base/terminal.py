"""The output of a command: results go to standard output, and all else to standard error."""

import os
import sys
from collections.abc import Iterable

from spinner.base.diagnostics import Diagnostic, error
from spinner.base.output import Output


class Terminal(Output):
    def print(self, line: str) -> None:
        say(line)

    def warn(self, warning: Diagnostic) -> None:
        say(warning.render())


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
