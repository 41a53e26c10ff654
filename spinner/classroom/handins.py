"""Finds the students and their notebooks in files, folders, patterns and zips."""

import glob
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from spinner.base.diagnostics import SpinnerError, error
from spinner.base.disk.files import reason_for
from spinner.base.disk.paths import user_path
from spinner.base.parsing.lexemes import QUOTED
from spinner.classroom import names
from spinner.classroom.archives import Scratch
from spinner.classroom.lesson import Lesson
from spinner.classroom.lines import without_comments
from spinner.classroom.notebooks import read_cells

#: So many folders and zips deep, a notebook is still looked for.
_MOST_DEPTH = 8
#: A notebook with this share of the exercises' phrases is a version of the lesson.
_LEAST_LIKENESS = 0.8
_MOST_BACKUPS = 2


class HandIn(NamedTuple):
    """The work of one student."""

    #: As it was given, or as Moodle or Canvas names the student.
    label: str
    #: The same without folders and endings.
    student: str
    notebooks: list[Path]
    #: Why there is no notebook.
    problem: str = ""


class _Entry(NamedTuple):
    label: str
    path: Path


class Named(NamedTuple):
    """A file or folder that the teacher has named, or that fits their pattern."""

    label: str
    path: Path
    #: Whether it came from `folder/*`, which says that each thing there is one student's.
    is_one_student: bool


def expand_patterns(arguments: Iterable[str]) -> list[Named]:
    """Return each name with its path. A Windows shell passes `*.ipynb` on as it is."""
    found = []
    for argument in arguments:
        fitting = [argument]
        is_pattern = not os.path.lexists(user_path(argument)) and re.search(r"[*?]|\[.+]", argument)
        if is_pattern:
            pattern = os.path.expanduser(argument)  # noqa: PTH111 - Path's raises on `~nobody`
            fitting = sorted(glob.glob(pattern, recursive=True))  # noqa: PTH207 - keeps the names
        fitting = [name for name in fitting if not _is_from_a_mac(Path(name))]
        if is_pattern and not fitting:
            raise error("E601", f"nothing fits the pattern `{argument}`")
        # A lone thing may be the folder in which the whole class was packed.
        is_one_student = Path(argument).name == "*" and len(fitting) > 1
        found += [Named(name, user_path(name), is_one_student) for name in fitting]
    return found


def _is_from_a_mac(path: Path) -> bool:
    return "__MACOSX" in path.parts or path.name.startswith("._")


class Collector:
    def __init__(
        self, lesson: Lesson, path: Path, scratch: Scratch, note: Callable[[str], None]
    ) -> None:
        self._lesson_path = path
        self._phrases = _phrases(cell.source.text for cell in lesson.exercises)
        self._scratch = scratch
        self._tell = note
        self._is_version: dict[Path, bool] = {}
        self._uploads: dict[Path, dict[Path, names.Upload]] = {}

    def hand_ins(self, given: list[Named]) -> list[HandIn]:
        entries = [x for each in given for x in self._students_in(each, len(given) == 1)]
        named_notebooks = {each.path for each in given if names.is_notebook(each.path)}
        hand_ins, labels, uploads = [], [], set()
        for label, path in entries:
            if not (upload := self._upload_at(path)):
                hand_ins.append(self._hand_in(label, self._student_at(path), [path]))
                labels.append(label)
            elif (identity := (path.parent, upload.student, upload.id)) not in uploads:
                uploads.add(identity)
                folders = self._folders_of(upload, path.parent)
                student = normalize("NFC", upload.student)
                hand_ins.append(self._hand_in(f"{student} ({upload.id})", student, folders))
                labels.append(label if path in named_notebooks else hand_ins[-1].label)
        namesakes = Counter(each.student for each in hand_ins)
        return [
            x._replace(label=label, student=x.label if namesakes[x.student] > 1 else x.student)
            for x, label in zip(hand_ins, labels, strict=True)
        ]

    # Who the students are

    def _students_in(self, named: Named, is_alone: bool) -> list[_Entry]:
        """Return what was given, or if that is a whole class, each student's file or folder."""
        path = named.path
        given = _Entry(named.label, path)
        if self._upload_at(path) or not _has_entries(path):
            return [given]
        try:
            folder = self._class_in(path, _MOST_DEPTH)
        except SpinnerError:
            if is_alone:
                raise
            folder = None  # It may be one student's, which must not stop the others.
        if not folder or (named.is_one_student and not self._is_download(folder)):
            return [given]
        entries = []
        for each in _listed(folder):
            if _has_entries(each) or names.is_notebook(each) or self._upload_at(each):
                entries.append(_Entry(self._scratch.in_plain_words(str(each)), each))
            elif each.suffix.lower() != ".spinner":
                self._note(f"`{each}` is not a notebook, so it is not marked")
        return entries

    def _class_in(self, path: Path, depth: int) -> Path | None:
        """Return the folder with an entry for each student, unless all this is one student's."""
        folder = path if path.is_dir() else self._scratch.unpacked(path)
        if self._is_download(folder):
            return folder
        entries = _listed(folder)
        holders = [
            x for x in entries if any(map(self._may_be_version, self._notebooks_in(x, depth, [])))
        ]
        others = [each for each in holders if not self._has_lessons_name(each)]
        # Beside a notebook of the lesson's own name, a backup or two are still one student's.
        has_lesson = any(each.name == self._lesson_path.name for each in holders)
        if len(others) > (_MOST_BACKUPS if has_lesson else 1):
            return folder
        if depth and len(holders) == 1 and _has_entries(holders[0]):
            return self._class_in(holders[0], depth - 1)
        return None

    def _uploads_in(self, folder: Path) -> dict[Path, names.Upload]:
        if folder not in self._uploads:
            self._uploads[folder] = names.uploads_among(_listed(folder))
        return self._uploads[folder]

    def _upload_at(self, path: Path) -> names.Upload | None:
        may_be_one = names.upload_named(path.name) and os.path.lexists(path)
        return self._uploads_in(path.parent).get(path) if may_be_one else None

    def _is_download(self, folder: Path) -> bool:
        """Say whether Moodle or Canvas has filled a folder."""
        return any(names.is_notebook(x) or _has_entries(x) for x in self._uploads_in(folder))

    def _student_at(self, path: Path) -> str:
        """`ada.ipynb`, `ada.zip`, `ada` and `ada/turn.ipynb` are all Ada's."""
        shown = Path(self._scratch.in_plain_words(str(path)))
        if self._has_lessons_name(shown) and shown.parent.name:
            shown = shown.parent
        return normalize("NFC", names.stem_of(shown)) or str(shown)

    def _folders_of(self, upload: names.Upload, beside: Path) -> list[Path]:
        """Return a student's folders, and one more with their files under their own names."""
        owner = upload.student, upload.id
        paths = [
            x for x, each in self._uploads_in(beside).items() if (each.student, each.id) == owner
        ]
        files = [(x, name) for x in paths if x.is_file() for name in names.own_names(x.name)]
        try:
            gathered = self._scratch.gathered(files, beside / upload.student)
        except OSError as cause:
            message = f"cannot read the files of `{upload.student}`: {reason_for(cause)}"
            raise error("E601", message) from None
        return [*filter(Path.is_dir, paths), gathered]

    # Which notebooks are theirs

    def _hand_in(self, label: str, student: str, paths: list[Path]) -> HandIn:
        if not any(map(_has_entries, paths)):
            return HandIn(label, student, paths)
        problems: list[str] = []
        notebooks = [x for path in paths for x in self._notebooks_in(path, _MOST_DEPTH, problems)]
        versions = [each for each in notebooks if self._may_be_version(each)] or notebooks
        versions.sort(key=lambda each: each.name != self._lesson_path.name)
        if len(versions) > 1:
            self._note(
                f"`{label}` counts as one student, with the best of {len(versions)} notebooks"
            )
        problem = problems[0] if problems else "no notebook was handed in"
        return HandIn(label, student, versions, problem)

    def _notebooks_in(self, path: Path, depth: int, problems: list[str]) -> Iterator[Path]:
        try:
            if depth and _has_entries(path):
                for each in _listed(path if path.is_dir() else self._scratch.unpacked(path)):
                    yield from self._notebooks_in(each, depth - 1, problems)
            elif names.is_notebook(path):
                yield path
        except SpinnerError as failure:
            problems.append(failure.diagnostics[0].message)

    def _may_be_version(self, path: Path) -> bool:
        """Tell the lesson from other notebooks that were handed in with it."""
        if path not in self._is_version:
            self._is_version[path] = self._has_lessons_name(path) or self._looks_like_lesson(path)
        return self._is_version[path]

    def _looks_like_lesson(self, path: Path) -> bool:
        try:
            theirs = _phrases(cell.text for cell in read_cells(path))
        except SpinnerError:
            return True  # Marking it says what is wrong with it.
        return len(self._phrases & theirs) >= _LEAST_LIKENESS * len(self._phrases)

    def _note(self, text: str) -> None:
        self._tell(self._scratch.in_plain_words(text))

    def _has_lessons_name(self, path: Path) -> bool:
        return names.is_named_like(path, self._lesson_path)


def _has_entries(path: Path) -> bool:
    return os.path.isdir(path) or names.is_zip(path)  # noqa: PTH112 - it never raises


def _listed(folder: Path) -> list[Path]:
    try:
        return sorted(each for each in folder.iterdir() if not names.is_clutter(each))
    except OSError as cause:
        raise error("E601", f"cannot read `{folder}`: {reason_for(cause)}") from None


def _phrases(texts: Iterable[str]) -> set[tuple[str, str, str]]:
    """Return the runs of three words or signs in a line. Messages may be translated."""
    code = "\n".join(re.sub(QUOTED, "", without_comments(text)) for text in texts)
    lines = (re.findall(r"\w+|\S", line) for line in code.split("\n"))
    return {run for words in lines for run in zip(words, words[1:], words[2:], strict=False)}
