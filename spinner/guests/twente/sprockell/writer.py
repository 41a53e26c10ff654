"""Writes instructions as Haskell."""

from collections.abc import Iterator

from spinner.guests.twente.sprockell.instructions import (
    ARGUMENTS,
    NAMED_ADDRESSES,
    REGISTERS,
    Kind,
    Term,
)
from spinner.guests.twente.sprockell.listing import Listing

_ADDRESS_NAMES = {address: name for name, address in NAMED_ADDRESSES.items()}


def write_haskell(listing: Listing) -> Iterator[str]:
    """Yield the pieces of a program for the real Sprockell."""
    yield "import Sprockell\nprog :: [Instruction]\nprog = [\n"
    yield ",\n".join(f"    {spell(entry.instruction)}" for entry in listing.entries)
    yield f"]\nmain = run [{','.join(['prog'] * listing.cores)}]\n"


def spell(term: Term) -> str:
    return " ".join([term.name, *map(_spell_argument, term.arguments, ARGUMENTS[term.name])])


def _spell_argument(argument: Term | int | str, kind: Kind) -> str:
    if isinstance(argument, str):
        return argument
    if isinstance(argument, Term):
        text = _ADDRESS_NAMES.get(argument) or spell(argument)
        return f"({text})" if " " in text else text
    if kind is Kind.REGISTER:
        return REGISTERS[argument]
    return f"({argument})" if argument < 0 else str(argument)
