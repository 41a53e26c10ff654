"""Runs Twente programs and SprIL lists for tests."""

from pathlib import Path

from spinner.base.arguments import Arguments
from spinner.base.display.output import Output
from spinner.base.source import Source, Span
from spinner.guests.twente.loading import load
from spinner.guests.twente.sprockell.console import Console, Input
from spinner.guests.twente.sprockell.reader import looks_like_list
from spinner.guests.twente.sprockell.simulator import Sprockell
from support import cli


def program(body, workers=0):
    """The header shares line 1 with the body, so that the body's lines keep their numbers."""
    return f"@Threaded({workers}) class main {{ {body} }}"


def run(text, *options, ending=".twente", stdin=""):
    Path(f"p{ending}").write_text(text, encoding="utf-8")
    return cli("run", f"p{ending}", *options, stdin=stdin.encode())


def run_list(text, *options, stdin=""):
    return run(text, *options, ending=".spril", stdin=stdin)


def said(out):
    """Return the core and the number of each line of output."""
    return [(int(line.split()[1]), int(line.split()[3])) for line in out.splitlines()]


def printed(body, workers=0):
    finished = run(program(body, workers))
    assert finished.status == 0, finished.err
    return [number for _, number in said(finished.out)]


def failure(body, workers=0, *options):
    finished = run(program(body, workers), *options)
    assert finished.status == 1
    return finished.err


def listing_of(text, cores=None):
    whole = Span(Source("p", text), 0, len(text))
    options = [("--cores", str(cores))] if cores else []
    return load(whole, looks_like_list(whole), Arguments([], options), Output())


def simulator_of(text, cores=None, input="", history=None):
    """Return a simulator that has not started, and the list that collects its output."""
    pieces = []
    return Sprockell(listing_of(text, cores), Console(Input(input), pieces.append), history), pieces
