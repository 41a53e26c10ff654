"""Mends, in a copy, what recorders and downloads leave undone in a sound file."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Literal, NamedTuple

_ID3_HEADER = 10
_ID3_V1 = 128
_OTHER_TAGS = (b"APETAGEX", b"LYRICSBEGIN")
#: Less than this after the sound is padding.
_SLACK_BYTES = 2048
_HEAD_BYTES = 1 << 20
_MP3_FRAME = re.compile(rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb][\x10-\xeb]")
#: A whole frame, or another format under the wrong name.
_PROPER_BEGINNING = re.compile(rb"(?s)\xff[\xe0-\xff]|RIFF|FORM|OggS|fLaC|....ftyp|\x1aE\xdf\xa3")


class _Chunked(NamedTuple):
    order: Literal["little", "big"]
    sound_chunk: bytes


_CHUNKED = {
    b"RIFF": _Chunked("little", b"data"),
    b"RF64": _Chunked("little", b"data"),
    b"FORM": _Chunked("big", b"SSND"),
}
#: Where an RF64 file keeps the sizes of the whole and of its sound.
_RF64_SIZES = 20, 28


@contextmanager
def opened(path: Path) -> Iterator[IO[bytes]]:
    """Open a sound file without a buffer, or a mended copy if it needs one."""
    with path.open("rb", buffering=0) as file:
        patches = _true_sizes(file)
        start = _first_mp3_frame(file) if path.suffix.lower() == ".mp3" else 0
        file.seek(start)
        if not (patches or start):
            yield file
            return
        with tempfile.TemporaryFile(buffering=0) as copy:
            shutil.copyfileobj(file, copy)
            for place, patch in patches.items():
                copy.seek(place)
                copy.write(patch)
            copy.seek(0)
            yield copy


def has_more_sound(file: IO[bytes], place: int) -> bool:
    """Say whether more than tags and padding follows this place."""
    file.seek(_after_id3(file, place))
    rest = file.read(_HEAD_BYTES).strip(b"\0")
    return len(rest) > _SLACK_BYTES and not rest.startswith(_OTHER_TAGS)


def _true_sizes(file: IO[bytes]) -> dict[int, bytes]:
    """Return, by place, the sizes that a recorder would have written had it finished the file."""
    length, header = os.fstat(file.fileno()).st_size, file.read(36)
    if header[:4] not in _CHUNKED:
        return {}
    order, sound_chunk = _CHUNKED[header[:4]]
    start = 12
    while True:
        file.seek(start)
        chunk = file.read(8)
        start, size = start + 8, int.from_bytes(chunk[4:], order)
        if chunk[:4] == sound_chunk:
            break
        if not chunk[:4].strip(b"\0"):
            return {}
        start += size + size % 2
    places, width = (_RF64_SIZES, 8) if header.startswith(b"RF64") else ((4, start - 4), 4)
    file.seek(places[1])
    size = int.from_bytes(file.read(width), order)
    whole = 8 + int.from_bytes(header[places[0] : places[0] + width], order)
    is_unwritten = size <= 8 and length > start + _SLACK_BYTES
    if length >= 256**width or not (is_unwritten or has_more_sound(file, max(whole, start + size))):
        return {}
    sizes = (length - 8).to_bytes(width, order), (length - start).to_bytes(width, order)
    return dict(zip(places, sizes, strict=True))


def _first_mp3_frame(file: IO[bytes]) -> int:
    """Return where the sound begins if padding or half a frame comes before it, and else 0."""
    start = _after_id3(file, 0)
    file.seek(start)
    head = file.read(_SLACK_BYTES * 4)
    frame = None if _PROPER_BEGINNING.match(head) else _MP3_FRAME.search(head)
    return start + frame.start() if frame else 0


def _after_id3(file: IO[bytes], place: int) -> int:
    while True:
        file.seek(place)
        header = file.read(_ID3_HEADER)
        if header.startswith(b"ID3"):  # Its size has seven bits in each byte.
            place += _ID3_HEADER + sum(byte << 7 * n for n, byte in enumerate(header[:5:-1]))
        elif header.startswith(b"TAG"):
            place += _ID3_V1
        else:
            return place
