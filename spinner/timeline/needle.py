"""How many seconds of sound have passed under a disc's needle."""

import numpy as np

from spinner.timeline.sampling import Floats, Setting
from spinner.timeline.slide import SlidMotion
from spinner.timeline.timeline import Timeline


class Needle:
    def __init__(self, timeline: Timeline, disc: int) -> None:
        self.turning = SlidMotion(timeline, disc)
        #: The seconds of sound in one revolution.
        self.gear = Setting(timeline.changes(disc, "spinmult"), unset=1.0)
        self._travel_at_change = self.turning.travel(np.maximum(self.gear.starts, 0))
        played = np.diff(self._travel_at_change) * self.gear.values[:-1]
        self._seconds_at_change = np.concatenate([[0.0], np.cumsum(played)])

    def at(self, times: Floats) -> Floats:
        change = np.searchsorted(self.gear.starts, times, side="right") - 1
        travel = self.turning.travel(times) - self._travel_at_change[change]
        seconds: Floats = self._seconds_at_change[change] + travel * self.gear.values[change]
        return seconds
