"""Reading files as people save them, and their sizes as people know them."""

import codecs
import os
import re
from pathlib import Path
from typing import BinaryIO

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError, did_you_mean, error
from spinner.base.disk.paths import real_path
from spinner.base.source import Source, Span

#: Notebooks (for their outputs) and scripts may be far larger than a program.
LARGEST_DOCUMENT = 500_000_000

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_SAVE_AS_TEXT = "Save it as plain text."
#: How files begin that are no program, what they are, and what to do instead.
_SIGNATURES = [
    (rb"%PDF-", "a PDF document", _SAVE_AS_TEXT),
    (rb"\{\\rtf", "a rich text document", _SAVE_AS_TEXT),
    (rb"PK\x03\x04", "a word processor document or a zip archive", _SAVE_AS_TEXT),
    (
        rb"MThd\0|RIFF....RMID",
        "a MIDI file",
        'SPINNER cannot load MIDI. A tune is written as in `playNotes(1, "C E G", 1);`.',
    ),
    (
        rb"(?:RIFF|RF64)....WAVE|FORM....AIF|fLaC[\0\x80]|OggS\0|ID3[\0-\4]",
        "a recording",
        'A disc can play it, as in `setFile(1, "hum.wav");`.',
    ),
    (rb"\x89PNG|GIF8[79]a.{0,9}\0|\xff\xd8\xff", "a picture", ""),
]


def read_source(path: Path, most_bytes: int = limits.SOURCE_BYTES) -> Source:
    """Read a text file. Whatever goes wrong is E601, or E506 for its size."""
    try:
        with path.open("rb") as file:
            source = read_stream(file, str(path), path.parent, most_bytes)
    except FileNotFoundError:
        real_path(path)  # The folder itself may be gone.
        raise error("E601", f"there is no file `{path}`", hint=_nearest_file(path)) from None
    except (OSError, ValueError) as cause:
        if os.path.isdir(path):  # noqa: PTH112 - unlike Path.is_dir, this never raises
            raise error("E601", f"`{path}` is a folder, not a file") from None
        raise error("E601", f"cannot read `{path}`: {reason_for(cause)}") from None
    source.path = path
    return source


def read_stream(file: BinaryIO, name: str, folder: Path, most_bytes: int) -> Source:
    data = bytearray()
    while piece := file.read(1 << 20):
        data += piece
        if len(data) > most_bytes:
            raise too_large(name, most_bytes)
    text, is_unicode = decode(bytes(data))
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS ended files with Ctrl-Z.
    for signature, kind, hint in _SIGNATURES:
        if re.match(signature, data, re.DOTALL):
            raise error("E601", f"`{name}` is {kind}, not plain text", hint=hint)
    if "\0" in text:
        hint = "If it holds a program, save it as plain text."
        raise error("E601", f"`{name}` is a binary file, not plain text", hint=hint)
    source = Source(name, text, folder)
    source.is_code_page_guessed = not is_unicode
    return source


def too_large(name: str, most_bytes: int) -> SpinnerError:
    message = f"`{name}` is larger than the limit of {most_bytes // 10**6} MB for a source file"
    return error("E506", message, Span(Source(name, ""), 0, 0))


def decode(data: bytes) -> tuple[str, bool]:
    """Return the text, and whether all of it was stored as Unicode."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace"), True
    # Without its mark, UTF-16 shows by the zero in one half of most characters.
    start = data[:2000]
    for half, other, encoding in (1, 0, "utf-16-le"), (0, 1, "utf-16-be"):
        if start[half::2].count(0) > len(start) / 4 > 10 * start[other::2].count(0):
            return data.decode(encoding, "replace"), True
    try:
        return data.decode(), True
    except UnicodeDecodeError:
        text = data.decode(errors="surrogateescape")
    # One stray byte must not garble every accent in a file that is otherwise UTF-8.
    stray_count = len(data) - len(data.decode(errors="ignore").encode())
    if len(re.findall(r"[^\0-\x7f\udc80-\udcff]", text)) > stray_count:
        return re.sub("[\udc80-\udcff]", _as_windows_1252, text), False
    return data.decode("cp1252", "replace"), False


def _as_windows_1252(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _nearest_file(path: Path) -> str:
    try:
        return did_you_mean(path.name, [neighbour.name for neighbour in path.parent.iterdir()])
    except OSError:
        return ""


def reason_for(cause: Exception) -> str:
    return (getattr(cause, "strerror", None) or str(cause)).lower()


def format_size(size: float) -> str:
    """Return `2.5 MB` or `15 GB`."""
    units = ["bytes", "kB", "MB", "GB", "TB"]
    while size >= 999.5 and len(units) > 1:
        size, units = size / 1000, units[1:]
    return f"{size:.{1 if size < 10 else 0}f}".removesuffix(".0") + f" {units[0]}"
