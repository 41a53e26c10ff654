"""A text that is sewn from the teacher's lines and a student's, and knows whose each part is."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from spinner.base.source import Source, Span


class Patch(NamedTuple):
    text: str
    #: The place that a message names for it.
    origin: Span
    is_given: bool


class Patchwork(Source):
    def __init__(self, patches: Sequence[Patch]) -> None:
        first = patches[0].origin.source
        super().__init__(first.name, "".join(patch.text for patch in patches), first.folder)
        self.patches = tuple(patches)
        self._starts = list(accumulate((len(patch.text) for patch in patches[:-1]), initial=0))

    def is_given(self, offset: int) -> bool:
        return self.patches[self._index_at(offset)].is_given

    def origin_of(self, offset: int) -> Span:
        index = self._index_at(offset)
        source, start, end = self.patches[index].origin
        return Span(source, min(start + offset - self._starts[index], max(start, end - 1)), end)

    def _index_at(self, offset: int) -> int:
        return bisect_right(self._starts, offset) - 1
