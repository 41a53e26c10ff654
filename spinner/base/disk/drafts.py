"""A file is written as a hidden draft beside its place, and moves there when it is whole.

Its writer holds a lock on it, which the system releases however the writer ends. So a draft without
a lock was left by a writer that was killed. Windows itself refuses to delete a file that is open.
"""

import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

if sys.platform != "win32":
    import fcntl


@contextmanager
def draft_for(target: Path) -> Iterator[BinaryIO]:
    _clear_abandoned(target.parent)
    while True:
        draft = target.with_name(f".spinner-{os.urandom(6).hex()}.part")
        try:
            with draft.open("x+b") as file:
                with suppress(OSError):  # Some network disks have no locks.
                    _lock(file, waits=True)
                if not draft.exists():  # Another writer cleared it just before it was locked.
                    continue
                yield file
                _put_in_place(file, draft, target)
                return
        finally:
            draft.unlink(missing_ok=True)


def _put_in_place(file: BinaryIO, draft: Path, target: Path) -> None:
    file.flush()
    os.fsync(file.fileno())
    if target.exists():
        draft.chmod(stat.S_IMODE(target.stat().st_mode))
    if sys.platform == "win32":
        file.close()
    draft.replace(target)


def _clear_abandoned(folder: Path) -> None:
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            is_draft = entry.name.endswith(".part") and re.match(r"\.spinner-\w+\.", entry.name)
            if is_draft and entry.is_file(follow_symlinks=False):
                with suppress(OSError):
                    _delete_unless_locked(Path(entry))


def _delete_unless_locked(draft: Path) -> None:
    if sys.platform == "win32":
        draft.unlink()
    else:
        with draft.open("r+b") as file:
            _lock(file, waits=False)
            draft.unlink()


def _lock(file: BinaryIO, waits: bool) -> None:
    if sys.platform != "win32":
        fcntl.flock(file, fcntl.LOCK_EX | (0 if waits else fcntl.LOCK_NB))
