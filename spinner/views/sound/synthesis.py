"""Synthesised loops and single strokes for discs without a sample.

All notes come from one pentatonic scale, so any of them go together. They are pitched high and
rich in overtones, because discs mostly turn at well under one revolution a second.
"""

import re
import zlib
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.fft import irfft, rfftfreq
from numpy.random import default_rng

from spinner.timeline.sampling import Floats
from spinner.views.sound import RATE, drums
from spinner.views.sound.finding import without_ending
from spinner.views.sound.instruments import (
    INSTRUMENT_WORDS,
    STROKE_WORDS,
    STROKES,
    TUNE_MILLISECONDS,
    built_in,
)

_SECONDS = TUNE_MILLISECONDS // 1000
_TIMES = np.arange(_SECONDS * RATE) / RATE
_SCALE = (0, 2, 4, 7, 9)
_MIDDLE_C = 261.63
#: The degrees of the scale on which the default voices begin. The discs take them in turn.
DEFAULT_ROOTS = (0, 3, 5, 7, 4, 8)


def _pitch(degree: int) -> float:
    octave, step = divmod(degree, len(_SCALE))
    return float(_MIDDLE_C * 2 ** (octave + _SCALE[step] / 12))


def _struck(partials: list[tuple[float, float, float]]) -> Callable[[float], Floats]:
    """Return an instrument, from each partial's frequency ratio, level and seconds of decay."""

    def note(frequency: float) -> Floats:
        sound = np.zeros_like(_TIMES)
        for ratio, level, decay in partials:
            if frequency * ratio < 16_000:
                sound += (
                    level * np.sin(2 * np.pi * frequency * ratio * _TIMES) * np.exp(-_TIMES / decay)
                )
        return sound * np.minimum(1, _TIMES / 0.004) * np.minimum(1, (_SECONDS - _TIMES) / 0.2)

    return note


def _swell(frequency: float) -> Floats:
    sound = np.zeros_like(_TIMES)
    for overtone in range(1, 6):
        for detuning in 0.998, 1.002:
            sound += np.sin(2 * np.pi * frequency * overtone * detuning * _TIMES) / overtone**1.6
    return sound * np.sin(np.pi * _TIMES / _SECONDS) ** 2


def _held(frequency: float) -> Floats:
    """The organ without its slow swell, which a short note would never get through."""
    overtones = (np.sin(2 * np.pi * frequency * n * _TIMES) / n**1.6 for n in range(1, 6))
    return np.sum(list(overtones), axis=0) * np.minimum(1, _TIMES / 0.01)


def _drum(frequency: float) -> Floats:
    falling = frequency / 4 * (_TIMES + 0.03 * (1 - np.exp(-_TIMES / 0.02)))
    body = np.sin(2 * np.pi * falling) + 0.3 * np.sin(2 * np.pi * 2.3 * falling)
    return body * np.exp(-_TIMES / 0.09) * np.minimum(1, _TIMES / 0.002)


def _breath(frequency: float) -> Floats:
    frequencies = rfftfreq(len(_TIMES), 1 / RATE) + 1
    phases = default_rng(round(frequency)).random(len(frequencies))
    band = np.exp(-(np.log(frequencies / frequency) ** 2) / 0.3)
    return irfft(band * np.exp(2j * np.pi * phases)) * np.sin(np.pi * _TIMES / _SECONDS) ** 2


class _Instrument(NamedTuple):
    note: Callable[[float], Floats]
    notes_per_loop: int


_INSTRUMENTS = {
    "harp": _Instrument(_struck([(n, 1 / n**1.3, 0.55 / n**0.6) for n in range(1, 9)]), 8),
    "bell": _Instrument(
        _struck(
            [(1, 1, 0.7), (2, 0.5, 0.45), (3.01, 0.3, 0.3), (4.17, 0.2, 0.2), (5.43, 0.1, 0.1)]
        ),
        4,
    ),
    "marimba": _Instrument(_struck([(1, 1, 0.16), (4, 0.35, 0.05), (9.9, 0.1, 0.015)]), 8),
    "organ": _Instrument(_swell, 3),
    "beep": _Instrument(_struck([(1, 1, 0.05), (3, 0.15, 0.03)]), 8),
    "drum": _Instrument(_drum, 8),
    "breeze": _Instrument(_breath, 2),
}
_MELODIC = list(_INSTRUMENTS)[:4]
_DRUMS = {"kick": drums.kick, "snare": drums.snare, "hihat": drums.hihat, "clap": drums.clap}


def instrument_for(name: str) -> str:
    """Return the instrument whose tune a name without a file gets, or else its single stroke."""
    if (known := built_in(name)) and known in STROKES:
        return known
    stem, choices = _stem(name), INSTRUMENT_WORDS | STROKE_WORDS
    named = (key for key, words in choices.items() if re.search("|".join(words), stem))
    return next(named, _MELODIC[_seed(name) % len(_MELODIC)])


def stand_in(name: str) -> Floats:
    """Return a loop for a missing sample. The same name always gives the same loop."""
    chosen, seed = instrument_for(name), _seed(name)
    if chosen in STROKES:
        return _stroke(chosen)
    degree, melody = 5 + seed % 3, []
    for index in range(_INSTRUMENTS[chosen].notes_per_loop):
        melody.append(degree)
        move = (-2, -1, 1, 2)[seed >> (2 * index + 4) & 3]
        degree += move if 3 <= degree + move <= 11 else -move
    return _loop(_INSTRUMENTS[chosen], melody)


def default_voice(number: int) -> Floats:
    """Return four plucked notes per revolution."""
    root = DEFAULT_ROOTS[number]
    return _loop(_INSTRUMENTS["harp"], [root + step for step in (0, 2, 3, 2, 0, 2, 5, 3)])


def _stem(name: str) -> str:
    return without_ending(name.lower())


def _seed(name: str) -> int:
    return zlib.crc32(_stem(name).encode())


def _stroke(name: str) -> Floats:
    """It starts and ends at 0, so that its loop needs no fade, which would blunt it."""
    times = _TIMES[: STROKES[name] * RATE // 1000]
    if name in _DRUMS:
        sound = _DRUMS[name](times)
    else:
        note = _held if name == "organC4" else _INSTRUMENTS[name.removesuffix("C4")].note
        sound = note(_MIDDLE_C)[: len(times)]
    edges = np.minimum(times / 0.001, (times[-1] - times) / 0.1).clip(max=1)
    return _at_full_level(sound * np.sin(edges * np.pi / 2) ** 2)


def _at_full_level(sound: Floats) -> Floats:
    return sound * (0.8 / np.abs(sound).max())


def _loop(instrument: _Instrument, melody: list[int]) -> Floats:
    """Play the notes evenly. Their tails wrap around, so the loop has no seam."""
    sound = np.zeros_like(_TIMES)
    notes = {degree: instrument.note(_pitch(degree)) for degree in set(melody)}
    for index, degree in enumerate(melody):
        accent = 1.0 if index % 4 == 0 else 0.7
        sound += accent * np.roll(notes[degree], index * len(sound) // len(melody))
    return _at_full_level(sound)
