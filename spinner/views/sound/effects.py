"""Reverb, sub and the limiter. They work on stereo blocks of the shape (2, ticks, samples)."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.fft import irfft, rfft
from numpy.lib.stride_tricks import sliding_window_view
from numpy.random import default_rng

from spinner.timeline.sampling import Floats, Setting, Sound
from spinner.timeline.timeline import Timeline
from spinner.views.sound import RATE, REVERB_SECONDS, TICK
from spinner.views.sound.voice import per_sample, smoothed

SUB_HERTZ = 120
CEILING = 0.9
#: The limiter begins to turn down twice this many ticks before a peak.
LIMITER_REACH = 32


class Send:
    """An effect that gets the mix times its send level, and is added times its return level."""

    def __init__(self, timeline: Timeline, name: str, response: Floats, block_ticks: int) -> None:
        self._send = Setting(timeline.changes(name, "send"), unset=0.0)
        self._return = Setting(timeline.changes(name, "return"), unset=1.0)
        self._size = 1 << (block_ticks * TICK + response.shape[1]).bit_length()
        self._response = rfft(response.astype(np.float32), self._size)
        self._ringing = np.zeros((len(response), self._size), np.float32)

    def process(self, mono: Sound, times: Floats) -> Sound:
        levels = smoothed(self._send.at(times))
        if levels.any():
            spectrum = rfft((mono * per_sample(levels)).ravel(), self._size)
            self._ringing += irfft(spectrum * self._response)
        heard = self._ringing[:, : mono.size].reshape(-1, *mono.shape)
        self._ringing = np.pad(self._ringing[:, mono.size :], ((0, 0), (0, mono.size)))
        return heard * per_sample(smoothed(self._return.at(times)))


def reverb_response() -> Floats:
    """Return soft noise that dies away by 60 dB, one for each ear, with the input's energy."""
    times = np.arange(round(REVERB_SECONDS * RATE)) / RATE
    noise = default_rng(0).standard_normal((2, len(times) + 7))
    soft = sliding_window_view(noise, 8, axis=1).mean(axis=2)
    response = soft * 1000 ** (-times / REVERB_SECONDS) * np.clip(times / 0.02 - 1, 0, 1)
    # Measured in the band that the softening leaves, where most of the sound is.
    scaled: Floats = response / np.sqrt(8 * (response**2).sum(axis=1, keepdims=True))
    return scaled


def sub_response() -> Floats:
    """Return a second-order low-pass filter, the same for both ears."""
    times = np.arange(RATE // 20) / RATE
    response = times * np.exp(-2 * np.pi * SUB_HERTZ * times)
    return (response / response.sum())[None]


def limited(blocks: Iterable[Sound]) -> Iterator[Sound]:
    """Turn the level down smoothly around every peak that would clip."""
    context = 2 * LIMITER_REACH + 1
    nothing = np.ones(context)
    before, current, needs = nothing, None, nothing
    for block in blocks:
        following = CEILING / np.maximum(np.abs(block).max(axis=(0, 2)), CEILING)
        if current is not None:
            yield _turned_down(current, before, needs, np.append(following, nothing)[:context])
            before = needs[-context:]
        current, needs = block, following
    if current is not None:
        yield _turned_down(current, before, needs, nothing)


def _turned_down(block: Sound, before: Floats, needs: Floats, after: Floats) -> Sound:
    around = np.concatenate([before, needs, after])
    if around.min() == 1:
        return block
    # Each smoothed level is a mean of values that are all low enough for the ticks beside it.
    lowest = sliding_window_view(around, 2 * LIMITER_REACH + 2).min(axis=1)
    window = np.hanning(2 * LIMITER_REACH + 1) / LIMITER_REACH
    return block * per_sample(np.convolve(lowest, window, "valid"))
