"""Writes a scene's sound as a sound file."""

from typing import IO, Any, BinaryIO, NamedTuple

import soundfile

from spinner.base.diagnostics import error
from spinner.base.disk.files import format_size
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Selection, Window
from spinner.views.sizes import expect_size
from spinner.views.sound import RATE
from spinner.views.sound.mixer import render, sample_count

_PLAIN_BYTES = 4 * RATE


class _Format(NamedTuple):
    settings: dict[str, Any]
    #: For the compressed ones, what a busy scene takes.
    bytes_per_second: int


_AIFF = _Format({"format": "AIFF", "subtype": "PCM_16"}, _PLAIN_BYTES)
_FORMATS = {
    ".wav": _Format({"format": "WAV", "subtype": "PCM_16"}, _PLAIN_BYTES),
    ".aiff": _AIFF,
    ".aif": _AIFF,
    ".flac": _Format({"format": "FLAC", "subtype": "PCM_16"}, _PLAIN_BYTES // 2),
    ".ogg": _Format({"format": "OGG", "subtype": "VORBIS"}, 16_000),
    ".mp3": _Format(
        {"format": "MP3", "bitrate_mode": "CONSTANT", "compression_level": 0.45}, 24_000
    ),
}
#: The headers of these two count bytes in 32 bits, which are signed in an AIFF file.
_LARGEST_WAV = 2**32 - 400
_LARGEST_AIFF = 2**31 - 400
#: An encoder cannot be interrupted, so it gets this many samples at a time.
_PORTION = 1 << 15


def write(
    file: BinaryIO, ending: str, timeline: Timeline, selection: Selection, context: RenderContext
) -> None:
    window = selection.window(timeline)
    if not window.length:
        hint = "Time passes only in `wait` and `waitUntil`."
        raise error("E503", "the scene has no sound, because no time has passed", hint=hint)
    format = _FORMATS[ending]
    settings, size = format.settings, sample_count(window) / RATE * format.bytes_per_second
    if format is _AIFF and size > _LARGEST_AIFF:
        message = f"this would take {format_size(size)}, which passes an AIFF file's limit of 2 GB"
        raise error("E506", message, hint="Use .wav or .flac, or choose a part with `--to`.")
    if ending == ".wav" and size > _LARGEST_WAV:
        settings = settings | {"format": "RF64"}
    expect_size(file, size, context)
    _encode(file, settings, timeline, window, context)


def _encode(
    file: IO[bytes],
    settings: dict[str, Any],
    timeline: Timeline,
    window: Window,
    context: RenderContext,
) -> None:
    # Given a Python file, soundfile writes from C callbacks, which swallow interrupts and errors.
    try:
        with soundfile.SoundFile(file.fileno(), "w", RATE, 2, closefd=False, **settings) as sound:
            for block in render(timeline, window, context):
                for first in range(0, len(block), _PORTION):
                    sound.write(block[first : first + _PORTION])
    except (soundfile.SoundFileError, AssertionError):  # It asserts that all was written.
        raise OSError("the disk is full, or refuses the sound") from None
    # The encoders do not report a failure of their last write, so see that the disk takes more.
    size = file.seek(0, 2)
    file.write(b"\0")
    file.truncate(size)
