"""Carries samples to the browser in short chunks of MP3, of which only the played ones go along.

A chunk is encoded once and then cached, so an edit costs only the chunks that are new.
"""

import hashlib
import io
from base64 import b64encode
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import soundfile

from spinner.base.units import format_time
from spinner.views.options import RenderContext
from spinner.views.sound.cache import Cache
from spinner.views.sound.samples import Sample

CHUNK_FRAMES = 88_200
#: A chunk reaches this far into its neighbours, so that the browser can join them smoothly.
OVERLAP_FRAMES = 1024

_MP3_RATES = (8000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000)
#: Each level of compression with the bytes that a chunk of noise takes, the best first.
_QUALITIES = {0.2: 33_000, 0.55: 22_000, 0.9: 0}
#: Decoded, this many take 250 MB of the browser's memory.
_MOST_CHUNKS = 700
_SMALL_CHUNK_BYTES = 10_000
_PEAK = 0.9


_encodings: Cache[memoryview] = Cache(32_000_000)


class Recording(NamedTuple):
    """A sample that is loaded only when needed, since several long ones would fill the memory."""

    frames: int
    rate: int
    load: Callable[[], Sample]


class Chunk(NamedTuple):
    """Part `number` of the recording with the index `recording`."""

    recording: int
    number: int


def describe_recordings(
    recordings: Sequence[Recording],
    first_played: dict[Chunk, int],
    room: int,
    context: RenderContext,
) -> list[dict[str, Any]]:
    """Return each recording with its played chunks. If not all fit, the last played stay behind."""
    described: list[dict[str, Any]] = [
        {"frames": frames, "rate": rate, "mp3Rate": _mp3_rate(rate), "chunks": []}
        for frames, rate, _ in recordings
    ]
    chunks = sorted(first_played, key=first_played.__getitem__)
    level = next(level for level, size in _QUALITIES.items() if size * len(chunks) <= room)
    if level != min(_QUALITIES):
        context.note("The samples are long, so the stage has them at a lower quality than a .wav.")
    hopeful = chunks[: min(_MOST_CHUNKS, room // _SMALL_CHUNK_BYTES)]
    encoded: dict[Chunk, tuple[float, str]] = {}
    for index, own in groupby(sorted(hopeful), lambda chunk: chunk.recording):
        sample = recordings[index].load()
        for chunk in own:
            context.progress(len(encoded) / len(hopeful))
            encoded[chunk] = _encoded(sample, chunk.number, level)
    context.progress(1)
    for chunk in chunks:
        if chunk not in encoded or (room := room - len(encoded[chunk][1])) < 0:
            time = format_time(first_played[chunk])
            context.note(
                f"The samples are too large to carry, so parts of them are silent from {time} on. "
                "Hear those with --from, or export a .wav file."
            )
            break
        described[chunk.recording]["chunks"].append([chunk.number, *encoded[chunk]])
    return described


def _mp3_rate(rate: int) -> int:
    """MP3 knows only some rates. The frames stay as they are, under the nearest one's name."""
    return min(_MP3_RATES, key=lambda known: abs(known - rate))


def _encoded(sample: Sample, number: int, level: float) -> tuple[float, str]:
    """Return a chunk as MP3 in base 64, after the factor that gives its level back."""
    first = number * CHUNK_FRAMES - OVERLAP_FRAMES
    last = min((number + 1) * CHUNK_FRAMES, len(sample.values)) + OVERLAP_FRAMES
    values = sample.values[np.arange(first, last) % len(sample.values)]
    scale = float(np.abs(values).max()) / _PEAK or 1.0
    rate = _mp3_rate(sample.rate)

    def encode() -> memoryview:
        file = io.BytesIO()
        settings = {"format": "MP3", "bitrate_mode": "VARIABLE", "compression_level": level}
        # On another thread, because soundfile's callbacks would swallow an interrupt.
        with ThreadPoolExecutor(1) as worker:
            scaled = values.astype(np.float64) / scale
            worker.submit(soundfile.write, file, scaled, rate, **settings).result()
        return memoryview(file.getvalue())

    key = hashlib.sha256(values.tobytes()).digest(), rate, level
    return scale, b64encode(_encodings.get(key, encode)).decode()
