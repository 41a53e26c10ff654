"""Gives the sound that a disc plays: a recording, or a synthesised loop."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from spinner.base.diagnostics import error
from spinner.base.disk.files import reason_for
from spinner.timeline.sampling import Sound
from spinner.views.options import RenderContext
from spinner.views.sound import RATE, synthesis
from spinner.views.sound.cache import Cache
from spinner.views.sound.finding import SampleFinder
from spinner.views.sound.instruments import built_in
from spinner.views.sound.recordings import read_recording


class Sample(NamedTuple):
    """Mono sound. Its values are shared between renderings, so they cannot be changed."""

    values: Sound
    rate: int

    @property
    def nbytes(self) -> int:
        return self.values.nbytes

    @property
    def milliseconds(self) -> float:
        return len(self.values) * 1000 / self.rate


#: It outlives a rendering, so that the next one starts at once. The longest recording just fits.
_kept: Cache[Sample] = Cache(240_000_000)


class Samples:
    """The samples of one rendering. It says once which are missing."""

    def __init__(self, context: RenderContext) -> None:
        self._context = context
        self._finder = SampleFinder(context.folder)
        self._paths: dict[str, Path | None] = {}

    def get(self, name: str | int) -> Sample:
        """Return the sample with this name, or the default voice with this number."""
        if isinstance(name, int):
            return _kept.get(name, lambda: _shared(synthesis.default_voice(name), RATE))
        if name not in self._paths:
            self._paths[name] = self._finder.find(name)
            if not self._paths[name]:
                self._note_missing(name)
        path = self._paths[name]
        return recorded(path) if path else synthesised(name)

    def length(self, name: str | int) -> float | None:
        """Return the milliseconds of a sample. A stand-in says nothing of the real one's."""
        sample = self.get(name)
        is_real = isinstance(name, int) or self._paths[name] or built_in(name)
        return sample.milliseconds if is_real else None

    def _note_missing(self, name: str) -> None:
        hint = self._finder.hint_for(name)
        if hint or not built_in(name):
            instrument = synthesis.instrument_for(name)
            note = f'There is no sample "{name}", so a synthesised {instrument} stands in.'
            self._context.note(f"{note} {hint}".strip())


def synthesised(name: str) -> Sample:
    return _kept.get(name, lambda: _shared(synthesis.stand_in(name), RATE))


def recorded(path: Path) -> Sample:
    """Return a file's sound. It is read again whenever the file has changed."""
    try:
        status = path.stat()
        version = path.absolute(), status.st_ino, status.st_size
        times = status.st_mtime_ns, status.st_ctime_ns
        return _kept.get((version, times), lambda: _shared(*read_recording(path)))
    except OSError as cause:
        raise error("E601", f"cannot read the sample `{path}`: {reason_for(cause)}") from None


def _shared(values: np.typing.ArrayLike, rate: int) -> Sample:
    sound = np.asarray(values, np.float32)
    sound.flags.writeable = False
    return Sample(sound, rate)
