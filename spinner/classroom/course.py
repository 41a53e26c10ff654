"""Copies the course out of the package."""

import os
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import error
from spinner.base.disk.files import reason_for
from spinner.base.disk.writing import replacing

#: The wheel has the course in the package. A clone, and so an editable install, has it beside.
_PLACES = (Path(__file__).with_name("notebooks"), Path(__file__).parents[2] / "notebooks")
#: What running the lessons leaves in a clone. .gitignore keeps the same out of the wheel.
_EXPORTS = (".spinscript", ".wav", ".mp3", ".html", ".mp4")


class Copied(NamedTuple):
    new: list[Path]
    #: The files that were there already and differ from the course's.
    kept: list[Path]
    first_lesson: Path


def course_files() -> dict[Path, Path]:
    """Return each file of the course, by its path within the course."""
    home = next((place for place in _PLACES if place.is_dir()), None)
    if not home:
        raise error("E601", "this installation has lost its course", hint="Install it again.")
    names = (path.relative_to(home) for path in sorted(home.rglob("*")) if path.is_file())
    return {
        name: home / name
        for name in names
        if not any(part.startswith(".") for part in name.parts)
        and not (len(name.parts) == 1 and name.suffix in _EXPORTS)
    }


def copy_course(folder: Path) -> Copied:
    """Add the files that a folder lacks. Whatever is there stays as it is."""
    files = course_files()
    new, kept = [], []
    try:
        if os.path.lexists(folder) and not folder.is_dir():
            raise error("E601", f"`{folder}` is a file, not a folder", hint="Name a new folder.")
        for name, original in files.items():
            target, data = folder / name, original.read_bytes()
            if not os.path.lexists(target):
                target.parent.mkdir(parents=True, exist_ok=True)
                with replacing(target) as file:
                    file.write(data)
                new.append(name)
            elif not target.is_file() or target.read_bytes() != data:
                kept.append(name)
    except OSError as cause:
        message = f"cannot copy the course to `{folder}`: {reason_for(cause)}"
        raise error("E601", message) from None
    return Copied(new, kept, min(name for name in files if name.suffix == ".ipynb"))
