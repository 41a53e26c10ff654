"""Keeps the user's own matplotlib settings out of our pictures."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from PIL import Image

SCREEN_DPI = 96


@contextmanager
def own_style() -> Iterator[None]:
    """Build a figure inside this. It also works as a decorator."""
    with warnings.catch_warnings(), matplotlib.rc_context():
        warnings.simplefilter("ignore")  # Such as a file name with letters that the font lacks.
        matplotlib.rcdefaults()
        matplotlib.rcParams["svg.hashsalt"] = "spinner"
        yield


@own_style()
def image(figure: Figure, format: str = "png", dpi: int = 110, title: str = "") -> bytes:
    data = io.BytesIO()
    metadata = {"Date": None, "Title": title} if format == "svg" else None
    figure.savefig(data, format=format, dpi=dpi, metadata=metadata)
    return data.getvalue()


@own_style()
def screen_image(figure: Figure) -> bytes:
    """Return a PNG for the page. `image` would draw the figure twice, and pack it more slowly."""
    figure.set_dpi(SCREEN_DPI)
    figure.canvas.draw()
    return as_drawn(figure)


def as_drawn(figure: Figure) -> bytes:
    """Return what is on a figure's canvas as a PNG."""
    canvas: Any = figure.canvas
    pixels = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
    data = io.BytesIO()
    # The usual level takes nearly twice as long, to save a tenth of the size.
    pixels.convert("RGB").save(data, "png", dpi=(figure.dpi, figure.dpi), compress_level=3)
    return data.getvalue()
