"""Reads the files that a cell imports, so that it is known whose each function is."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from spinner.base.diagnostics import error
from spinner.base.disk.files import read_source
from spinner.base.disk.paths import user_path
from spinner.base.source import Source, Span
from spinner.classroom.statements import Action, call_of
from spinner.language import tree
from spinner.language.parse.parser import parse


def imported_name(action: Action) -> str | None:
    call = call_of(action, "import")
    match call.arguments if call else None:
        case [tree.Text(value=name)]:
            return name
    return None


def expand(
    source: Source, action: Action, folders: Sequence[Path], seen: set[Path]
) -> Iterator[tuple[Source, Action]]:
    """Yield the action, or for an `import` the file's statements, unless it is in `seen`."""
    name = imported_name(action)
    if name is None:
        yield source, action
        return
    path = _find(name, source.folder, folders)
    if path not in seen:
        seen.add(path)
        file = read_source(path)
        for statement in parse(Span(file, 0, len(file.text))):
            yield from expand(file, statement, folders, seen)


def _find(name: str, beside: Path, folders: Sequence[Path]) -> Path:
    paths = (os.path.realpath(user_path(name, folder)) for folder in (beside, *folders))
    found = next(filter(os.path.isfile, paths), None)
    if not found:
        raise error("E601", f"there is no file `{name}`")
    path = Path(found)
    # An error quotes words of the file, and its reason may go back to the student.
    is_near = any(path.is_relative_to(os.path.realpath(folder)) for folder in folders)
    if not is_near and path.suffix.lower() != ".spinner":
        raise error("E601", f"`{name}` lies outside the notebook's folder, and is no .spinner file")
    return path
