"""Unpacks zip files into a temporary folder, and nowhere else."""

import re
import shutil
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from spinner.base.diagnostics import error
from spinner.base.disk.files import format_size, reason_for

#: For all the zip files of one run together, also those inside others.
MOST_BYTES = 2_000_000_000
MOST_FILES = 50_000

_MOST_DEPTH = 40
_LONGEST_NAME = 200
#: Windows takes these for devices, in any folder.
_DEVICE = r"(?i)^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))"
_HAS_PASSWORD, _HAS_UTF8_NAME = 0x1, 0x800


class Scratch:
    """Fills a temporary folder, and remembers what to call the things in it."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._names: dict[Path, str] = {}
        #: For each zip, its folder, or why it has none.
        self._unpacked: dict[Path, Path | str] = {}
        self._bytes = self._files = 0

    def in_plain_words(self, text: str) -> str:
        """Name the files in a text by where they came from."""
        if str(self._root) in text:
            for folder, name in self._names.items():
                text = text.replace(str(folder), name)
        return text

    def gathered(self, files: Iterable[tuple[Path, str]], stands_for: Path) -> Path:
        """Return a folder that has these files under new names."""
        folder = self._new_folder(stands_for)
        for path, name in files:
            target = _unused(folder / name)
            try:
                target.hardlink_to(path.resolve())  # That takes no room.
            except OSError:
                shutil.copyfile(path, target)
        return folder

    def unpacked(self, path: Path) -> Path:
        """Return a folder with the files of a zip."""
        if path not in self._unpacked:
            self._unpacked[path] = self._try_to_unpack(path)
        if isinstance(result := self._unpacked[path], Path):
            return result
        hint = "Download it again, or unpack it yourself and give the folder."
        raise error("E601", self.in_plain_words(f"cannot unpack `{path}`: {result}"), hint=hint)

    def _new_folder(self, stands_for: Path) -> Path:
        folder = self._root / f"{len(self._names)}.d"
        folder.mkdir()
        self._names[folder] = self.in_plain_words(str(stands_for))
        return folder

    def _try_to_unpack(self, path: Path) -> Path | str:
        try:
            if not path.is_file():
                return "there is no such file"
            with zipfile.ZipFile(path) as archive:
                return self._unpack(archive, path)
        except OSError as cause:
            return reason_for(cause)
        except NotImplementedError:
            return "it is packed in an unusual way"
        except Exception:  # Each way of packing has errors of its own.
            return "it is damaged, or is not a zip file"

    def _unpack(self, archive: zipfile.ZipFile, path: Path) -> Path | str:
        members = archive.infolist()
        # zipfile never reads more of a member than the size that it states.
        size = self._bytes + sum(member.file_size for member in members)
        if size > MOST_BYTES or self._files + len(members) > MOST_FILES:
            return f"that would pass the limit of {format_size(MOST_BYTES)} or {MOST_FILES:,} files"
        if any(member.flag_bits & _HAS_PASSWORD for member in members):
            return "it has a password"
        self._bytes, self._files = size, self._files + len(members)
        folder = self._new_folder(path)
        for member in members:
            target = folder.joinpath(*_safe_parts(member))
            if member.filename.endswith(("/", "\\")) or target == folder:
                target.mkdir(parents=True, exist_ok=True)
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            # A link becomes a plain file, so nothing can be written through it.
            with archive.open(member) as packed, _unused(target).open("xb") as file:
                shutil.copyfileobj(packed, file)
        return folder


def _unused(path: Path) -> Path:
    """Return the path, with a number in its name if it is taken."""
    numbered = (path.with_name(f"{path.stem} ({n}){path.suffix}") for n in count(2))
    return next(each for each in numbered if not each.exists()) if path.exists() else path


def _safe_parts(member: zipfile.ZipInfo) -> list[str]:
    """Return the folders and the name of a member, without whatever could lead elsewhere."""
    name = member.filename
    if not member.flag_bits & _HAS_UTF8_NAME:
        with suppress(UnicodeError):  # A Mac writes UTF-8, and does not say so.
            name = name.encode("cp437").decode()
    parts = [re.sub(r'[:*?"<>|\0-\x1f]', "_", part) for part in re.split(r"[/\\]", name)]
    parts = [re.sub(_DEVICE, "_", part) for part in parts]
    return [_shortened(part) for part in parts if part.strip(". ")][:_MOST_DEPTH]


def _shortened(name: str) -> str:
    data = name.encode()
    if len(data) <= _LONGEST_NAME:
        return name
    return (data[: _LONGEST_NAME - 20] + data[-20:]).decode(errors="ignore")
