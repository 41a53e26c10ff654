"""Haskell's tokens and comments, alike for a list and for the program around it."""

from spinner.guests.twente.sprockell.instructions import NATURAL

PATTERNS = {
    "NAME": r"[A-Za-z_][A-Za-z0-9_']*",
    "INT": NATURAL,
    "STRING": r'"(?:\\.|[^"\\\n])*+"',
    "CHARACTER": r"'(?:\\.\w*|[^'\\\n])'",
}

_IN_COMMENT = r"(?!\{-|-\})[\s\S]"
_INNER_COMMENT = r"\{-(?:" + _IN_COMMENT + r")*+-\}"
#: A pragma is a comment too.
COMMENTS = r"--[^\n]*", r"\{-(?:" + _IN_COMMENT + "|" + _INNER_COMMENT + r")*+-\}"
