"""The `spinner` command. A subcommand imports only what it needs: start-up is most of a run."""

import argparse
import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from spinner import __version__
from spinner.diagnostics import Diagnostic, SpinnerError, error
from spinner.files import LARGEST_DOCUMENT, read_stream, user_path, write_text
from spinner.limits import Limits
from spinner.runtime.simulator import Listener
from spinner.scene.loading import is_script, read_document, run_document
from spinner.scene.magics import with_limit
from spinner.scene.scene import Scene
from spinner.source import Source, Span
from spinner.spinscript.writer import write_script
from spinner.timeline.timeline import Timeline
from spinner.views.export import check_destination, export, is_view
from spinner.views.options import OPTIONS, PANELS, Studio, select

_LIMIT_HELP = {
    "length": "the longest scene, such as 48h (default: 24h)",
    "commands": "the most script commands (default: 5e6)",
    "steps": "the most loop rounds and calls while no time passes (default: 5e7)",
}


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        options.command(options)
    except SpinnerError as failure:
        _say(str(failure.placed_at(Span(Source(options.file, ""), 0, 0))))
        return 1
    except KeyboardInterrupt:
        _say("interrupted")
        return 130
    except MemoryError:
        _say(f"{options.file}:1:1: error[E506]: this passes the limit of the machine's memory")
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("spinner", description="Turn SPINNER scenes into SPINscript.")
    parser.add_argument("--version", action="version", version=f"spinner {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    added = {}
    for name, command, summary, takes in [
        ("compile", _compile, "write a scene's SPINscript", "a program or a notebook"),
        ("check", _check, "look for errors without running", "a program, notebook or SPINscript"),
        ("render", _render, "make sound, a page or a plot", "a program, notebook or SPINscript"),
        ("decompile", _decompile, "turn SPINscript into SPINNER", "a SPINscript file"),
    ]:
        added[name] = commands.add_parser(name, help=summary, description=summary.capitalize())
        added[name].set_defaults(command=command)
        added[name].add_argument("file", metavar="FILE", help=f"{takes}; - is standard input")
    for name in "compile", "decompile":
        output = added[name].add_mutually_exclusive_group()
        output.add_argument("out", metavar="OUT", nargs="?", help="the same as -o OUT")
        output.add_argument("-o", "--output", metavar="OUT", help="default: standard output")
    endings = "ending in .wav .flac .mp3 .html .gif .png .svg or .csv"
    added["render"].add_argument("-o", "--output", metavar="OUT", required=True, help=endings)
    for name, (value, summary) in OPTIONS.items():
        if value:
            added["render"].add_argument(name, metavar=value, help=summary)
        else:
            added["render"].add_argument(name, action="store_const", const="", help=summary)
    added["render"].epilog = f"For a plot, {', '.join(PANELS)} may follow FILE."
    added["render"].add_argument("plots", metavar="PLOT", nargs="*", help=argparse.SUPPRESS)
    for name in "compile", "render":
        for limit, summary in _LIMIT_HELP.items():
            added[name].add_argument(f"--max-{limit}", metavar="VALUE", help=summary)
    return parser


def _compile(options: argparse.Namespace) -> None:
    destination = _destination(options)
    if destination:
        check_destination(destination)
    _write(destination, write_script(_run(options, _read(options))))


def _check(options: argparse.Namespace) -> None:
    source = _read(options)
    if is_script(source):
        _read_script(source)
    else:
        run_document(
            Scene(Limits(), only_checks=True), source, Listener(warn=_warn), Path(options.file)
        )


def _render(options: argparse.Namespace) -> None:
    from tqdm import tqdm

    destination = _destination(options)
    if not destination or not is_view(destination):
        hint = (
            "End it in .wav .flac .mp3 .html .gif .png .svg or .csv. `compile` writes SPINscript."
        )
        raise error("E503", f"cannot tell what to make from the name `{options.output}`", hint=hint)
    given = {name: vars(options)[name[2:]] for name in OPTIONS}
    selection = select(options.plots, {name: v for name, v in given.items() if v is not None})
    source = _read(options)
    timeline = _read_script(source) if is_script(source) else _run(options, source)
    bar_format = "{percentage:3.0f}% {bar} {remaining}"
    with tqdm(total=1.0, delay=1, disable=None, leave=False, bar_format=bar_format) as bar:
        studio = Studio(
            source.folder, lambda note: _say(f"note: {note}"), lambda done: bar.update(done - bar.n)
        )
        export(timeline, destination, selection, studio)


def _decompile(options: argparse.Namespace) -> None:
    from spinner.spinscript.decompiler import decompile

    _write(_destination(options), [decompile(_read_script(_read(options)))])


def _read(options: argparse.Namespace) -> Source:
    if options.file == "-":
        return read_stream(sys.stdin.buffer, "<stdin>", Path(), LARGEST_DOCUMENT)
    return read_document(user_path(options.file))


def _read_script(source: Source) -> Timeline:
    from spinner.spinscript.reader import read_script

    return read_script(source)


def _run(options: argparse.Namespace, source: Source) -> Timeline:
    limits = Limits()
    for name in limits._fields:
        if (value := vars(options)[f"max_{name}"]) is not None:
            limits = with_limit(limits, name, value)
    scene = Scene(limits)
    run_document(scene, source, Listener(_say, _warn), Path(options.file))
    simulator = scene.at_end().simulator
    for warning in simulator.closing_warnings():
        _warn(warning)
    return simulator.timeline()


def _destination(options: argparse.Namespace) -> Path | None:
    name = options.output or vars(options).get("out") or "-"
    if name == "-":
        return None
    path = user_path(name)
    if os.path.realpath(path) == os.path.realpath(options.file):
        raise error("E601", f"the output would overwrite `{options.file}` itself")
    return path


def _write(destination: Path | None, pieces: Iterable[str]) -> None:
    if destination:
        write_text(destination, pieces)
        return
    try:
        sys.stdout.buffer.writelines(piece.encode() for piece in pieces)
        sys.stdout.buffer.flush()
    except OSError as cause:
        # Otherwise Python tries once more on its way out, and complains.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(cause, BrokenPipeError):
            raise error("E601", f"cannot write the output: {cause.strerror}") from None


def _say(text: str) -> None:
    print(text, file=sys.stderr)


def _warn(warning: Diagnostic) -> None:
    _say(warning.render())
