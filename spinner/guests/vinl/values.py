"""VINL's values: a `decimal` is a float, a `boolean` a bool, and `void` is None."""

from decimal import Decimal

Value = float | bool | None

TYPES: dict[str, type] = {"decimal": float, "boolean": bool, "void": type(None)}

_DESCRIPTIONS = {float: "a decimal", bool: "a boolean", type(None): "void"}


def describe(kind: type) -> str:
    return _DESCRIPTIONS[kind]


def show(value: float | bool) -> str:
    """Return a value as `echo` prints it."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if value == 0:
        return "0.0"
    if 0.001 <= abs(value) < 1e7:
        return repr(value)
    digits, _, exponent = f"{Decimal(repr(value)).normalize():E}".partition("E")
    return f"{digits}{'' if '.' in digits else '.0'}E{int(exponent)}"
