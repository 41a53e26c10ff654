"""Lays two lists side by side, in their order, so that the pairs weigh the most."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Ours = TypeVar("Ours")
Theirs = TypeVar("Theirs")

#: Weights that differ by this factor never outvote each other, however many are added up.
TIER = 10**9


def align(
    ours: Sequence[Ours],
    theirs: Sequence[Theirs],
    weigh: Callable[[Ours, Theirs, int], int],
    gap_costs: Sequence[int] = (),
) -> Iterator[tuple[int, Ours | None, Theirs | None]]:
    """Yield each pair and each item that stays alone, after the number of ours that came before.

    `weigh` gets the index of theirs too, and gives 0 for two that do not go together. `gap_costs`
    is what it costs to leave one of theirs alone before each of ours, and after the last. Where it
    makes no difference, ours come first.
    """
    costs = gap_costs or [0] * (len(ours) + 1)
    # best[i][j] is the weight of what follows, once i of ours and j of theirs are behind.
    best = [[-costs[-1] * (len(theirs) - j) for j in range(len(theirs) + 1)]]
    for i in reversed(range(len(ours))):
        below, row = best[-1], best[-1].copy()
        for j in reversed(range(len(theirs))):
            row[j] = max(below[j], row[j + 1] - costs[i])
            if weight := weigh(ours[i], theirs[j], j):
                row[j] = max(row[j], below[j + 1] + weight)
        best.append(row)
    best.reverse()
    i = j = 0
    while i < len(ours) or j < len(theirs):
        if i < len(ours) and best[i][j] == best[i + 1][j]:
            yield i, ours[i], None
            i += 1
        elif best[i][j] == best[i][j + 1] - costs[i]:
            yield i, None, theirs[j]
            j += 1
        else:
            yield i, ours[i], theirs[j]
            i, j = i + 1, j + 1
