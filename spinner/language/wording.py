"""The wording that the hints of the parser and the checker share."""

import re

from spinner.base.offers import Edit

#: The notebook's line magics. They are declared far above the language, so a test keeps this true.
MAGIC_NAMES = (
    *("autoplot", "drop", "export", "help", "interact", "limit", "load", "move"),
    *("play", "plot", "refresh", "reset", "samples", "scene", "script", "trace"),
    *("undo", "vars"),
)

#: A comma with digits on both sides, as in `0,5` or `1,000`.
_COMMA_IN_NUMBER = re.compile(r"(?<![\w.])([0-9]+),([0-9]+)(?![0-9.])")
COMMA_IN_NUMBER = "a number has no `,` in it: a fraction is written with a point"


def is_notebook_word(word: str) -> bool:
    """Say whether a word alone in a cell is a magic without its `%`, or an error's code."""
    return word in MAGIC_NAMES or bool(re.fullmatch(r"[Ee][0-9]{3}", word))


def about_magic(name: str, arguments: str = "") -> str:
    """Return the hint for a magic that has lost its `%`, or an error's code without its `?`."""
    if name not in MAGIC_NAMES:
        name, arguments = "help", name
    if name == "help" and arguments.isidentifier():
        return f"In a notebook, `{arguments}?` in a cell of its own shows the help."
    line = f"%{name} {arguments}".strip()
    return f"In a notebook, write `{line}` on a line of its own."


def in_milliseconds(amount: float, unit: int = 1000) -> str:
    """Return so many seconds, or other units, as they would be typed in milliseconds."""
    return f"{amount * unit:.0f}"


def comma_in_number(text: str, comma: int) -> Edit | None:
    """Return the edit that makes one number of the digits around a comma, if there are any."""
    start = comma
    while start and text[start - 1].isdigit():
        start -= 1
    if not (number := _COMMA_IN_NUMBER.match(text, start)):
        return None
    whole, rest = number.groups()
    is_thousands = len(rest) == 3 and (rest == "000" or int(whole[-9:]) > 0)
    return Edit(comma, comma + 1, "" if is_thousands else ".")
