"""The arguments that several commands share, and what is done with them."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from spinner.base.disk.documents import is_notebook, read_document
from spinner.base.disk.files import LARGEST_DOCUMENT, read_stream
from spinner.base.disk.paths import user_path
from spinner.base.disk.writing import Content, check_destination
from spinner.base.display.terminal import Terminal, say
from spinner.base.limits import Limits
from spinner.base.source import Source
from spinner.base.units import with_limit
from spinner.documents.document import run_document
from spinner.engine.machine import Machine
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext

_LIMIT_HELP = {
    "length": "the longest scene, such as 48h (default: 24h)",
    "commands": "the most script commands (default: 5e6)",
    "steps": "the most loop rounds and calls while no time passes (default: 5e7)",
}


def add_input(parser: ArgumentParser, kinds: str) -> None:
    parser.add_argument("file", metavar="FILE", help=f"{kinds}; - is standard input")


def add_text_output(parser: ArgumentParser) -> None:
    output = parser.add_mutually_exclusive_group()
    output.add_argument("out", metavar="OUT", nargs="?", help="the same as -o OUT")
    output.add_argument("-o", "--output", metavar="OUT", help="default: standard output")


def add_limits(parser: ArgumentParser) -> None:
    for limit, summary in _LIMIT_HELP.items():
        parser.add_argument(f"--max-{limit}", metavar="VALUE", help=summary)


def read_input(options: Namespace) -> Source:
    if options.file == "-":
        return read_stream(sys.stdin.buffer, "<stdin>", Path(), LARGEST_DOCUMENT)
    return read_document(user_path(options.file))


def run_scene(options: Namespace, source: Source, is_watched: bool = True) -> Timeline:
    limits = Limits()
    for name in limits._fields:
        if (value := vars(options)[f"max_{name}"]) is not None:
            limits = with_limit(limits, name, value)
    machine, terminal = Machine(limits, records_activity=is_watched), Terminal()
    timeline = run_document(machine, source, terminal)
    for warning in machine.simulator.closing_warnings():
        terminal.warn(warning)
    return timeline


def destination_of(options: Namespace, kind: str = "") -> Path | None:
    """Return the file to write, or None for standard output. A bad one is refused at once."""
    name = options.output or vars(options).get("out") or "-"
    if name == "-":
        return None
    path = user_path(name)
    check_destination(path, [_input_path(options)], Content(kind))
    return path


def context_for(source: Source) -> RenderContext:
    return RenderContext(
        source.folder,
        note=lambda note: say(f"note: {note}"),
        warn=Terminal().warn,
        is_notebook=is_notebook(source),
    )


def _input_path(options: Namespace) -> Path:
    return Path("/dev/stdin") if options.file == "-" else user_path(options.file)
