"""Reads a recording as mono sound, whatever made it."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from spinner.base.diagnostics import SpinnerError, error
from spinner.timeline.sampling import Floats, Sound
from spinner.views.sound.decoders import Block, Undecodable, with_pyav, with_soundfile
from spinner.views.sound.pyav import HOW_TO_INSTALL, has_pyav

_Decoder = Callable[[Path], Iterator[Block]]

_LONGEST_MINUTES = 20
_LOUDEST = 1e6
#: A channel with less of the loudest one's power than this (20 dB down) counts as unused.
_UNUSED = 0.01
#: A channel whose correlation with the loudest one is below this is wired the wrong way round.
_OPPOSED = -0.5


def read_recording(path: Path) -> tuple[Sound, int]:
    """Return the sound and its rate."""
    if not path.stat().st_size:
        raise error("E601", f"the sample `{path}` is empty")
    try:
        return _mono(path, with_soundfile)
    except Undecodable as cause:
        if not has_pyav():
            hint = f"Save it again as WAV, or let PyAV read it. {HOW_TO_INSTALL}"
            raise _unreadable(path, cause, hint) from None
    try:
        return _mono(path, with_pyav)
    except Undecodable as cause:
        raise _unreadable(path, cause, "Save it again as WAV, AIFF, FLAC, OGG or MP3.") from None


def _unreadable(path: Path, cause: Undecodable, hint: str) -> SpinnerError:
    return error("E601", f"cannot read the sample `{path}`: {cause}", hint=hint)


def _mono(path: Path, decode: _Decoder) -> tuple[Sound, int]:
    """Keep only the mix in memory. The rare file whose plain mean will not do is decoded twice."""
    parts: list[Sound] = []
    products, sums, count, rate = np.zeros(()), np.zeros(()), 0, 0
    for block in decode(path):
        values, rate = _finite(block.values), block.rate
        count += len(values)
        if count > rate * 60 * _LONGEST_MINUTES:
            message = f"`{path}` passes the limit of {_LONGEST_MINUTES} minutes for a sample"
            raise error("E506", message)
        channels = np.ascontiguousarray(values.T)
        products = products + np.einsum("it,jt->ij", channels, channels)
        sums = sums + channels.sum(axis=1)
        parts.append(channels.mean(axis=0))
    if not count:
        raise Undecodable("it holds no sound")
    weights = _channel_weights(products - np.outer(sums, sums) / count)
    if not np.allclose(weights, 1 / len(weights)):
        parts.clear()
        parts += (_finite(block.values) @ weights.astype(np.float32) for block in decode(path))
    return np.concatenate(parts), rate


def _channel_weights(covariance: Floats) -> Floats:
    """Return a mean that unused channels do not dilute, and in which none cancels another."""
    powers = np.maximum(np.diag(covariance), 0)
    loudest = powers.argmax()
    if not powers[loudest]:
        return np.full(len(powers), 1 / len(powers))
    is_opposed = covariance[loudest] < _OPPOSED * np.sqrt(powers * powers[loudest])
    return np.where(is_opposed, -1, 1) / np.count_nonzero(powers >= _UNUSED * powers[loudest])


def _finite(values: Sound) -> Sound:
    if np.abs(values).max(initial=0) <= _LOUDEST:
        return values
    return np.nan_to_num(values, posinf=0, neginf=0).clip(-_LOUDEST, _LOUDEST)
