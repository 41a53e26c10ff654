"""Finds how long conditions without side effects stay false while no branch acts.

Until then such a condition is a function of time alone. Its ordinary compiled code is run with a
symbolic clock: first one that means "any later time", then blocks of milliseconds at once. Where
that does not pay, it is run for one millisecond after another.
"""

import sys
from collections.abc import Callable
from typing import Any

from spinner.runtime.simulator import Simulator

Condition = Callable[[], Any]

_LANES = "spinner.runtime.lanes"

_FEWEST_POLLS = 16
_MOST_POLLS = 1 << 16
#: Importing NumPy takes as long as this many polls, so short scenes do without it.
_POLLS_BEFORE_NUMPY = 10_000
_FIRST_BLOCK = 2048
#: Larger blocks fall out of the processor's cache.
_LARGEST_BLOCK = 1 << 14
#: One evaluation on a block costs about this many polls.
_POLLS_PER_PASS = 48
#: A condition with longer loops than this is left to polling.
_STEPS_PER_PASS = 10_000


class _AnyLaterTime:
    """Stands for every time from `earliest` on. It can do only what a disc at rest asks of it."""

    def __init__(self, earliest: float) -> None:
        self._earliest = earliest

    def __sub__(self, start: float) -> "_AnyLaterTime":
        return _AnyLaterTime(self._earliest - start)

    def __lt__(self, duration: float) -> bool:
        if self._earliest < duration:
            raise TypeError("the motion is not over")
        return False

    def __rmul__(self, speed: float) -> float:
        if speed:
            raise TypeError("the disc spins")
        return 0.0


class LookAhead:
    """An eager one uses NumPy from the start."""

    def __init__(
        self, simulator: Simulator, allow_steps: Callable[[int], None], is_eager: bool = False
    ) -> None:
        self._simulator = simulator
        self._allow_steps = allow_steps
        self._steps = _STEPS_PER_PASS
        self._polled = _POLLS_BEFORE_NUMPY if is_eager else 0
        self._next_try = 0
        self._shortest_block = 1 if is_eager else _POLLS_PER_PASS
        #: How many milliseconds are polled between tries. It grows while they do not pay.
        self._patience = _FEWEST_POLLS

    def first_chance(self, conditions: list[Condition], start: int, stop: int) -> int | None:
        """Return a time from `start` to `stop` before which every condition is surely false.

        Return None if they stay false for ever.
        """
        if self._polled < self._next_try or stop - start < self._shortest_block:
            most = max(self._next_try - self._polled, self._shortest_block)
            return self._poll(conditions, start, min(stop, start + most))
        # Polling shares one budget of steps among all conditions, so each gets only its part.
        self._steps = min(_STEPS_PER_PASS, self._simulator.limits.steps // len(conditions))
        changing = self._changing(conditions, start)
        if not changing:
            return None
        if _LANES not in sys.modules and self._polled * len(changing) < _POLLS_BEFORE_NUMPY:
            self._next_try = self._polled + _FEWEST_POLLS
            return start
        from spinner.base.background_import import finish_import  # Threads slow every start.

        finish_import(_LANES)
        chance, passes = self._search(changing, start, stop)
        if chance is None:
            return None
        has_paid = (chance - start) * len(changing) >= passes * _POLLS_PER_PASS
        self._patience = _FEWEST_POLLS if has_paid else min(2 * self._patience, _MOST_POLLS)
        self._next_try = self._polled + (0 if has_paid and chance == stop else self._patience)
        return chance

    def _poll(self, conditions: list[Condition], start: int, stop: int) -> int:
        """Find the first chance one millisecond at a time, which costs less than giving turns."""
        simulator, allow_steps = self._simulator, self._allow_steps
        now, live_elements = simulator.now, simulator.live_elements
        try:
            for simulator.now in range(start, stop):
                allow_steps(simulator.limits.steps)
                for condition in conditions:
                    if condition():
                        return simulator.now
            return stop
        except Exception:  # It is left for a real poll to judge.
            return simulator.now
        finally:
            self._polled += max(simulator.now - start, 1)
            simulator.now, simulator.live_elements = now, live_elements

    def _changing(self, conditions: list[Condition], start: int) -> list[Condition]:
        """Leave out the conditions that are false for ever from `start` on."""
        return [each for each in conditions if self._may_hold(each, _AnyLaterTime(start))]

    def _search(self, conditions: list[Condition], start: int, stop: int) -> tuple[int | None, int]:
        """Return the first chance, and how many evaluations it took to find."""
        from spinner.runtime.lanes import Lanes

        passes, size = 0, _FIRST_BLOCK
        while start < stop:
            end = chance = min(stop, start + size)
            for condition in conditions:
                lanes = Lanes(start, chance)
                passes_left = 8 + size // _POLLS_PER_PASS
                while lanes.remain():
                    passes += 1
                    passes_left -= 1
                    if not passes_left or lanes.evaluate(self._may_hold, condition):
                        chance = lanes.first_time()
                        break
            if chance < end:
                return chance, passes
            start, size = end, min(2 * size, _LARGEST_BLOCK)
            conditions = self._changing(conditions, start)  # The discs may have come to rest.
            if not conditions:
                return None, passes
        return stop, passes

    def _may_hold(self, condition: Condition, clock: Any) -> bool:
        """Evaluate a condition on a symbolic clock. What fails is left for a real poll to judge."""
        simulator = self._simulator
        now, live_elements = simulator.now, simulator.live_elements
        simulator.now = clock
        self._allow_steps(self._steps)
        try:
            return bool(condition())
        except Exception:
            return True
        finally:
            # A function that failed half-way has not released its arrays.
            simulator.now, simulator.live_elements = now, live_elements
