"""Two ways to decode a sound file. Each yields short blocks, and trusts no length in a header."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, groupby
from mmap import ACCESS_READ, mmap
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, NamedTuple

import numpy as np
import soundfile
from numpy.typing import NDArray

from spinner.views.sound.repairs import has_more_sound, opened

if TYPE_CHECKING:
    import av

_BLOCK_FRAMES = 1 << 16
_MOST_PADDING = 4096
#: Apple's encoders count the frames in a tag: zero, those before, those after, and the real ones.
_APPLES_LENGTH = re.compile(r"\s*(?:[0-9A-Fa-f]{8} ){3}([0-9A-Fa-f]{16})")
_OGG_BEGINNING = b"OggS\x00\x02"
#: Only files that hold their sound themselves. A playlist would make PyAV open whatever it names.
_CONTAINERS = (
    "wav,w64,aiff,caf,au,flac,ogg,mp3,aac,ac3,eac3,amr,ape,wv,asf,mov,matroska,avi,flv,mpeg,mpegts"
)


class Block(NamedTuple):
    #: Of the shape (frames, channels).
    values: NDArray[np.float32]
    rate: int


class Undecodable(Exception):
    """Its text says why, as a clause about the file."""


class _Stream(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """Keep soundfile from seeking after each read, which garbles an MP3."""
        return False


def with_soundfile(path: Path) -> Iterator[Block]:
    """Raise `Undecodable`, even after some blocks, unless they are the file's whole sound."""
    with opened(path) as file:
        try:
            # On failure the library closes the descriptor that it was given, so it gets a copy.
            sound = _Stream(os.dup(file.fileno()))
        except soundfile.SoundFileError:
            raise Undecodable("it is not a complete WAV, AIFF, FLAC, OGG or MP3 file") from None
        with sound:
            try:
                while len(values := sound.read(_BLOCK_FRAMES, "float32", always_2d=True)):
                    yield Block(values, sound.samplerate)
            except soundfile.SoundFileError:
                raise Undecodable("it is damaged or cut off") from None
            if _stopped_early(file, sound.format):
                raise Undecodable("it is a stream that does not tell its whole length")


def with_pyav(path: Path) -> Iterator[Block]:
    """Yield all that can be decoded, at the rate and with the channels that it starts with."""
    import av

    options = {"protocol_whitelist": "file", "format_whitelist": _CONTAINERS}
    # Before version 19, which has no such argument, a tag that is not UTF-8 would stop PyAV.
    is_older = int(av.__version__.partition(".")[0]) < 19
    leniency: dict[str, Any] = {"metadata_errors": "ignore"} if is_older else {}
    try:
        with av.open(f"file:{path}", "r", options=options, **leniency) as container:
            if not container.streams.audio:
                raise Undecodable("it has no sound track")
            blocks, seconds = _as_blocks(_frames(container)), _stated_seconds(container)
            yield from _without_padding(blocks, seconds) if seconds else blocks
    except av.FFmpegError:
        raise Undecodable("it holds no sound, or it is damaged") from None


def _frames(container: "av.container.InputContainer") -> Iterator["av.AudioFrame"]:
    import av

    packets = container.demux(container.streams.audio[0])
    # A stream may begin or end in the middle of a packet, and the rest is still good.
    with suppress(av.InvalidDataError, av.EOFError):
        for packet in packets:
            with suppress(av.FFmpegError):
                yield from packet.decode()


def _as_blocks(frames: Iterator["av.AudioFrame"]) -> Iterator[Block]:
    import av

    layout, rate = None, 0
    for _, alike in groupby(frames, lambda each: (each.format.name, each.layout.name, each.rate)):
        first = next(alike)
        layout, rate = layout or first.layout, rate or first.rate
        converter = av.AudioResampler("flt", layout, rate, frame_size=_BLOCK_FRAMES)
        for frame in chain([first], alike, [None]):
            if frame:
                frame.pts = None
            for each in converter.resample(frame):
                values = np.asarray(each.to_ndarray(), np.float32)
                yield Block(values.reshape(each.samples, -1), rate)


def _stated_seconds(container: "av.container.InputContainer") -> float | None:
    """Return the exact length that an MP4 file states. Other kinds only estimate theirs."""
    stream = container.streams.audio[0]
    if "mp4" not in container.format.name or not (stream.duration and stream.time_base):
        return None
    apples = _APPLES_LENGTH.match(container.metadata.get("iTunSMPB", ""))
    return float((int(apples[1], 16) if apples else stream.duration) * stream.time_base)


def _without_padding(blocks: Iterator[Block], seconds: float) -> Iterator[Block]:
    """Leave out the silence with which an encoder fills its last frames. A loop would stutter."""
    count = 0
    beyond: list[Block] = []
    for values, rate in blocks:
        length = round(seconds * rate)
        within, rest = np.split(values, [max(length - count, 0)])
        count += len(values)
        if len(within):
            yield Block(within, rate)
        if len(rest):
            beyond.append(Block(rest, rate))
        if count > length + _MOST_PADDING:  # The stated length is wrong, and this is sound.
            yield from beyond
            beyond.clear()


def _stopped_early(file: IO[bytes], format: str) -> bool:
    """The library stops at an MP3's estimated length, and after the first stream of an Ogg."""
    if format == "OGG":
        with mmap(file.fileno(), 0, access=ACCESS_READ) as data:
            return data.find(_OGG_BEGINNING, 1) > 0
    return format == "MP3" and has_more_sound(file, file.tell())
