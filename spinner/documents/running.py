"""Runs a program, or a notebook's code cells in order."""

from pathlib import Path

from spinner.base.diagnostics import WARNING, Diagnostic, SpinnerError, error
from spinner.base.documents import is_notebook, is_script
from spinner.base.output import Output
from spinner.base.source import Source
from spinner.engine.machine import Machine
from spinner.scene.cell import Cell
from spinner.scene.scene import Scene
from spinner.timeline.timeline import Timeline


def run_document(machine: Machine, source: Source, output: Output, path: Path | None) -> Timeline:
    """Return the document's scene, and leave the machine at its end."""
    if is_script(source):
        hint = "`spinner decompile` turns it into a program."
        raise error("E601", f"`{source.name}` is SPINscript already", hint=hint)
    scene = Scene(machine)
    if is_notebook(source):
        _run_notebook(scene, source, output)
    else:
        program = Cell(source, None)
        program.path = path
        scene.run(program, output)
    return scene.at_end().timeline()


def _run_notebook(scene: Scene, source: Source, output: Output) -> None:
    # A plain program starts sooner without these.
    from spinner.documents.notebook import read_notebook
    from spinner.magics import MAGICS

    for cell, may_fail in read_notebook(source):
        try:
            scene.run(Cell(cell, MAGICS), output)
        except SpinnerError as failure:
            if not may_fail:
                raise
            first = failure.diagnostics[0]
            message = f"left out, as its cell is tagged raises-exception: {first.message}"
            output.warn(Diagnostic(WARNING, message, first.span))
