"""A disc's face as an SVG path, within a bound on its size."""

from collections.abc import Sequence

import numpy as np

from spinner.timeline.timeline import Stroke

#: The grids that are tried, in steps from the hub to the farthest point.
_GRIDS = (1000, 250, 120, 60, 30)
_TRIAL_STROKES = 1000


def describe_face(strokes: Sequence[Stroke], room: int) -> dict[str, object]:
    """Return a path of at most `room` bytes, on the finest grid where its strokes fit."""
    exact = np.array(strokes, np.float64).reshape(-1, 4)
    for radius in _GRIDS:
        kept = _distinct(np.rint(exact * radius).astype(np.int64), radius)
        # The first strokes tell when it is hopeless, which spares writing them all.
        estimate = len(_path(kept[:_TRIAL_STROKES])) * max(len(kept) // _TRIAL_STROKES, 1)
        if estimate <= 2 * room and len(path := _path(kept)) <= room:
            return {"path": path, "radius": radius}
    stride = estimate // room + 1
    while len(path := _path(kept[::stride])) > room:
        stride *= 2
    return {"path": path, "radius": radius}


def _distinct(strokes: np.ndarray, radius: int) -> np.ndarray:
    """Drop each stroke that repeats an earlier one, or that is a dot where the pen already is."""
    is_dot = (strokes[:, :2] == strokes[:, 2:]).all(axis=1)
    strokes = strokes[~(is_dot & _continues(strokes))]
    keys = (strokes + radius) @ (2 * radius + 1) ** np.arange(4)
    return strokes[np.sort(np.unique(keys, return_index=True)[1])]


def _continues(strokes: np.ndarray) -> np.ndarray:
    """Return whether each stroke begins where the one before it ends."""
    continues = np.zeros(len(strokes), bool)
    continues[1:] = (strokes[1:, :2] == strokes[:-1, 2:]).all(axis=1)
    return continues


def _path(strokes: np.ndarray) -> str:
    rows = zip(strokes.tolist(), _continues(strokes).tolist(), strict=True)
    return "".join(
        f"{' ' if continues else f'M{x} {y}l'}{end_x - x} {end_y - y}"
        for (x, y, end_x, end_y), continues in rows
    ).replace(" -", "-")
