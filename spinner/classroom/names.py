"""What the name of a handed-in file tells."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from spinner.base.disk.paths import folded

_NOTEBOOK_ENDING = re.compile(r"(?i)\.ipynb(\.json|\.txt)?$")
#: What browsers, Jupyter and file managers add to the name of a second copy.
_COPY = r"( ?\(\d+\)|[- ]+copy ?\d*)*"
#: `Ada Lovelace_1234_assignsubmission_file`, a folder or the start of a file's name.
_MOODLE = re.compile(r"(?P<student>.+)_(?P<id>\d+)_assignsubmission_[a-z]+_?(?P<file>.*)")
#: `lovelaceada_LATE_1234_56789_turn.ipynb`.
_CANVAS = re.compile(r"(?P<student>[^_]+)_(?:(?i:late)_)?(?P<id>\d+)_\d{3,}_(?P<file>.+)")


class Upload(NamedTuple):
    """A name that Moodle or Canvas has given."""

    student: str
    id: str
    #: What the student called it, or "" for a folder.
    file: str


def upload_named(name: str) -> Upload | None:
    found = next(filter(None, (each.fullmatch(name) for each in (_MOODLE, _CANVAS))), None)
    return Upload(found["student"], found["id"], found["file"]) if found else None


def uploads_among(paths: Sequence[Path]) -> dict[Path, Upload]:
    """Return those of a folder's files that Moodle or Canvas has named.

    People choose names of Canvas's form too, such as `sheet_3_481516_ada.ipynb`. So those count
    only where they show work under two names with two numbers.
    """
    found = {path: upload for path in paths if (upload := upload_named(path.name))}
    work = [upload for path, upload in found.items() if is_notebook(path) or is_zip(path)]
    if len({each.student.lower() for each in work}) > 1 and len({each.id for each in work}) > 1:
        return found
    return {path: upload for path, upload in found.items() if _MOODLE.fullmatch(path.name)}


def is_notebook(path: Path) -> bool:
    return bool(_NOTEBOOK_ENDING.search(path.name))


def is_zip(path: Path) -> bool:
    return path.suffix.lower() == ".zip"


def is_clutter(path: Path) -> bool:
    """Say whether a system made this, such as `__MACOSX` or `.ipynb_checkpoints`."""
    return path.name.startswith(".") or path.name == "__MACOSX"


def stem_of(path: Path) -> str:
    return path.stem if is_zip(path) else _NOTEBOOK_ENDING.sub("", path.name)


def is_named_like(path: Path, lesson: Path) -> bool:
    """Say whether a notebook has the lesson's name, as `Turn (1).ipynb` has for `turn.ipynb`."""
    pattern = re.escape(folded(stem_of(lesson))) + _COPY
    return is_notebook(path) and bool(re.fullmatch(pattern, folded(stem_of(path))))


def own_names(name: str) -> list[str]:
    """Return what a student may have called a file that Moodle or Canvas has renamed."""
    upload = upload_named(name)
    given = upload.file if upload and upload.file.strip(".") else name
    # Canvas calls a second upload `moves-1.spinner`, though the notebook imports the old name.
    return list(dict.fromkeys([given, re.sub(r"-\d{1,2}(?=\.spinner$)", "", given)]))
