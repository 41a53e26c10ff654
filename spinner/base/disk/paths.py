"""From the name that a user types to the file that it means."""

import os
from contextlib import suppress
from pathlib import Path

from spinner.base.diagnostics import error


def user_path(text: str, folder: Path = Path()) -> Path:
    """Return the path that a user typed in a folder, with `~` for the home folder."""
    if not text or "\0" in text:
        raise error("E601", f"`{text}` is not a file name")
    return as_stored(folder / os.path.expanduser(text))  # noqa: PTH111 - Path's raises on `~nobody`


def as_stored(path: Path) -> Path:
    """Spell a path as the disk does. A file from a Mac may have `é` as an `e` and an accent."""
    if str(path).isascii() or os.path.lexists(path) or path == path.parent:
        return path
    from unicodedata import normalize  # Most runs start sooner without it.

    folder, wanted = as_stored(path.parent), normalize("NFC", path.name)
    with suppress(OSError, ValueError):
        for each in folder.iterdir():
            if normalize("NFC", each.name) == wanted:
                return each
    return folder / path.name


def real_path(path: Path) -> Path:
    """Return the absolute path without links. Raise E601 if the working folder is gone."""
    try:
        return Path(os.path.realpath(path))
    except OSError:
        message = f"cannot reach `{path}`, because the working folder is gone"
        hint = "Was it deleted? In a notebook, save it in a folder that exists, and open it there."
        raise error("E601", message, hint=hint) from None


def folded(name: str) -> str:
    """Return a name without what a Mac ignores in it: case, and how its accents are encoded."""
    if name.isascii():
        return name.lower()
    from unicodedata import normalize

    return normalize("NFD", normalize("NFD", name).casefold())
