"""The stage as pictures: a still for where scripts are off, and an animated GIF.

They are painted in one channel, brightness. A palette turns that into ground, orange and cream.
"""

import io
import math
from collections.abc import Iterator, Sequence
from typing import BinaryIO

import numpy as np
from PIL import GifImagePlugin, Image, ImageDraw, ImageFont

from spinner.base.units import format_time
from spinner.timeline.slide import SlidMotion
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Selection, Window
from spinner.views.stage import stage_window

_WIDTH = 780
_MARGIN = 18
_CAPTION = 24
_FRAME_MILLISECONDS = 50
_USUAL_GIF_LENGTH = 30_000

#: Sixteen shades look the same as 256, and make a GIF a third of the size.
_SHADE_STEP = 17
_FACE, _ORANGE, _CREAM = 34, 187, 255
_SHADES = {0: (13, 11, 10), _ORANGE: (255, 133, 27), _CREAM: (255, 243, 224)}
_PALETTE = bytes(
    round(np.interp(level * _SHADE_STEP, list(_SHADES), channel))
    for level in range(16)
    for channel in zip(*_SHADES.values(), strict=True)
)


def still(timeline: Timeline, window: Window) -> bytes:
    """Return a PNG of the middle of the window, where there is more to see than at its start."""
    data = io.BytesIO()
    next(_frames(timeline, window, [(window.start + window.end) // 2])).save(data, "PNG")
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
    times = range(window.start, window.end, _FRAME_MILLISECONDS)
    # Frame by frame, because Image.save would keep them all in memory.
    for index, frame in enumerate(_frames(timeline, window, times)):
        if not index:
            file.writelines(GifImagePlugin.getheader(frame, info={"loop": 0, "optimize": False})[0])
        file.writelines(GifImagePlugin.getdata(frame, duration=_FRAME_MILLISECONDS))
        context.progress(index / len(times))
    file.write(b";")


def _frames(timeline: Timeline, window: Window, times: Sequence[int]) -> Iterator[Image.Image]:
    count = max(len(window.discs), 1)
    columns = count if count <= 6 else min(math.ceil(math.sqrt(count * 2.5)), 12)
    pitch = min((_WIDTH - 2 * _MARGIN) // columns, 180)
    left = (_WIDTH - columns * pitch) // 2
    height = math.ceil(count / columns) * (pitch + _CAPTION) + 2 * _MARGIN + 12
    wheel, font = _wheel(pitch), ImageFont.load_default(12)
    motions = {disc: SlidMotion(timeline, disc) for disc in window.discs}
    for time in times:
        frame = Image.new("L", (_WIDTH, height))
        pen = ImageDraw.Draw(frame)
        for index, (disc, motion) in enumerate(motions.items()):
            position, speed = np.nan_to_num(motion.at(np.array([float(time)])))[:, 0]
            row, column = divmod(index, columns)
            x, y = left + column * pitch, _MARGIN + row * (pitch + _CAPTION)
            frame.paste(wheel.rotate(-(position % 1) * 360, Image.Resampling.BICUBIC), (x, y))
            caption = f"{disc}    {speed:+z.2f} rev/s" if pitch > 100 and abs(speed) < 1e4 else disc
            pen.text((x + pitch / 2, y + pitch + 4), str(caption), _CREAM, font, "mt")
        clock = f"{time // 60_000}:{time % 60_000 // 100 / 10:04.1f}"
        pen.text((_WIDTH - _MARGIN, height - 10), clock, _ORANGE, font, "rb")
        frame = frame.point(lambda level: round(level / _SHADE_STEP))
        frame.putpalette(_PALETTE)
        yield frame


def _wheel(size: int) -> Image.Image:
    """Return a wheel at home. It is drawn large and reduced, which smooths its edges."""
    image = Image.new("L", (880, 880))
    pen = ImageDraw.Draw(image)

    def circle(radius: float, rise: float = 0) -> tuple[float, float, float, float]:
        return 440 - radius, 440 - rise - radius, 440 + radius, 440 - rise + radius

    pen.ellipse(circle(392), _FACE, _ORANGE, width=30)
    for radius in 170, 235, 300:
        pen.ellipse(circle(radius), outline=_FACE + _SHADE_STEP, width=5)
    for spoke in range(6):
        angle = spoke * math.pi / 3
        tip = 440 + 366 * math.sin(angle), 440 - 366 * math.cos(angle)
        pen.line([(440, 440), tip], _ORANGE if spoke else _CREAM, width=14 if spoke else 22)
    pen.ellipse(circle(44, rise=300), _CREAM)
    pen.ellipse(circle(62), _ORANGE)
    pen.ellipse(circle(18), 0)
    return image.resize((size, size), Image.Resampling.LANCZOS)
