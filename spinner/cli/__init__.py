"""The `spinner` command. Only the chosen command is imported: start-up is most of a run.

A command is a module here with `add_arguments(parser)` and `run(options)`, and a row below.
"""

import argparse
import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module

import spinner
from spinner.base.diagnostics import SpinnerError
from spinner.base.display.terminal import say
from spinner.base.source import Source, Span

_COMMANDS = {
    "compile": "write a scene's SPINscript",
    "check": "look for errors without running",
    "render": "make sound, a video, a page or a plot",
    "decompile": "turn SPINscript into SPINNER",
    "run": "run a program in Empath, VINL, Twente's language or SprIL",
    "course": "copy the course and the manual into a folder",
    "grade": "mark students' notebooks",
    "tryout": "try out an assignment before you hand it out",
}


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    options = _parser(arguments[0] if arguments else "").parse_args(arguments)
    file = vars(options).get("file")
    try:
        options.run(options)
    except SpinnerError as failure:
        say(str(failure.placed_at(Span(Source(file, ""), 0, 0)) if file else failure))
        return 1
    except KeyboardInterrupt:
        say("interrupted")
        return 130
    except MemoryError:
        place = f"{file}:1:1: " if file else ""
        say(f"{place}error[E506]: this passes the limit of the machine's memory")
        return 1
    return 0


def _parser(chosen: str) -> argparse.ArgumentParser:
    # With a width given, argparse does not import the modules that ask the terminal for its own.
    layout = partial(argparse.HelpFormatter, width=88)
    about = "Turn SPINNER scenes into SPINscript."
    parser = argparse.ArgumentParser("spinner", description=about, formatter_class=layout)
    if chosen not in _COMMANDS:
        parser.add_argument("--version", action="version", version=f"spinner {spinner.__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name in [chosen] if chosen in _COMMANDS else _COMMANDS:
        summary = _COMMANDS[name]
        command = commands.add_parser(
            name, help=summary, description=f"Use this to {summary}.", formatter_class=layout
        )
        if name == chosen:
            module = import_module(f"spinner.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser
