"""Writes a scene's sound as WAV, FLAC or MP3."""

import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any, BinaryIO

import soundfile

from spinner.base.diagnostics import error
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Selection, Window
from spinner.views.sound import RATE
from spinner.views.sound.groove import Sound
from spinner.views.sound.mixer import render, sample_count

_FORMATS: dict[str, dict[str, Any]] = {
    ".wav": {"format": "WAV", "subtype": "PCM_16"},
    ".flac": {"format": "FLAC", "subtype": "PCM_16"},
    ".mp3": {"format": "MP3", "bitrate_mode": "CONSTANT", "compression_level": 0.45},
}
#: 80 kbit/s. A constant rate bounds the size, and lets a browser seek exactly.
_COMPACT_MP3 = _FORMATS[".mp3"] | {"compression_level": 0.83}
_LONGEST_PLAIN_WAV = 2**32 // 4 - 100


def write(
    file: BinaryIO, ending: str, timeline: Timeline, selection: Selection, context: RenderContext
) -> None:
    window = selection.window(timeline)
    if not window.length:
        hint = "Time passes only in `wait` and `waitUntil`."
        raise error("E503", "the scene has no sound, because no time has passed", hint=hint)
    format = _FORMATS[ending]
    if ending == ".wav" and sample_count(window) > _LONGEST_PLAIN_WAV:
        format = format | {"format": "RF64"}
    _encode(file, format, timeline, window, context)


def compact_mp3(timeline: Timeline, window: Window, context: RenderContext) -> bytes:
    try:
        with tempfile.TemporaryFile() as file:
            _encode(file, _COMPACT_MP3, timeline, window, context)
            file.seek(0)
            return file.read()
    except OSError as cause:
        raise error(
            "E601", f"cannot write the stage's sound to a temporary file: {cause}"
        ) from None


def _encode(
    file: IO[bytes],
    format: dict[str, Any],
    timeline: Timeline,
    window: Window,
    context: RenderContext,
) -> None:
    # Given a Python file, soundfile writes from C callbacks, which swallow interrupts and errors.
    try:
        with soundfile.SoundFile(file.fileno(), "w", RATE, 2, closefd=False, **format) as sound:
            for block in _one_ahead(render(timeline, window, context)):
                sound.write(block)
    except (soundfile.SoundFileError, AssertionError):  # It asserts that all was written.
        raise OSError("the disk is full, or refuses the sound") from None
    # The encoders do not report a failure of their last write, so see that the disk takes more.
    size = file.seek(0, 2)
    file.write(b"\0")
    file.truncate(size)


def _one_ahead(blocks: Iterator[Sound]) -> Iterator[Sound]:
    """Render each block on another thread, while the one before it is being encoded."""
    with ThreadPoolExecutor(1) as worker:
        coming = worker.submit(next, blocks, None)
        while (block := coming.result()) is not None:
            coming = worker.submit(next, blocks, None)
            yield block
