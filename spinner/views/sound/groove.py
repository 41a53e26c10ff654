"""A loop of sound that can be read at any rate, forwards or backwards, without aliasing.

The loop is kept in several versions, each with half an octave less treble than the one before. The
faster it is read, the duller the version, so nothing is pushed past the highest frequency.
"""

import math

import numpy as np
from numpy.typing import NDArray

from spinner.timeline.sampling import Floats
from spinner.views.sound import RATE, TICK, TICK_MILLISECONDS
from spinner.views.sound.samples import Sample

Sound = NDArray[np.float32]

#: How far each sample lies into its tick.
RAMP = np.arange(TICK, dtype=np.float32) / TICK

_SEAM_SECONDS = 0.004
_SHORTEST_LOOP = 8
_DULLEST = 30
#: Table entries per cycle of the highest frequency: enough for straight lines between them.
_OVERSAMPLING = 6
#: A long sample gets less oversampling, to bound its memory.
_LARGEST_TABLE = 1 << 24


class Groove:
    def __init__(self, sample: Sample, start: float, length: float) -> None:
        """Take `length` ms from `start` ms. A length of 0 or less means up to the file's end."""
        count = len(sample.values)
        first = round(min(max(start, 0), 1e12) * sample.rate / 1000) % count
        size = round(min(length, 1e12) * sample.rate / 1000) if length > 0 else count
        values = sample.values[first : first + max(size, _SHORTEST_LOOP)]
        self.seconds = len(values) / sample.rate
        self._spectrum = np.fft.rfft(_seamless(values, sample.rate), norm="forward")
        self._spectrum[0] = 0
        self._tables: dict[int, tuple[Sound, Sound]] = {}

    def read(self, needle: Floats) -> Sound:
        """Return a row of samples for each tick, given the needle's seconds at the ticks' edges."""
        moves = np.diff(needle)
        rates = np.abs(moves) * (1000 / TICK_MILLISECONDS)
        dullness = np.clip(2 * np.log2(rates + 1e-9) + 1, 0, _DULLEST).round(3)
        phases, strides = needle[:-1] / self.seconds % 1, moves / self.seconds
        sound = np.zeros((len(moves), TICK), np.float32)
        for version in range(int(dullness.min()), min(math.ceil(dullness.max()) + 1, _DULLEST)):
            weights = (1 - np.abs(dullness - version)).astype(np.float32)
            used = weights > 0
            if used.any():
                ticks = slice(None) if used.all() else used
                sound[ticks] += (
                    self._look_up(version, phases[ticks], strides[ticks]) * weights[ticks, None]
                )
        return sound

    def _look_up(self, version: int, phases: Floats, strides: Floats) -> Sound:
        values, slopes = self._table(version)
        # Single precision is enough for the distance from each tick's first entry.
        fractions, firsts = np.modf(phases * len(values))
        places = np.multiply((strides * len(values))[:, None], RAMP, dtype=np.float32)
        places += fractions.astype(np.float32)[:, None]
        wholes = np.floor(places)
        indices = wholes.astype(np.intp)
        indices += firsts.astype(np.intp)[:, None]
        indices &= len(values) - 1
        sound: Sound = values.take(indices) + slopes.take(indices) * (places - wholes)
        return sound

    def _table(self, version: int) -> tuple[Sound, Sound]:
        if version not in self._tables:
            limit = RATE / 2 * 2 ** (-version / 2) * self.seconds
            kept = self._spectrum[: int(limit) + 1]
            softened = kept * np.clip((1 - np.arange(len(kept)) / limit) * 10, 0, 1)
            wanted = max(2 * len(kept), min(_OVERSAMPLING * len(kept), _LARGEST_TABLE), 256)
            size = 1 << (wanted - 1).bit_length()
            values = np.fft.irfft(softened, size, norm="forward").astype(np.float32)
            self._tables[version] = values, np.roll(values, -1) - values
        return self._tables[version]


def _seamless(values: Floats, rate: int) -> Floats:
    """Fade briefly at the loop point, unless the sound already joins up there."""
    width = min(round(_SEAM_SECONDS * rate), len(values) // 4)
    if width < 4:
        return values
    bends = np.abs(np.diff(np.concatenate([values[-width:], values[:width]]), 2))
    at_seam = np.isin(np.arange(len(bends)), (width - 2, width - 1))
    if bends[at_seam].max() <= 1.5 * bends[~at_seam].max():
        return values
    fade = np.sin(np.linspace(0, np.pi / 2, width)) ** 2
    faded = values - values.mean()
    faded[:width] *= fade
    faded[-width:] *= fade[::-1]
    return faded
