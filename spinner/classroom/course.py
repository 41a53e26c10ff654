"""Copies the course out of the package, with the manual that it links to."""

import json
import os
import posixpath
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import error
from spinner.base.disk.files import reason_for
from spinner.base.disk.material import material_folder
from spinner.base.disk.writing import replacing

_LESSONS, _MANUAL, _FRONT_PAGE = "notebooks/", "manual/", "README.md"
#: What running the lessons leaves in a clone. .gitignore keeps the same out of the wheel.
_EXPORTS = (".spinscript", ".wav", ".mp3", ".html", ".mp4")
#: The path in a Markdown link or in the source of an HTML picture.
_LINKED_PATH = re.compile(r'(?:(?<=]\()|(?<=src="))[^)"#\s]+')
_SOLUTION = re.compile(r"\s*<details>\s*<summary>Show a solution")


class Copied(NamedTuple):
    new: list[Path]
    #: The files that were there already and differ from the course's.
    kept: list[Path]
    first_lesson: Path
    manual: Path


def copy_course(folder: Path, with_solutions: bool) -> Copied:
    """Add the files that a folder lacks. Whatever is there stays as it is."""
    new, kept = [], []
    try:
        if os.path.lexists(folder) and not folder.is_dir():
            raise error("E601", f"`{folder}` is a file, not a folder", hint="Name a new folder.")
        files = _course_files(material_folder(), with_solutions)
        for name, data in files.items():
            target = folder / name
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
    first_lesson = min(name for name in files if name.suffix == ".ipynb")
    return Copied(new, kept, first_lesson, Path(_place_in_copy(_FRONT_PAGE)))


def _course_files(home: Path, with_solutions: bool) -> dict[Path, bytes]:
    """Return the lessons, the front page and all that their links reach, by their new paths."""
    names = [*_lesson_files(home), _FRONT_PAGE]

    def bring_along(page: str, link: re.Match[str]) -> str:
        """Add the file that a link leads to, and return the way to it in the copy."""
        target = posixpath.normpath(posixpath.join(posixpath.dirname(page), link[0]))
        if target.startswith(("/", "../")) or not (home / target).is_file():
            return link[0]
        if target not in names:
            names.append(target)
        start = posixpath.dirname(f"/{_place_in_copy(page)}")
        return posixpath.relpath(f"/{_place_in_copy(target)}", start)

    files = {}
    for name in names:  # The list grows as links are found.
        relink = partial(_LINKED_PATH.sub, partial(bring_along, name))
        data = (home / name).read_bytes()
        with suppress(ValueError, KeyError, TypeError):  # A user's own file may hold anything.
            if name.endswith(".md"):
                data = relink(data.decode()).encode()
            elif name.endswith(".ipynb"):
                data = _edited_notebook(data, relink, with_solutions)
        files[Path(_place_in_copy(name))] = data
    return files


def _lesson_files(home: Path) -> list[str]:
    """Return the lessons and what they need. A clone's user may keep notebooks of their own too."""
    folder = home / _LESSONS
    names = (path.relative_to(folder) for path in sorted(folder.rglob("*")) if path.is_file())
    return [
        _LESSONS + name.as_posix()
        for name in names
        if not any(part.startswith(".") for part in name.parts)
        and not (len(name.parts) == 1 and name.suffix in _EXPORTS)
    ]


def _place_in_copy(name: str) -> str:
    return name.removeprefix(_LESSONS) if name.startswith(_LESSONS) else _MANUAL + name


def _edited_notebook(data: bytes, relink: Callable[[str], str], with_solutions: bool) -> bytes:
    notebook = json.loads(data)
    for cell in [cell for cell in notebook["cells"] if cell["cell_type"] == "markdown"]:
        text = "".join(cell["source"])
        if _SOLUTION.match(text) and not with_solutions:
            notebook["cells"].remove(cell)
        else:
            cell["source"] = relink(text).splitlines(keepends=True)
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()
