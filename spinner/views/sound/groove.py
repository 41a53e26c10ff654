"""A loop of sound that can be read at any rate, forwards or backwards, without aliasing.

The loop is read from several versions, each with half an octave less treble than the one before.
The faster it is read, the duller the version, so nothing is pushed past the highest frequency. A
version is made a short stretch at a time, as the needle gets there, so only what is heard costs.
"""

import math
from collections.abc import Hashable

import numpy as np
from numpy.fft import irfft, rfft

from spinner.timeline.sampling import Floats, Sound
from spinner.views.sound import RATE, TICK, TICK_MILLISECONDS
from spinner.views.sound.cache import Cache
from spinner.views.sound.samples import Sample

#: What the grooves of one rendering have worked out.
Tables = Cache[Sound]

#: How far each sample lies into its tick.
RAMP = np.arange(TICK, dtype=np.float32) / TICK

_SEAM_SECONDS = 0.004
_SHORTEST_LOOP = 8
_DULLEST = 30
#: Table entries per cycle of the highest frequency: enough for straight lines between them.
_OVERSAMPLING = 6
#: The samples in a stretch, with its margins. A duller version passes faster, so it takes more.
_SHORTEST_STRETCH = 1 << 14
_LONGEST_STRETCH = 1 << 20
#: A margin holds this many cycles of the highest frequency, in which the filter rings out.
_MARGIN_CYCLES = 256
_SUMMED_BLOCK = 4096


class Groove:
    def __init__(
        self, name: Hashable, sample: Sample, start: float, length: float, tables: Tables
    ) -> None:
        self._name, self._sample, self._tables = name, sample, tables
        self._first, self._values = cut_out(sample, start, length)
        self.seconds = len(self._values) / sample.rate

    def read(self, needle: Floats) -> Sound:
        """Return a row of samples for each tick, given the needle's seconds at the ticks' edges."""
        moves = np.diff(needle)
        rates = np.abs(moves) * (1000 / TICK_MILLISECONDS)
        dullness = np.clip(2 * np.log2(rates + 1e-9) + 1, 0, _DULLEST).round(3)
        places = needle[:-1] * self._sample.rate % len(self._values)
        strides = moves * self._sample.rate
        sound = np.zeros((len(moves), TICK), np.float32)
        for version in range(int(dullness.min()), min(math.ceil(dullness.max()) + 1, _DULLEST)):
            if self._cycle(version) >= len(self._values):  # Not even the loop's own pitch is left.
                break
            weights = (1 - np.abs(dullness - version)).astype(np.float32)
            used = np.flatnonzero(weights > 0)
            size, margin = self._stretch(version)
            numbers, within = np.divmod(places[used], size - 2 * margin)
            for number in set(numbers.tolist()):
                is_here = numbers == number
                ticks, table = used[is_here], self._table(version, int(number))
                scale = len(table) / size
                heard = _look_up(table, (within[is_here] + margin) * scale, strides[ticks] * scale)
                sound[ticks] += heard * weights[ticks, None]
        return sound

    def _cycle(self, version: int) -> float:
        """Return the samples in a cycle of the frequency at which a version has no sound left."""
        return float(self._sample.rate / (RATE / 2) * 2 ** (version / 2))

    def _stretch(self, version: int) -> tuple[int, int]:
        """Return the samples in each of a version's stretches, and in each of its two margins."""
        margin = math.ceil(_MARGIN_CYCLES * max(self._cycle(version), 2))
        size = min(max(_power_of_two(16 * margin), _SHORTEST_STRETCH), _LONGEST_STRETCH)
        return size, min(margin, size // 4)

    def _table(self, version: int, number: int) -> Sound:
        key = self._name, self._first, len(self._values), version, number
        return self._tables.get(key, lambda: self._filtered(version, number))

    def _filtered(self, version: int, number: int) -> Sound:
        size, margin = self._stretch(version)
        values = self._looped(number * (size - 2 * margin) - margin, size)
        edge = _fade(margin // 2)
        values[: len(edge)] *= edge
        values[-len(edge) :] *= edge[::-1]
        limit = size / self._cycle(version)
        kept = rfft(values, norm="forward")[: int(limit) + 1]
        kept *= np.clip((1 - np.arange(len(kept)) / limit) * 10, 0, 1)
        entries = _power_of_two(max(_OVERSAMPLING * len(kept), 256))
        return irfft(kept, entries, norm="forward").astype(np.float32, copy=False)

    def _looped(self, start: int, size: int) -> Sound:
        """Return a stretch of the endless loop, without its offset from zero."""
        count = len(self._values)
        places = np.arange(start, start + size) % count
        values = self._values[places] - np.float32(self._mean())
        width = seam_width(self._values, self._sample.rate)
        from_seam = np.minimum(places, count - 1 - places)
        is_near = from_seam < width
        values[is_near] *= _fade(width)[from_seam[is_near]]
        return values

    def _mean(self) -> float:
        """Use sums over blocks of the whole sample, which all its loops share."""
        values, start, end = self._sample.values, self._first, self._first + len(self._values)
        first, last = -(-start // _SUMMED_BLOCK), end // _SUMMED_BLOCK
        if first >= last:
            return float(self._values.mean())
        blocks = values[: len(values) // _SUMMED_BLOCK * _SUMMED_BLOCK].reshape(-1, _SUMMED_BLOCK)
        sums = self._tables.get(self._name, lambda: blocks.sum(axis=1))
        parts = (
            values[start : first * _SUMMED_BLOCK],
            sums[first:last],
            values[last * _SUMMED_BLOCK : end],
        )
        return sum(float(part.sum()) for part in parts) / len(self._values)


def cut_out(sample: Sample, start: float, length: float) -> tuple[int, Sound]:
    """Return the first frame and the values of `length` ms from `start` ms.

    A length of 0 or less means up to the file's end.
    """
    count = len(sample.values)
    first = round(min(max(start, 0), 1e12) * sample.rate / 1000) % count
    size = round(min(length, 1e12) * sample.rate / 1000) if length > 0 else count
    return first, sample.values[first : first + max(size, _SHORTEST_LOOP)]


def seam_width(values: Sound, rate: int) -> int:
    """Return how many frames fade at each end of a loop."""
    width = min(round(_SEAM_SECONDS * rate), len(values) // 4)
    return width if width >= 4 and not _joins_up(values, width) else 0


def _look_up(table: Sound, starts: Floats, strides: Floats) -> Sound:
    # Single precision is enough for the distance from each tick's first entry.
    fractions, firsts = np.modf(starts)
    places = np.multiply(strides[:, None], RAMP, dtype=np.float32)
    places += fractions.astype(np.float32)[:, None]
    wholes = np.floor(places)
    indices = wholes.astype(np.intp)
    indices += firsts.astype(np.intp)[:, None]
    before, after = table.take(indices, mode="clip"), table[1:].take(indices, mode="clip")
    return before + (after - before) * (places - wholes)


def _joins_up(values: Sound, width: int) -> bool:
    """Say whether the loop bends no more at its seam than beside it, so that it needs no fade."""
    bends = np.abs(np.diff(np.concatenate([values[-width:], values[:width]]), 2))
    beside = np.delete(bends, (width - 2, width - 1))
    return bool(bends[width - 2 : width].max() <= 1.5 * beside.max())


def _fade(width: int) -> Floats:
    return np.sin(np.linspace(0, np.pi / 2, width)) ** 2


def _power_of_two(least: int) -> int:
    return 1 << (least - 1).bit_length()
