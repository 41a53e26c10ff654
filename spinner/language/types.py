"""The types that the checker knows."""

from typing import NamedTuple


class Type(NamedTuple):
    base: str
    dimensions: int = 0

    def __str__(self) -> str:
        return self.base + "[]" * self.dimensions

    @property
    def is_value(self) -> bool:
        """Whether this can be stored in a double or a boolean."""
        return self in (DOUBLE, BOOLEAN, NULL)

    @property
    def description(self) -> str:
        if self.dimensions:
            return f"an array (`{self}`)"
        return _DESCRIPTIONS[self.base]


DOUBLE = Type("double")
BOOLEAN = Type("boolean")
VOID = Type("void")
STRING = Type("string")
#: The literal `null`.
NULL = Type("null")
#: The type of something that is already reported as wrong, about which no more is said.
UNKNOWN = Type("unknown")

_DESCRIPTIONS = {
    "double": "a number",
    "boolean": "a boolean",
    "void": "a call that gives no value",
    "string": "text",
    "null": "null",
    "unknown": "unknown",
}
