"""Tells programs, notebooks and scripts apart."""

import re
from pathlib import Path

from spinner.base import limits
from spinner.base.disk.files import LARGEST_DOCUMENT, read_source
from spinner.base.source import Source


def read_document(path: Path) -> Source:
    """Read a program, a notebook or a script."""
    is_program = path.suffix.lower() == ".spinner"
    return read_source(path, limits.SOURCE_BYTES if is_program else LARGEST_DOCUMENT)


def is_notebook(source: Source) -> bool:
    return source.name.lower().endswith(".ipynb") or bool(
        re.match(r'\s*\{\s*"\w+"\s*:', source.text)
    )


def is_script(source: Source) -> bool:
    begins_like_one = re.match(r"\s*[-+]?[0-9.]+\s*,", source.text)
    return source.name.lower().endswith(".spinscript") or bool(begins_like_one)
