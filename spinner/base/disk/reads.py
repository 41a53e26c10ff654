"""The record of what some work has read from the disk, which tells when it is out of date."""

import os
import stat
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Any, TypeVar

from spinner.base.disk.paths import as_stored

Answer = TypeVar("Answer", bound=Hashable)
#: A function that asks the disk something, followed by its arguments.
Question = tuple[Any, ...]

#: A larger file would take too long to read again before every cell.
_LARGEST_COMPARED = 256_000


class Reads(dict[Question, Hashable]):
    """Each question that was put to the disk, with the answer that it got first."""

    def note(self, ask: Callable[..., Answer], *arguments: Hashable) -> Answer:
        """Ask, and record the answer. Do so before reading, so that no change slips between."""
        answer = ask(*arguments)
        self.setdefault((ask, *arguments), answer)
        return answer

    def joined(self, later: "Reads") -> "Reads":
        """Return both records as one, and change neither."""
        return self if later.keys() <= self.keys() else Reads(later | self)

    def include(self, later: "Reads") -> None:
        self.update(self.joined(later))

    def now(self, known: "Reads | None" = None) -> "Reads":
        """Ask all the questions again, except those that `known` answers. It learns the rest."""
        known = Reads() if known is None else known
        for question in self.keys() - known.keys():
            known.note(*question)
        return Reads({question: known[question] for question in self})

    @property
    def is_current(self) -> bool:
        return not self or self == self.now()

    @property
    def paths(self) -> list[Path]:
        """The files that were read, and those that were looked for in vain."""
        return [arguments[0] for ask, *arguments in self if ask is version_of]


def version_of(path: Path) -> Hashable:
    """Return a value that changes with a file's content, or with where its link leads.

    It is None if there is no such file. A large file is known by its status alone.
    """
    try:
        real = Path(os.path.realpath(as_stored(path)))
        status = real.stat()
        if not stat.S_ISREG(status.st_mode):  # Reading a pipe would empty it.
            return real
        if status.st_size > _LARGEST_COMPARED:
            return real, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
        return real, hash(real.read_bytes())
    except (OSError, ValueError):
        return None
