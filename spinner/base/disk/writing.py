"""The one door for writing files. It decides what may be replaced, and writes whole or not at all.

docs/exporting.md has its rules in the user's words.
"""

import os
import stat
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from spinner.base.diagnostics import SpinnerError, error
from spinner.base.disk import kinds
from spinner.base.disk.drafts import draft_for
from spinner.base.disk.files import format_size, reason_for
from spinner.base.disk.paths import folded, real_path

_ANOTHER_NAME = "Choose another name."


class Content(NamedTuple):
    """What is about to be written."""

    #: `kinds.SCRIPT` or `kinds.PROGRAM`, which go under any name. "" is what the ending says.
    kind: str = ""
    #: A notebook's scene in which nothing happens, most likely because its cells have not run.
    is_empty_scene: bool = False


_AS_NAMED = Content()


@contextmanager
def replacing(
    path: Path, inputs: Collection[Path] = (), content: Content = _AS_NAMED
) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only when it has been written whole.

    The `inputs` are the files from which it is made, or would be made if they existed.
    """
    check_destination(path, inputs, content)
    with _reporting(path):
        is_stream = path.exists() and not path.is_file()  # A pipe or a device must stay what it is.
        with path.open("wb") if is_stream else draft_for(real_path(path)) as file:
            yield file


def write_text(
    path: Path, pieces: Iterable[str], inputs: Collection[Path] = (), content: Content = _AS_NAMED
) -> None:
    with replacing(path, inputs, content) as file:
        file.writelines(piece.encode() for piece in pieces)


def check_destination(
    path: Path, inputs: Collection[Path] = (), content: Content = _AS_NAMED
) -> None:
    """Raise if `path` must not be written. Call it to learn that before some long work."""
    with _reporting(path):
        if real_path(path).is_dir():
            raise _refusal(path, "it is a folder")
        if not path.parent.is_dir():
            raise _refusal(path, f"there is no folder `{path.parent}`")
        if path.exists() and not path.is_file():
            return
        spare_inputs(path, inputs)
        if path.exists():
            _spare_old_content(path, content)
        if content.kind:
            _keep_the_endings_promise(path, content.kind)


def require_room(file: BinaryIO, size: int) -> None:
    """Raise if the disk of a file from `replacing` cannot hold `size` bytes."""
    from shutil import disk_usage  # Writing a script starts sooner without it.

    if stat.S_ISREG(os.fstat(file.fileno()).st_mode):
        free = disk_usage(Path(file.name).parent).free
        if size > free:
            sizes = f"about {format_size(size)}, and the disk has only {format_size(free)} free"
            hint = "Choose a part of the scene with `--from` and `--to`, or make room."
            raise error("E601", f"cannot write the file: it would take {sizes}", hint=hint)


def spare_inputs(path: Path, inputs: Collection[Path]) -> None:
    """Raise if `path` is one of these files, or would be."""
    for each in inputs:
        if not _is_same_file(path, each):
            continue
        if not each.exists():
            raise _refusal(path, "the scene would then read it as its own input", _ANOTHER_NAME)
        message = f"the output would overwrite `{each}` itself, from which it is made"
        raise error("E601", message, hint=_ANOTHER_NAME)


def _is_same_file(one: Path, other: Path) -> bool:
    """Names that differ only in case or in Unicode form are one file on most people's disks."""
    with suppress(OSError):
        if one.samefile(other):
            return True
    return folded(str(real_path(one))) == folded(str(real_path(other)))


def _spare_old_content(path: Path, content: Content) -> None:
    status = path.stat()
    # The system would let root write anything, and anybody rename a draft over it.
    if not (status.st_mode & 0o222 and os.access(path, os.W_OK)):
        raise _refusal(path, "it is read-only", "Choose another name, or make it writable.")
    new = content.kind or (kinds.HASKELL if path.suffix.lower() == ".hs" else "")
    old = kinds.program_in(real_path(path))
    if old and old != new:
        message = f"{new or 'the output'} would overwrite your `{path}`, which is {old}"
        raise error("E601", message, hint=_another_name(path, new))
    if content.kind and not kinds.promised_by(path) and kinds.holds_media(path):
        raise _refusal(path, "it holds a recording, a picture or a document", _ANOTHER_NAME)
    if content.is_empty_scene and status.st_size:
        hint = "Run the cells that make the scene first. To start the file afresh, delete it."
        raise error("E601", f"the scene is empty, so it does not replace `{path}`", hint=hint)


def _keep_the_endings_promise(path: Path, kind: str) -> None:
    for name in path, real_path(path):
        if promised := kinds.promised_by(name):
            reason = f"a `{name.suffix}` file is {promised}, not {kind}"
            hint = f"{_another_name(path, kind)} `spinner render` makes sound, video and pictures."
            raise _refusal(path, reason, hint)


def _another_name(path: Path, kind: str) -> str:
    ending = {kinds.SCRIPT: ".spinscript", kinds.PROGRAM: ".spinner"}.get(kind, path.suffix)
    if ending == path.suffix:
        return _ANOTHER_NAME
    return f"Choose another name, such as `{path.stem}{ending}`."


def _refusal(path: Path, reason: str, hint: str = "") -> SpinnerError:
    return error("E601", f"cannot write `{path}`: {reason}", hint=hint)


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as cause:
        raise _refusal(path, reason_for(cause)) from None
