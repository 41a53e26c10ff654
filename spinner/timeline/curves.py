"""The values that a variable or an expression takes over time."""

from collections.abc import Mapping
from math import isnan, nan

MOST_SERIES = 20

#: Times and values. NaN stands for a gap, and a boolean stays one.
Series = list[tuple[int, float]]


class Curves:
    """One series for each branch that has the variable, and for each element of an array."""

    def __init__(self) -> None:
        #: A global number's label is "".
        self.series: dict[str, Series] = {}
        self.has_more_series = False
        #: Whether some milliseconds were passed over, because very many share a pixel.
        self.is_thinned = False

    def add(self, time: int, values: Mapping[str, float]) -> None:
        """Add a point to each series. One that has no value gets a gap."""
        for label, value in values.items():
            if label in self.series or isnan(value):
                continue
            if len(self.series) < MOST_SERIES:
                self.series[label] = []
            else:
                self.has_more_series = True
        for label, points in self.series.items():
            _extend(points, time, values.get(label, nan))


def _extend(points: Series, time: int, value: float) -> None:
    if points and (points[-1] == (time, value) or (isnan(value) and isnan(points[-1][1]))):
        return
    if len(points) > 1 and points[-2][1] == points[-1][1] == value:
        points.pop()
    points.append((time, value))
