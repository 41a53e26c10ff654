"""Finds and loads the sound that a disc plays."""

import os
import unicodedata
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile

from spinner.base.diagnostics import error
from spinner.timeline.sampling import Floats
from spinner.views.options import RenderContext
from spinner.views.sound import RATE, synthesis

_ENDINGS = ("", ".wav", ".aif", ".aiff", ".flac", ".ogg", ".mp3")
_LONGEST_MINUTES = 20


class Sample(NamedTuple):
    """Mono sound."""

    values: Floats
    rate: int


class Samples:
    """The samples of one rendering, each loaded once."""

    def __init__(self, context: RenderContext) -> None:
        self._context = context
        self._loaded: dict[str | int, Sample] = {}

    def get(self, name: str | int) -> Sample:
        """Return the sample with this name, or the default voice with this number."""
        if name not in self._loaded:
            self._loaded[name] = self._load(name)
        return self._loaded[name]

    def _load(self, name: str | int) -> Sample:
        if isinstance(name, int):
            return Sample(synthesis.default_voice(name), RATE)
        if path := _find(name, self._context.folder):
            return _read(path)
        instrument, values = synthesis.stand_in(name)
        self._context.note(f'There is no sample "{name}", so a synthesised {instrument} stands in.')
        return Sample(values, RATE)


def _find(name: str, folder: Path) -> Path | None:
    """Prefer the exact name, but let case and the spelling of accents differ, as on a Mac."""
    for wanted in folder / name, folder / "samples" / name:
        try:
            files = sorted(path for path in wanted.parent.iterdir() if path.is_file())
        except OSError:
            continue
        by_name = {_folded(path.name): path for path in files} | {path.name: path for path in files}
        for ending in _ENDINGS:
            if path := by_name.get(wanted.name + ending) or by_name.get(
                _folded(wanted.name + ending)
            ):
                return path
    return None


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _read(path: Path) -> Sample:
    try:
        with soundfile.SoundFile(os.fsencode(path) if os.name == "posix" else path) as file:
            if file.frames > file.samplerate * 60 * _LONGEST_MINUTES:
                message = f"`{path}` passes the limit of {_LONGEST_MINUTES} minutes for a sample"
                raise error("E506", message)
            channels = file.read(dtype="float32", always_2d=True)
            rate = file.samplerate
    except (soundfile.SoundFileError, OSError, TypeError) as cause:
        reason = getattr(cause, "error_string", str(cause)).rstrip(".").lower()
        hint = "Save it as WAV, AIFF, FLAC, OGG or MP3."
        raise error("E601", f"cannot read the sample `{path}`: {reason}", hint=hint) from None
    if not len(channels):
        raise error("E601", f"the sample `{path}` is empty")
    return Sample(np.nan_to_num(channels, posinf=0, neginf=0).mean(axis=1, dtype=np.float64), rate)
