"""Makes a scene from a file: a program or a notebook."""

import re
from pathlib import Path

from spinner import limits
from spinner.diagnostics import WARNING, Diagnostic, SpinnerError, error
from spinner.files import LARGEST_DOCUMENT, read_source
from spinner.runtime.simulator import Listener
from spinner.scene.cell import Cell
from spinner.scene.scene import Audience, Scene
from spinner.source import Source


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


def run_document(scene: Scene, source: Source, listener: Listener, path: Path | None) -> None:
    """Run a program, or a notebook's code cells in order without the views."""
    audience = Audience(listener)
    if is_script(source):
        hint = "`spinner decompile` turns it into a program."
        raise error("E601", f"`{source.name}` is SPINscript already", hint=hint)
    if not is_notebook(source):
        program = Cell(source, is_file=True)
        program.path = path
        scene.run(program, audience)
        return
    from spinner.scene.notebook import read_notebook  # nbformat is slow to import.

    for cell, may_fail in read_notebook(source):
        try:
            scene.run(Cell(cell), audience)
        except SpinnerError as failure:
            if not may_fail:
                raise
            first = failure.diagnostics[0]
            message = f"left out, as its cell is tagged raises-exception: {first.message}"
            listener.warn(Diagnostic(WARNING, message, first.span))
