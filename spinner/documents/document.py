"""Runs a program, or a notebook's code cells in order."""

import re

from spinner.base.diagnostics import error
from spinner.base.disk.documents import is_notebook, is_script
from spinner.base.display.output import Output
from spinner.base.source import Source
from spinner.engine.machine import Machine
from spinner.scene.parts import split
from spinner.scene.step import step
from spinner.timeline.timeline import Timeline


def run_document(machine: Machine, source: Source, output: Output) -> Timeline:
    """Return the document's scene, and leave the machine at its end."""
    if is_script(source):
        hint = "`spinner decompile` turns it into a program."
        raise error("E601", f"`{source.name}` is SPINscript already", hint=hint)
    machine.sample_folders = [source.folder]
    if is_notebook(source) or _is_joined(source):
        from spinner.documents.pages import run_page  # A plain program starts sooner without it.

        timeline = run_page(machine, source, output)
    else:
        machine.go_to(step(machine, source, split(source, None), machine.beginning, output).end())
        timeline = machine.timeline()
    timeline.sources = [*timeline.sources, *filter(None, [source.path])]
    return timeline


def _is_joined(source: Source) -> bool:
    if not re.search(r"(?m)^(?:// |[^\S\n]*)%", source.text):
        return False
    from spinner.documents.joined_cells import is_joined

    return is_joined(source)
