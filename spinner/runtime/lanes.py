"""Runs ordinary compiled code for many times at once, one per lane.

The first lane leads. At every comparison the code goes the leader's way, and the lanes that would
go the other way, or fail, drop out. They get another pass, with a new leader. So a block takes as
many passes as there are ways through the code, however often the ways alternate.
"""

from collections.abc import Callable, Sequence
from itertools import repeat
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Code = TypeVar("Code")


class Lanes:
    """The times from `start` up to `stop` for which no answer is known yet."""

    def __init__(self, start: int, stop: int) -> None:
        self._times = np.arange(start, stop, dtype=np.float64)
        #: The lanes that have kept up with the leader in this pass. None means all of them.
        self.following: NDArray[np.bool_] | None = None

    def remain(self) -> bool:
        return len(self._times) > 0

    def first_time(self) -> int:
        return int(self._times[0])

    def evaluate(self, run: Callable[[Code, "Sweep"], bool], code: Code) -> bool:
        """Return the leader's answer. If it is false, the lanes that share it are done."""
        self.following = None
        with np.errstate(all="ignore"):
            if run(code, Sweep(self._times, self)):
                return True
        self._times = self._times[:0] if self.following is None else self._times[~self.following]
        return False

    def follow(self, answers: NDArray[np.bool_]) -> bool:
        """Return the leader's answer to a question, and drop the lanes that disagree."""
        leading = bool(answers[0])
        is_unanimous = answers.all() if leading else not answers.any()
        if not is_unanimous:
            agreeing = answers if leading else ~answers
            self.following = agreeing if self.following is None else self.following & agreeing
        return leading


def _arithmetic(operation: Callable[[Any, Any], Any]) -> tuple[Any, Any]:
    def forward(self: "Sweep", other: object) -> "Sweep":
        return Sweep(operation(self.values, _plain(other)), self.lanes)

    def reflected(self: "Sweep", other: object) -> "Sweep":
        return Sweep(operation(_plain(other), self.values), self.lanes)

    return forward, reflected


def _division(operation: Callable[[Any, Any], Any]) -> tuple[Any, Any]:
    def divide(dividend: object, divisor: object, lanes: Lanes) -> "Sweep":
        if divisor == 0:  # For a sweep, this also drops the lanes that would divide by zero.
            raise ZeroDivisionError
        return Sweep(operation(_plain(dividend), _plain(divisor)), lanes)

    return (
        lambda self, other: divide(self, other, self.lanes),
        lambda self, other: divide(other, self, self.lanes),
    )


def _comparison(operation: Callable[[Any, Any], Any]) -> Any:
    return lambda self, other: self.lanes.follow(operation(self.values, _plain(other)))


def _modulo(dividend: Any, divisor: Any) -> Any:
    # For the usual `% 1` of an angle this gives the same bits, ten times as fast.
    if isinstance(divisor, float) and divisor == 1:
        return dividend - np.floor(dividend)
    return np.mod(dividend, divisor)


def _floor_divide(dividend: Any, divisor: Any) -> Any:
    return np.floor(dividend / divisor)  # Exact for `// 1.0`, which is the only use.


class Sweep:
    """A double with its own value in each lane."""

    __slots__ = ("lanes", "values")

    def __init__(self, values: NDArray[np.float64], lanes: Lanes) -> None:
        self.values = values
        self.lanes = lanes

    __add__, __radd__ = _arithmetic(np.add)
    __sub__, __rsub__ = _arithmetic(np.subtract)
    __mul__, __rmul__ = _arithmetic(np.multiply)
    __truediv__, __rtruediv__ = _division(np.divide)
    __mod__, __rmod__ = _division(_modulo)
    __floordiv__, __rfloordiv__ = _division(_floor_divide)
    __lt__ = _comparison(np.less)
    __le__ = _comparison(np.less_equal)
    __gt__ = _comparison(np.greater)
    __ge__ = _comparison(np.greater_equal)

    def __eq__(self, other: object) -> bool:
        is_number = isinstance(other, Sweep | float | int)
        return is_number and self.lanes.follow(np.equal(self.values, _plain(other)))

    def __pos__(self) -> "Sweep":
        return self

    def __neg__(self) -> "Sweep":
        return Sweep(-self.values, self.lanes)

    def __abs__(self) -> "Sweep":
        return Sweep(np.abs(self.values), self.lanes)

    def __int__(self) -> int:
        whole = int(self.values[0])
        self.lanes.follow(np.trunc(self.values) == whole)
        return whole

    def apply(self, function: Callable[..., float], arguments: Sequence[object]) -> "Sweep":
        """Call a function lane by lane, because NumPy's own may differ in the last bit."""
        following = self.lanes.following
        chosen = slice(None) if following is None else following
        columns = [
            each.values[chosen].tolist() if isinstance(each, Sweep) else repeat(each)
            for each in arguments
        ]
        results = np.full_like(self.values, np.nan)
        try:
            results[chosen] = np.fromiter(map(function, *columns), np.float64)
        except (ValueError, OverflowError):
            results[chosen] = [_or_nan(function, row) for row in zip(*columns, strict=False)]
            if self.lanes.follow(np.isnan(results)):
                raise
        return Sweep(results, self.lanes)


def _or_nan(function: Callable[..., float], arguments: tuple[object, ...]) -> float:
    try:
        return function(*arguments)
    except (ValueError, OverflowError):
        return np.nan


def _plain(operand: object) -> Any:
    if isinstance(operand, Sweep):
        return operand.values
    if isinstance(operand, float | int):
        return operand
    raise TypeError("not a number")
