"""A synthesised drum kit. Each function gives one stroke at these times, in seconds."""

import numpy as np
from numpy.fft import irfft, rfft, rfftfreq
from numpy.random import default_rng

from spinner.timeline.sampling import Floats
from spinner.views.sound import RATE


def kick(times: Floats) -> Floats:
    # It starts high, which small loudspeakers can play, and falls to 52 Hz.
    cycles = 52 * times + 4.5 * (1 - np.exp(-times / 0.025))
    return np.tanh(1.5 * np.sin(2 * np.pi * cycles) * np.exp(-times / 0.1))


def snare(times: Floats) -> Floats:
    skin = np.sin(2 * np.pi * 185 * times) + 0.5 * np.sin(2 * np.pi * 330 * times)
    wires = _noise(times, 3000, width=1.0)
    return skin * np.exp(-times / 0.035) + 0.7 * wires * np.exp(-times / 0.06)


def hihat(times: Floats) -> Floats:
    return _noise(times, 9000, width=0.3) * np.exp(-times / 0.025)


def clap(times: Floats) -> Floats:
    """Three hands come 9 ms apart, and the room rings on after the last."""
    hands = np.exp(-(times % 0.009) / 0.004)
    room = np.exp(-(times - 0.018) / 0.045)
    return _noise(times, 1300, width=0.5) * np.where(times < 0.018, hands, room)


def _noise(times: Floats, hertz: int, width: float) -> Floats:
    """Return noise of level 1 around a frequency."""
    frequencies = rfftfreq(len(times), 1 / RATE) + 1
    band = np.exp(-((np.log(frequencies / hertz) / width) ** 2))
    noise = irfft(rfft(default_rng(hertz).standard_normal(len(times))) * band, len(times))
    return noise / noise.std()
