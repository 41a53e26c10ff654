"""A sample's waveform over a scale of milliseconds, from which loop points can be read."""

import io
from base64 import b64encode
from itertools import count

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from spinner.timeline.sampling import Sound
from spinner.views.sound.samples import Sample

#: In the picture's pixels, of which a page shows two in one.
_WIDTH, _WAVE_HEIGHT, _SCALE_HEIGHT, _TEXT_HEIGHT = 720, 56, 36, 20
_CLEAR, _WAVE, _SCALE = range(3)
#: The grey can be read on a light page and on a dark one.
_PALETTE = (0, 0, 0, 232, 110, 10, 128, 128, 128)
_MOST_LABELS = 6
_MARKS_PER_LABEL = 5
_BARS = " ▁▂▃▄▅▆▇█"
_BAR_COUNT = 24


class Waveform:
    def __init__(self, sample: Sample) -> None:
        values = sample.values
        starts = np.arange(_WIDTH) * len(values) // _WIDTH
        highs, lows = np.maximum.reduceat(values, starts), np.minimum.reduceat(values, starts)
        #: The highest level in each column of the picture.
        self._peaks: Sound = np.minimum(np.maximum(highs, -lows), 1)
        self.milliseconds = sample.milliseconds

    def as_text(self) -> str:
        peaks = self._peaks.reshape(_BAR_COUNT, -1).max(axis=1).round(3)
        bars = "".join(_BARS[int(height)] for height in np.ceil(peaks * (len(_BARS) - 1)))
        return f"{bars} {self.milliseconds / _BAR_COUNT:.4g} ms each"

    def as_html(self) -> str:
        """It is a PNG, because Jupyter removes SVG from a notebook that is not trusted."""
        from_middle = np.abs(np.linspace(-1, 1, _WAVE_HEIGHT))[:, None]
        is_inked = from_middle <= np.maximum(self._peaks, 2 / _WAVE_HEIGHT)
        pixels = np.pad(np.where(is_inked, _WAVE, _CLEAR), ((0, _SCALE_HEIGHT), (0, 0)))
        image, data = Image.fromarray(pixels.astype(np.uint8)), io.BytesIO()
        image.putpalette(_PALETTE)
        self._draw_scale(ImageDraw.Draw(image))
        image.save(data, "PNG", transparency=_CLEAR)
        address = f"data:image/png;base64,{b64encode(data.getvalue()).decode()}"
        words = f"waveform from 0 to {self.milliseconds:.0f} ms"
        size = f'width="{image.width // 2}" height="{image.height // 2}"'
        return f'<img alt="{words}" {size} src="{address}">'

    def _draw_scale(self, pen: ImageDraw.ImageDraw) -> None:
        font, step = ImageFont.load_default(_TEXT_HEIGHT), _round_step(self.milliseconds)
        for mark in range(int(self.milliseconds / step * _MARKS_PER_LABEL) + 1):
            time = mark * step / _MARKS_PER_LABEL
            x = min(round(time / self.milliseconds * _WIDTH), _WIDTH - 2)
            has_label = mark % _MARKS_PER_LABEL == 0
            pen.rectangle((x, _WAVE_HEIGHT, x + 1, _WAVE_HEIGHT + (12 if has_label else 5)), _SCALE)
            if has_label:
                label = f"{time:.0f}" if mark else "0 ms"
                width = pen.textlength(label, font)
                left = min(max(x - width / 2, 0), _WIDTH - width)
                pen.text((left, _WAVE_HEIGHT + 12), label, _SCALE, font)


def _round_step(milliseconds: float) -> int:
    """Return the time between two labels: 1, 2 or 5, with as few zeros as leave room for them."""
    steps = (digit * 10**zeros for zeros in count() for digit in (1, 2, 5))
    return next(step for step in steps if milliseconds < step * _MOST_LABELS)
