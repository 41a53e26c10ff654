"""What the operators compute, before an `int` is wrapped and a `float` is found finite."""

import math
import operator
from collections.abc import Callable
from typing import Any


def _quotient(dividend: int, divisor: int) -> int:
    size = abs(dividend) // abs(divisor)
    return size if (dividend < 0) == (divisor < 0) else -size


def _remainder(dividend: int, divisor: int) -> int:
    return dividend % abs(divisor) if dividend >= 0 else -(-dividend % abs(divisor))


def _float_remainder(dividend: float, divisor: float) -> float:
    if not divisor:
        raise ZeroDivisionError
    return math.fmod(dividend, divisor)


Operation = Callable[[Any, Any], Any]

COMPARISONS: dict[str, Operation] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
_COMMON: dict[str, Operation] = {"+": operator.add, "-": operator.sub, "*": operator.mul}
ON_INTS = _COMMON | {"/": _quotient, "%": _remainder}
ON_FLOATS = _COMMON | {"/": operator.truediv, "%": _float_remainder}
