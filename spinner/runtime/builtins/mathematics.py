"""The library's mathematics. It all works on a look-ahead's many values too, to the last bit."""

import math
import struct
from collections.abc import Callable
from typing import Any

from spinner.base.source import Span
from spinner.runtime.builtins.table import Effect, builtin
from spinner.runtime.simulator import Simulator
from spinner.runtime.values import Fault, finite, show

_MASK = 2**64 - 1


def _add(signature: str, function: Callable[..., float], meaning: str, example: str) -> None:
    name = signature.partition("(")[0]

    @builtin(f"double {signature}", f"Gives {meaning}.", f"print({name}({example}));", library=True)
    def calculate(simulator: Simulator, *arguments: Any) -> Any:
        for argument in arguments:
            if type(argument) is not float:
                return argument.apply(function, arguments)
        try:
            return function(*arguments)
        except (ValueError, OverflowError) as cause:
            problem = "is too large" if isinstance(cause, OverflowError) else "has no value"
            raise Fault("E503", f"{name}({', '.join(map(show, arguments))}) {problem}") from None


for _name in "sin", "sine":
    _add(f"{_name}(number radians)", math.sin, "the sine. A full turn is 2 * pi()", "pi() / 2")
for _name in "cos", "cosine":
    _add(f"{_name}(number radians)", math.cos, "the cosine. A full turn is 2 * pi()", "pi()")
_add("tan(number radians)", math.tan, "the tangent. A full turn is 2 * pi()", "pi() / 4")
_add("sqrt(number x)", math.sqrt, "the square root of a number that is not negative", "2")
_add("pow(number x, number power)", math.pow, "x raised to a power", "2, 10")
_add("exp(number x)", math.exp, "e raised to the power x", "1")
_add("log(number x)", math.log, "the natural logarithm of a positive number", "10")
_add(
    "semitones(number count)",
    lambda count: math.pow(2.0, count / 12.0),
    "the factor that makes a speed sound `count` semitones higher. 12 gives 2, and -12 gives 0.5",
    "7",
)


@builtin("double pi()", "Gives 3.14159…, half a turn in radians.", "print(pi());", library=True)
def pi(simulator: Simulator) -> float:
    return math.pi


@builtin("double abs(number x)", "Gives x without its sign.", "print(abs(-2));", library=True)
def absolute(simulator: Simulator, x: float) -> float:
    return abs(x)


@builtin("double floor(number x)", "Rounds down.", "print(floor(2.7));", library=True)
def floor(simulator: Simulator, x: float) -> float:
    return finite(x, "the number to round", 0) // 1.0


@builtin("double ceil(number x)", "Rounds up.", "print(ceil(2.1));", library=True)
def ceil(simulator: Simulator, x: float) -> float:
    return -(-finite(x, "the number to round", 0) // 1.0)


@builtin(
    "double round(number x)",
    "Rounds to the nearest whole number, and a half upwards.",
    "print(round(2.5));",
    library=True,
)
def round_half_up(simulator: Simulator, x: float) -> float:
    return floor(simulator, x + 0.5)


@builtin("double min(number a, number b)", "Gives the smaller.", "print(min(2, 5));", library=True)
def minimum(simulator: Simulator, a: float, b: float) -> float:
    return min(a, b)


@builtin("double max(number a, number b)", "Gives the larger.", "print(max(2, 5));", library=True)
def maximum(simulator: Simulator, a: float, b: float) -> float:
    return max(a, b)


@builtin(
    "double random(number low?, number high?)",
    "Gives a number from `low` up to, but not including, `high`, or without them from 0 up to 1. "
    "The sequence is the same on every run.",
    "print(random(), random(500, 2000));",
    Effect.CHANGES,
    library=True,
)
def random(simulator: Simulator, place: Span, low: float = 0.0, high: float = 1.0) -> float:
    width = high - low
    if not 0.0 <= width < math.inf:
        message = f"there is no range from {show(low)} up to {show(high)}"
        raise Fault("E503", message, "Give two finite numbers, the lower one first.")
    number = low + width * _next_fraction(simulator)
    return number if number < high else math.nextafter(high, low)  # Rounding can reach `high`.


def _next_fraction(simulator: Simulator) -> float:
    # The SplitMix64 algorithm. Stored scenes depend on this very sequence: never change it.
    simulator.random_state = bits = (simulator.random_state + 0x9E3779B97F4A7C15) & _MASK
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        bits = ((bits ^ (bits >> shift)) * factor) & _MASK
    return ((bits ^ (bits >> 31)) >> 11) / 2**53


@builtin(
    "void setSeed(number seed)",
    "Starts the sequence of `random()` anew. Each seed has its own, and a scene starts with 0.",
    "setSeed(7);",
    Effect.CHANGES,
    library=True,
)
def set_seed(simulator: Simulator, place: Span, seed: float) -> None:
    simulator.random_state = int.from_bytes(struct.pack(">d", finite(seed, "a seed", 0) + 0.0))
