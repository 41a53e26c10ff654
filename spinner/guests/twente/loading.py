"""From a text and its options to a listing, alike for a cell and a file."""

from spinner.base import limits
from spinner.base.arguments import Arguments
from spinner.base.diagnostics import error
from spinner.base.display.output import Output
from spinner.base.source import Span
from spinner.base.units import parse_count
from spinner.guests.twente.language.checker import check
from spinner.guests.twente.language.parser import parse
from spinner.guests.twente.language.statements import generate
from spinner.guests.twente.sprockell.instructions import MOST_CORES
from spinner.guests.twente.sprockell.listing import Listing
from spinner.guests.twente.sprockell.reader import read_listing

_USUAL_CYCLES = 5_000_000


def load(whole: Span, is_list: bool, arguments: Arguments, output: Output) -> Listing:
    if is_list:
        listing = read_listing(whole)
        return _on_cores(listing, _count(arguments, "--cores", listing.cores))
    with limits.room_to_nest():
        checked = check(parse(whole))
        listing = generate(checked)
    if _count(arguments, "--cores", listing.cores) != listing.cores:
        message = "a program's header says how many cores it has, so it takes no other `--cores`"
        hint = "`@Threaded(2)` gives two workers beside core 0. `--cores` is for a list of SprIL."
        raise error("E100", message, checked.program.header, hint)
    for warning in checked.warnings:
        output.warn(warning)
    return listing


def _on_cores(listing: Listing, cores: int) -> Listing:
    if cores > MOST_CORES:
        raise error("E506", f"this passes the limit of {MOST_CORES} cores")
    if len(listing.lists) == 1:
        return listing._replace(names=listing.names[:1] * cores)
    if cores != listing.cores:
        message = f"`main` runs different lists, so `--cores` can only be {listing.cores}"
        raise error("E100", message, hint="Leave out `--cores`, or change what `main` runs.")
    return listing


def cycle_limit(arguments: Arguments) -> int:
    return _count(arguments, "--max-steps", _USUAL_CYCLES)


def _count(arguments: Arguments, option: str, usual: int) -> int:
    text = arguments.options.get(option)
    count = usual if text is None else parse_count(text)
    if count < 1:
        raise error("E503", f"`{option}` must be at least 1")
    return count
