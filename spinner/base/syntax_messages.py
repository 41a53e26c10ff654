"""The syntax errors that all our languages word alike."""

from typing import NamedTuple

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError, error
from spinner.base.source import Span


class Slip(NamedTuple):
    """The wording of an E100, without its place."""

    message: str
    hint: str = ""

    def at(self, span: Span) -> SpinnerError:
        return error("E100", self.message, span, self.hint)


UNCLOSED_COMMENT = Slip("this comment is never closed", "End it with `*/`.")
UNCLOSED_TEXT = Slip("this text is never closed", "End it with a quote on this line.")
UNCLOSED_BLOCK = Slip("this `{` is never closed", "Add a `}` where the block ends.")

#: Messages for E506.
DEEP_BLOCKS = f"this passes the limit of {limits.NESTING} nested blocks"
DEEP_BRACKETS = f"this passes the limit of {limits.NESTING} nested brackets"
MANY_TERMS = f"this passes the limit of {limits.TERMS:,} terms in one expression"
