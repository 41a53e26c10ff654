"""Tells running code about the samples, and records what that has read from the disk.

What reads the disk is imported on first use, so that a program without notes starts no later.
"""

from collections.abc import Sequence
from pathlib import Path

from spinner.base.diagnostics import SpinnerError, did_you_mean
from spinner.base.disk.reads import Reads, version_of
from spinner.runtime.values import Fault
from spinner.views.sound.instruments import BUILT_IN_NAMES, built_in_length, single_note_for


class DiskShelf:
    """It serves one transaction, in which it asks the disk about each name only once."""

    def __init__(self, folders: Sequence[Path], reads: Reads) -> None:
        self._folders = tuple(folders)
        self._reads = reads
        self._paths: dict[str, Path | None] = {}
        self._lengths: dict[Path, float] = {}

    def length(self, name: str) -> float | None:
        if not (path := self._find(name)):
            return built_in_length(name)
        if path not in self._lengths:
            self._reads.note(version_of, path)
            self._lengths[path] = _length_of(path)
        return self._lengths[path]

    def hint_for(self, name: str) -> str:
        return (
            self._reads.note(_nearest_recording, self._folders, name)
            or did_you_mean(name, BUILT_IN_NAMES)
            or "`%samples` lists the names that have a length."
        )

    def single_note_for(self, name: str) -> str | None:
        return None if self._find(name) else single_note_for(name)

    def _find(self, name: str) -> Path | None:
        if name not in self._paths:
            self._paths[name] = self._reads.note(_recording, self._folders, name)
        return self._paths[name]


def samples_asked_for(reads: Reads) -> list[str]:
    return [question[-1] for question in reads if question[0] is _recording]


def _recording(folders: Sequence[Path], name: str) -> Path | None:
    from spinner.views.sound.finding import SampleFinder

    return next(filter(None, (SampleFinder(folder).find(name) for folder in folders)), None)


def _nearest_recording(folders: Sequence[Path], name: str) -> str:
    from spinner.views.sound.finding import SampleFinder

    return next(filter(None, (SampleFinder(folder).hint_for(name) for folder in folders)), "")


def _length_of(path: Path) -> float:
    """Decode the file as a view would, because a header's length may be wrong."""
    from spinner.base.background_import import finish_import

    finish_import("spinner.views.sound.samples")
    from spinner.views.sound.samples import recorded

    try:
        return recorded(path).milliseconds
    except SpinnerError as failure:
        first = failure.diagnostics[0]
        raise Fault(first.code, first.message, first.hint) from None
