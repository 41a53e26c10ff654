"""A program that is ready to run: its instructions, and what each is there for."""

from enum import IntEnum
from typing import NamedTuple

from spinner.base.source import Span
from spinner.guests.twente.sprockell.instructions import Term

USUAL_NAME = "prog"


class CoreActivity(IntEnum):
    """What a core does while it is at some instruction."""

    RUNNING = 0
    WAITING_FOR_MEMORY = 1
    WAITING_FOR_LOCK = 2
    WAITING_FOR_THREADS = 3
    WAITING_FOR_JOB = 4
    ENDED = 5


class IndexCheck(NamedTuple):
    """Goes with the instruction that stops the machine when an index is out of range."""

    array: str
    length: int
    #: Holds the index.
    register: int


class ListingEntry(NamedTuple):
    instruction: Term
    #: The text that it comes from.
    span: Span
    activity: CoreActivity
    #: Explains code that has no words of its own in the source.
    remark: str = ""
    index_check: IndexCheck | None = None
    #: The `while` that it takes into its next round.
    repeats: Span | None = None


class Listing(NamedTuple):
    #: By name, the lists that some core runs. Each has its own addresses, and at least one entry.
    lists: dict[str, list[ListingEntry]]
    #: By core, the name of its list.
    names: list[str]
    #: Whether it comes from the Twente language, and was not written as a list.
    is_compiled: bool

    @property
    def cores(self) -> int:
        return len(self.names)

    def entries_of(self, core: int) -> list[ListingEntry]:
        return self.lists[self.names[core]]


def one_list(entries: list[ListingEntry], cores: int, *, is_compiled: bool) -> Listing:
    return Listing({USUAL_NAME: entries}, [USUAL_NAME] * cores, is_compiled)


def usual_activity(instruction: Term) -> CoreActivity:
    if instruction.name == "Receive":
        return CoreActivity.WAITING_FOR_MEMORY
    return CoreActivity.ENDED if instruction.name == "EndProg" else CoreActivity.RUNNING
