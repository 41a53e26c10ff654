"""Empath's types and values, and how a value is written and read."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

Value = int | float | bool | str

LARGEST_INT = 2**31 - 1
SMALLEST_INT = -(2**31)

INT_PATTERN = "[0-9]+"
FLOAT_PATTERN = r"[0-9]*\.[0-9]+"


class EmpathType(NamedTuple):
    name: str
    #: A range is an `int` with bounds.
    bounds: tuple[int, int] | None = None

    def __str__(self) -> str:
        return f"range [{self.bounds[0]}:{self.bounds[1]}]" if self.bounds else self.name

    @property
    def is_number(self) -> bool:
        return self.name in ("int", "float")

    @property
    def description(self) -> str:
        return _DESCRIPTIONS[self.name]

    @property
    def zero(self) -> Value:
        return _ZEROS[self.name]

    def stored(self, value: Value) -> Value:
        """Return the value as a variable of this type stores it."""
        return min(max(int(value), self.bounds[0]), self.bounds[1]) if self.bounds else value


INT = EmpathType("int")
FLOAT = EmpathType("float")
STRING = EmpathType("string")
BOOLEAN = EmpathType("boolean")
VOID = EmpathType("void")
#: The type of something that is already reported as wrong, about which no more is said.
UNKNOWN = EmpathType("unknown")

_ZEROS: Mapping[str, Value] = {"int": 0, "float": 0.0, "string": "", "boolean": False}
_DESCRIPTIONS = {
    "int": "an int",
    "float": "a float",
    "string": "a string",
    "boolean": "a boolean",
    "void": "a call that gives no value",
}


def type_of(value: Value) -> EmpathType:
    return {int: INT, float: FLOAT, str: STRING, bool: BOOLEAN}[type(value)]


def wrap(number: int) -> int:
    """Wrap a number round to a signed 32-bit integer."""
    return (number - SMALLEST_INT) % 2**32 + SMALLEST_INT


def as_constant(value: Value) -> str:
    """Return a value as a program would write it."""
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    if isinstance(value, float):
        digits = format(Decimal(repr(value + 0.0)), "f")  # Adding 0.0 turns -0.0 into 0.0.
        return digits if "." in digits else digits + ".0"
    return str(value).lower()


def read_argument(text: str, type: EmpathType) -> Value | None:
    """Return the value of an event's argument, or None if the text is not of that type."""
    if type == STRING:
        return text
    if type == BOOLEAN:
        return {"true": True, "false": False}.get(text)
    pattern = f"{INT_PATTERN}|{FLOAT_PATTERN}" if type == FLOAT else INT_PATTERN
    if not re.fullmatch(f"[+-]?(?:{pattern})", text):
        return None
    number = float(text)
    if type == FLOAT:
        return number if math.isfinite(number) else None
    return int(number) if abs(number) <= LARGEST_INT else None
