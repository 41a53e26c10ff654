"""The stage as pictures: a still for where scripts are off, and an animated GIF."""

import io
import math
from typing import BinaryIO

from PIL import GifImagePlugin, Image

from spinner.base.units import format_time
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Selection, Window
from spinner.views.sizes import expect_size
from spinner.views.stage import stage_window
from spinner.views.stage.frames import Layout, Painter
from spinner.views.stage.wheels import COLOURS

_WIDTH = 780
_MARGIN = 18
_TEXT = 12
_FRAME_MILLISECONDS = 50
_USUAL_GIF_LENGTH = 30_000

#: Sixteen shades look the same as 256, and make a GIF a third of the size.
_SHADE_STEP = 17
_SHADES = [round(level / _SHADE_STEP) for level in range(256)]
_PALETTE = COLOURS[::_SHADE_STEP].round().astype("uint8").tobytes()


def still(timeline: Timeline, window: Window) -> bytes:
    """Return a PNG of the middle of the window, where there is more to see than at its start."""
    middle = (window.start + window.end) // 2
    painter = Painter(timeline, window._replace(start=middle, end=middle), _layout(window))
    data = io.BytesIO()
    _coloured(next(painter.frames(middle, 0, 1))).save(data, "PNG")
    return data.getvalue()


def write(
    file: BinaryIO, ending: str, timeline: Timeline, selection: Selection, context: RenderContext
) -> None:
    window = stage_window(timeline, selection, context)
    if selection.end is None and window.length > _USUAL_GIF_LENGTH:
        window = window._replace(end=window.start + _USUAL_GIF_LENGTH)
        context.note(
            f"The GIF ends at {format_time(window.end)}, to stay small. --to changes that."
        )
    count = math.ceil(window.length / _FRAME_MILLISECONDS)
    painter = Painter(timeline, window, _layout(window))
    trial = _coloured(next(painter.frames(window.start + window.length / 2, 0, 1)))
    expect_size(file, count * len(_encoded(trial)), context)
    file.writelines(GifImagePlugin.getheader(trial, info={"loop": 0, "optimize": False})[0])
    # Frame by frame, because Image.save would keep them all in memory.
    for index, frame in enumerate(painter.frames(window.start, _FRAME_MILLISECONDS, count)):
        file.write(_encoded(_coloured(frame)))
        context.progress((index + 1) / count)
    file.write(b";")


def _layout(window: Window) -> Layout:
    count = max(len(window.discs), 1)
    columns = count if count <= 6 else min(math.ceil(math.sqrt(count * 2.5)), 12)
    layout = Layout(_WIDTH, 0, columns, min((_WIDTH - 2 * _MARGIN) // columns, 180), _TEXT)
    rows = math.ceil(count / columns)
    return layout._replace(height=rows * layout.row_height + 2 * _MARGIN + _TEXT)


def _coloured(frame: Image.Image) -> Image.Image:
    image = frame.point(_SHADES)
    image.putpalette(_PALETTE)
    return image


def _encoded(image: Image.Image) -> bytes:
    return b"".join(GifImagePlugin.getdata(image, duration=_FRAME_MILLISECONDS))
