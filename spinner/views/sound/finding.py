"""Finds the file that a sample's name means. It needs no NumPy, since every export asks it."""

import os
from collections import deque
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path, PurePath

from spinner.base.disk.paths import folded, real_path
from spinner.base.disk.reads import version_of

_USUAL_ENDINGS = (".wav", ".aif", ".aiff", ".flac", ".ogg", ".mp3")
_OTHER_ENDINGS = (
    *(".m4a", ".opus", ".aac", ".caf", ".aifc", ".oga", ".wave", ".bwf", ".w64", ".rf64", ".au"),
    *(".snd", ".mp2", ".m4b", ".m4r", ".wma", ".amr", ".ac3", ".ape", ".wv", ".spx", ".mka"),
    *(".weba", ".webm", ".3gp", ".3g2", ".mp4", ".m4v", ".mov", ".mkv", ".avi", ".ogv", ".wmv"),
)
#: The search for recordings ends here, in case the scene's folder is somebody's home.
_DEEPEST = 3
_MOST_ENTRIES = 5000

#: A folder's names, by their folded form.
_Listing = dict[str, list[str]]


def is_recording(name: str) -> bool:
    """A hidden file is none, such as the `._rain.wav` that a Mac leaves beside `rain.wav`."""
    last = name.rpartition("/")[2]
    return last.lower().endswith(_USUAL_ENDINGS + _OTHER_ENDINGS) and not last.startswith(".")


def without_ending(name: str) -> str:
    return name.rpartition(".")[0] if is_recording(name) else name


class SampleFinder:
    """Looks in a scene's folder, then in its `samples`. It lists each folder only once."""

    def __init__(self, folder: Path, planned: Path | None = None) -> None:
        """A `planned` file is taken to exist already."""
        self._folder = folder
        self._planned = real_path(planned) if planned else None
        self._listings: dict[Path, _Listing] = {}

    def find(self, name: str) -> Path | None:
        """Prefer the exact name, but let case and the spelling of accents differ, as on a Mac."""
        above, last = os.path.split(name)
        folders = self.folders(above)
        for endings in ("", *_USUAL_ENDINGS), _OTHER_ENDINGS:
            for folder in folders:
                for ending in endings:
                    for path in self._spellings(folder, last + ending):
                        if self._is_file(path):
                            return path
        return None

    def folders(self, name: str) -> list[Path]:
        """Return the folders that a name such as `drums`, `~/sounds` or "" may mean."""
        wanted = PurePath(os.path.expanduser(name))  # noqa: PTH111 - Path's raises on `~nobody`
        if wanted.anchor:
            found, parts = [Path(wanted.anchor)], wanted.parts[1:]
        else:
            found, parts = [self._folder, *self._subfolders(self._folder, "samples")], wanted.parts
        for part in parts:
            found = [each for folder in found for each in self._subfolders(folder, part)]
        return found

    @cached_property
    def recordings(self) -> dict[str, Path]:
        """The recordings at hand, each under the shortest name that finds it."""
        by_path: dict[Path, str] = {}
        for root in reversed(self.folders("")):
            for path in _recordings_under(root):
                name = path.relative_to(root).as_posix()
                names = (each for each in (without_ending(name), name) if self.find(each) == path)
                if path not in by_path and (shortest := next(names, None)):
                    by_path[path] = shortest
        return {name: path for path, name in sorted(by_path.items(), key=lambda x: folded(x[1]))}

    def recordings_in(self, name: str) -> dict[str, Path]:
        """Return the recordings in the folders that a name may mean, by their whole names."""
        prefix = name if name.endswith("/") or not name else f"{name}/"
        return {
            prefix + entry.name: folder / entry.name
            for folder in reversed(self.folders(name))
            for entry in _entries(folder)
            if is_recording(entry.name) and self._is_file(folder / entry.name)
        }

    def recordings_like(self, text: str) -> dict[str, Path]:
        """Return those at hand with this text in their path, or else those in such a folder."""
        wanted, at_hand = folded(text), self.recordings.items()
        like = {name: path for name, path in at_hand if wanted in folded(path.as_posix())}
        return like or self.recordings_in(text)

    def hint_for(self, name: str) -> str:
        """Return a hint with the recording that a missing name most likely means, or ""."""
        above, last = os.path.split(name)
        beside = map(without_ending, self.recordings_in(above))
        # Only the last parts are compared, or a long folder would make all its names look alike.
        by_stem = {_stem(each): each for each in [*self.recordings, *beside]}
        if not by_stem:
            return ""
        from difflib import get_close_matches  # Most runs start sooner without it.

        nearest = get_close_matches(_stem(last)[:100], by_stem, n=1, cutoff=0.7)
        return f"Did you mean `{by_stem[nearest[0]]}`?" if nearest else ""

    def _subfolders(self, folder: Path, name: str) -> list[Path]:
        return list(filter(os.path.isdir, self._spellings(folder, name)))

    def _spellings(self, folder: Path, name: str) -> list[Path]:
        """Return the paths that a name may mean, the exact one first."""
        listing = self._listing(folder)
        if name == ".." or not listing:  # A folder that cannot be listed may still be entered.
            return [folder / name]
        names = sorted(listing.get(folded(name), []), key=lambda each: each != name)
        return [folder / each for each in names]

    def _listing(self, folder: Path) -> _Listing:
        if folder not in self._listings:
            names = [entry.name for entry in _entries(folder)]
            if self._planned and self._planned.parent == real_path(folder):
                names.append(self._planned.name)
            self._listings[folder] = {}
            for name in names:
                self._listings[folder].setdefault(folded(name), []).append(name)
        return self._listings[folder]

    def _is_file(self, path: Path) -> bool:
        if os.path.isfile(path):  # noqa: PTH113 - unlike Path.is_file, this never raises
            return True
        return self._planned is not None and real_path(path) == self._planned


def versions_of_samples(folder: Path, names: Iterable[str]) -> Hashable:
    """Return a value that changes with the files that these names mean, or nearly mean."""
    finder = SampleFinder(folder)
    found = {name: finder.find(name) for name in names}
    return tuple(
        version_of(path) if path else finder.hint_for(name) for name, path in found.items()
    )


def _stem(name: str) -> str:
    return folded(without_ending(PurePath(name).name))


def _recordings_under(root: Path) -> Iterator[Path]:
    waiting, seen = deque([(root, 0)]), 0
    while waiting and seen < _MOST_ENTRIES:
        folder, depth = waiting.popleft()
        for entry in _entries(folder):
            seen += 1
            if entry.name.startswith("."):
                continue
            with suppress(OSError):  # Such as a link that leads to itself.
                if entry.is_dir():
                    if depth < _DEEPEST:
                        waiting.append((folder / entry.name, depth + 1))
                elif is_recording(entry.name):
                    yield folder / entry.name


def _entries(folder: Path) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as entries:
            return sorted(entries, key=lambda entry: entry.name)
    except (OSError, ValueError):
        return []
