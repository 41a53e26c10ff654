"""`spinner run` for .twente, .spril and .hs files."""

from pathlib import Path

from spinner.base.arguments import Arguments
from spinner.base.diagnostics import error
from spinner.base.disk.paths import user_path
from spinner.base.disk.writing import write_text
from spinner.base.display.terminal import Terminal, say, write_result
from spinner.base.source import Source, Span
from spinner.guests.twente import reports
from spinner.guests.twente.loading import cycle_limit, load
from spinner.guests.twente.run_to_end import run
from spinner.guests.twente.sprockell.console import Console
from spinner.guests.twente.sprockell.simulator import Sprockell
from spinner.guests.twente.sprockell.writer import write_haskell
from spinner.guests.twente.standard_input import StandardInput


def run_file(source: Source, arguments: Arguments) -> None:
    path, most_cycles = Path(source.name), cycle_limit(arguments)
    is_list = path.suffix.lower() != ".twente"
    listing = load(Span(source, 0, len(source.text)), is_list, arguments, Terminal())
    if "-o" in arguments.options:
        write_text(_haskell_path(arguments.options["-o"]), write_haskell(listing), [path])
        return
    simulator = Sprockell(listing, Console(StandardInput(), lambda text: write_result([text])))
    try:
        run(simulator, most_cycles)
    except KeyboardInterrupt:
        say(reports.interruption(simulator))
        raise


def _haskell_path(text: str) -> Path:
    path = user_path(text)
    if path.suffix.lower() != ".hs":
        hint = f"`-o` writes Haskell, so try `-o {path.stem or 'program'}.hs`."
        raise error("E601", f"cannot write `{path}`: its name must end in .hs", hint=hint)
    return path
