"""The one door for writing files. A file is written whole or not at all."""

import os
import stat
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from spinner.base.diagnostics import error
from spinner.base.files import reason_for


@contextmanager
def replacing(path: Path, inputs: Collection[Path] = ()) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only when it has been written whole.

    It never replaces one of the `inputs`, the files from which it is made.
    """
    if os.path.realpath(path) in map(os.path.realpath, inputs):
        raise error("E601", f"the output would overwrite `{path}` itself")
    try:
        if path.is_dir():
            raise error("E601", f"cannot write `{path}`: it is a folder")
        if not path.parent.is_dir():
            raise error("E601", f"cannot write `{path}`: there is no folder `{path.parent}`")
        if path.exists() and not path.is_file():  # A pipe or a device must stay what it is.
            with path.open("wb") as file:
                yield file
        else:
            yield from _draft_for(Path(os.path.realpath(path)))
    except OSError as cause:
        raise error("E601", f"cannot write `{path}`: {reason_for(cause)}") from None


def _draft_for(target: Path) -> Iterator[BinaryIO]:
    draft = target.with_name(f".spinner-{os.urandom(6).hex()}.part")
    try:
        with draft.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, pieces: Iterable[str], inputs: Collection[Path] = ()) -> None:
    with replacing(path, inputs) as file:
        file.writelines(piece.encode() for piece in pieces)
