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
    def is_storable(self) -> bool:
        """Whether a variable can hold this."""
        return self.is_value or self == TEXT

    def takes(self, other: "Type") -> bool:
        """Say whether a variable or an element of this type can hold the other."""
        if self == UNKNOWN or other == UNKNOWN:
            return other.is_storable or other == UNKNOWN
        return other in (TEXT, NULL) if self == TEXT else other.is_value

    @property
    def element(self) -> "Type":
        return Type(self.base, self.dimensions - 1)

    @property
    def description(self) -> str:
        if self.dimensions:
            return f"an array (`{self}`)"
        return _DESCRIPTIONS[self.base]


DOUBLE = Type("double")
BOOLEAN = Type("boolean")
VOID = Type("void")
TEXT = Type("text")
#: The literal `null`.
NULL = Type("null")
#: The type of something that is already reported as wrong, about which no more is said.
UNKNOWN = Type("unknown")

_DESCRIPTIONS = {
    "double": "a number",
    "boolean": "a boolean",
    "void": "a call that gives no value",
    "text": "text",
    "null": "null",
    "unknown": "unknown",
}
