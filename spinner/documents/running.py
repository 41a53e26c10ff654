"""Runs a program, or a notebook's code cells in order."""

import re
from pathlib import Path

from spinner.base.diagnostics import error
from spinner.base.documents import is_notebook, is_script
from spinner.base.output import Output
from spinner.base.source import Source
from spinner.engine.machine import Machine
from spinner.scene.cell import Cell
from spinner.scene.run import Run
from spinner.scene.surroundings import Surroundings
from spinner.timeline.timeline import Timeline


def run_document(machine: Machine, source: Source, output: Output, path: Path | None) -> Timeline:
    """Return the document's scene, and leave the machine at its end."""
    if is_script(source):
        hint = "`spinner decompile` turns it into a program."
        raise error("E601", f"`{source.name}` is SPINscript already", hint=hint)
    if is_notebook(source) or _is_joined(source):
        from spinner.documents.pages import run_page  # A plain program starts sooner without it.

        timeline = run_page(machine, source, output)
        timeline.sources = [*timeline.sources, *filter(None, [path])]
        return timeline
    program = Cell(source, None)
    program.path = path
    run = Run(machine, program, Surroundings(machine.beginning), output)
    run.run(program.parse())
    return run.machine().timeline()


def _is_joined(source: Source) -> bool:
    if not re.search(r"(?m)^(?:// |[^\S\n]*)%", source.text):
        return False
    from spinner.documents.joined_cells import is_joined

    return is_joined(source)
