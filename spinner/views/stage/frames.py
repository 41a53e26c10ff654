"""Paints the stage at any moment, in brightness, for the still, the GIF and the video."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from spinner.timeline.sampling import Floats
from spinner.timeline.slide import SlidMotion
from spinner.timeline.timeline import Timeline
from spinner.views.options import Window
from spinner.views.stage.wheels import CREAM, ORANGE, Glow, wheel

#: The motion is worked out for this many frames at a time.
_BATCH = 256


class Layout(NamedTuple):
    """In pixels."""

    width: int
    height: int
    columns: int
    #: The side of the square around a wheel.
    pitch: int
    text: int
    glows: bool = False

    @property
    def row_height(self) -> int:
        return self.pitch + 2 * self.text

    def corner(self, index: int, count: int) -> tuple[int, int]:
        """Return where a disc's square begins. A last row that is not full is centred too."""
        row, column = divmod(index, self.columns)
        rows, in_row = -(-count // self.columns), min(self.columns, count - row * self.columns)
        left = (self.width - in_row * self.pitch) // 2
        top = (self.height - self.text - rows * self.row_height) // 2
        return left + column * self.pitch, top + row * self.row_height


class Painter:
    def __init__(self, timeline: Timeline, window: Window, layout: Layout) -> None:
        self._layout = layout
        self._discs = window.discs
        self._motions = [SlidMotion(timeline, d, window.start, window.end) for d in window.discs]
        self._faces = [timeline.faces.get(disc, ()) for disc in window.discs]
        distinct = {id(face): face for face in self._faces}  # Discs often share one drawing.
        self._wheels = {key: wheel(layout.pitch, face) for key, face in distinct.items()}
        self._glow = Glow(layout.pitch) if layout.glows else None
        self._font = ImageFont.load_default(layout.text)

    def frames(self, start: float, step: float, count: int) -> Iterator[Image.Image]:
        for first in range(0, count, _BATCH):
            times = start + step * np.arange(first, min(first + _BATCH, count), dtype=np.float64)
            states = np.nan_to_num([motion.at(times) for motion in self._motions])
            for index, time in enumerate(times):
                yield self._frame(time, states.reshape(-1, 2, len(times))[:, :, index])

    def _frame(self, time: float, states: Floats) -> Image.Image:
        layout = self._layout
        frame = Image.new("L", (layout.width, layout.height))
        pen = ImageDraw.Draw(frame)
        for index, (position, speed) in enumerate(states.tolist()):
            face, (x, y) = self._faces[index], layout.corner(index, len(states))
            image = self._wheels[id(face)]
            if self._glow:  # A face has no mark, and so no trail.
                image = self._glow.added_to(image, 0 if face else speed)
            frame.paste(image.rotate(-(position % 1) * 360, Image.Resampling.BILINEAR), (x, y))
            caption = str(self._discs[index])
            if layout.pitch > 8 * layout.text and abs(speed) < 1e4:
                caption += f"    {speed:+z.2f} rev/s"
            place = x + layout.pitch // 2, y + layout.pitch + layout.text
            pen.text(place, caption, CREAM, self._font, "ms")
        tenths = int(time // 100)
        clock = f"{tenths // 600}:{tenths % 600 / 10:04.1f}"
        place = layout.width - 3 * layout.text // 2, layout.height - layout.text
        pen.text(place, clock, ORANGE, self._font, "rs")
        return frame
