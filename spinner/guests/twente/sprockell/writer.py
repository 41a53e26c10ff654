"""Writes instructions as Haskell."""

from collections.abc import Iterator

from spinner.guests.twente.sprockell.instructions import (
    ARGUMENTS,
    NAMED_ADDRESSES,
    REGISTERS,
    Term,
    TermKind,
)
from spinner.guests.twente.sprockell.listing import USUAL_NAME, Listing

_ADDRESS_NAMES = {address: name for name, address in NAMED_ADDRESSES.items()}


def write_haskell(listing: Listing) -> Iterator[str]:
    """Yield the pieces of a program for the real Sprockell."""
    names = {name: _haskell_name(listing, name) for name in listing.lists}
    yield "import Sprockell\n"
    for name, entries in listing.lists.items():
        yield f"{names[name]} :: [Instruction]\n{names[name]} = [\n"
        yield ",\n".join(f"    {spell(entry.instruction)}" for entry in entries)
        yield "]\n"
    yield f"main = run [{','.join(names[name] for name in listing.names)}]\n"


def _haskell_name(listing: Listing, name: str) -> str:
    """Name a list for its first core. Its own name, such as `even`, may clash with an import."""
    return USUAL_NAME if len(listing.lists) == 1 else f"{USUAL_NAME}{listing.names.index(name)}"


def spell(term: Term) -> str:
    return " ".join([term.name, *map(_spell_argument, term.arguments, ARGUMENTS[term.name])])


def _spell_argument(argument: Term | int | str, kind: TermKind) -> str:
    if isinstance(argument, str):
        return argument
    if isinstance(argument, Term):
        text = _ADDRESS_NAMES.get(argument) or spell(argument)
        return f"({text})" if " " in text else text
    if kind is TermKind.REGISTER:
        return REGISTERS[argument]
    return f"({argument})" if argument < 0 else str(argument)
