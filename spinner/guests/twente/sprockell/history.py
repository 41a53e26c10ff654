"""What each core did over time, in a size that does not grow with the length of the run."""

from spinner.guests.twente.sprockell.listing import CoreActivity

_MOST_COLUMNS = 1600


class Lane:
    """For each stretch of `width` cycles, how many of them were spent in each state."""

    def __init__(self, state: int, states: int) -> None:
        self.width = 1
        self.columns: list[list[int]] = []
        self._state = state
        self._states = states
        self._since = 0

    def change(self, cycle: int, state: int) -> None:
        self.extend_to(cycle)
        self._state = state

    def extend_to(self, cycle: int) -> None:
        while cycle > self.width * _MOST_COLUMNS:
            self._halve()
        while self._since < cycle:
            column = self._since // self.width
            if column == len(self.columns):
                self.columns.append([0] * self._states)
            end = min(cycle, (column + 1) * self.width)
            self.columns[column][self._state] += end - self._since
            self._since = end

    def totals(self) -> list[int]:
        return [sum(column[state] for column in self.columns) for state in range(self._states)]

    def _halve(self) -> None:
        pairs = (self.columns[first : first + 2] for first in range(0, len(self.columns), 2))
        merged = [list(map(sum, zip(*pair, strict=True))) for pair in pairs]
        self.columns, self.width = merged, self.width * 2


class ActivityLog:
    def __init__(self, firsts: list[CoreActivity]) -> None:
        #: By core. The states are activities.
        self.activities = [Lane(first, len(CoreActivity)) for first in firsts]
        #: By core. The state is 1 while it has a lock, and otherwise 0.
        self.locks = [Lane(0, 2) for _ in firsts]
        self.cycles = 0
        self._holders: set[int] = set()

    def note_holders(self, cycle: int, holders: set[int]) -> None:
        for core in holders ^ self._holders:
            self.locks[core].change(cycle, core in holders)
        self._holders = holders

    def close(self, cycles: int) -> None:
        self.cycles = cycles
        for lane in self.activities + self.locks:
            lane.extend_to(cycles)
