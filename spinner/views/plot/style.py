"""Keeps the user's own matplotlib settings out of our pictures."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import matplotlib
from matplotlib.figure import Figure


@contextmanager
def own_style() -> Iterator[None]:
    """Build a figure inside this. It also works as a decorator."""
    with warnings.catch_warnings(), matplotlib.rc_context():
        warnings.simplefilter("ignore")  # Such as a file name with letters that the font lacks.
        matplotlib.rcdefaults()
        matplotlib.rcParams["svg.hashsalt"] = "spinner"
        yield


@own_style()
def image(figure: Figure, format: str = "png", dpi: int = 110) -> bytes:
    data = io.BytesIO()
    metadata = {"Date": None} if format == "svg" else None
    figure.savefig(data, format=format, dpi=dpi, metadata=metadata)
    return data.getvalue()
