"""Collects instructions, and fills in the jumps whose goals come later."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from spinner.base.source import Span
from spinner.guests.twente.sprockell.instructions import Term, term
from spinner.guests.twente.sprockell.listing import CoreActivity, ListingEntry, usual_activity


class Assembler:
    def __init__(self, span: Span) -> None:
        self.entries: list[ListingEntry] = []
        #: The text that the next instructions come from.
        self.span = span
        self._activity: CoreActivity | None = None
        self._remark = ""

    @property
    def here(self) -> int:
        """The address of the next instruction."""
        return len(self.entries)

    def emit(self, name: str, *arguments: Term | int) -> None:
        self.add(term(name, *arguments))

    def add(self, instruction: Term) -> None:
        activity = self._activity or usual_activity(instruction)
        self.entries.append(ListingEntry(instruction, self.span, activity, self._remark))
        self._remark = ""

    def remark(self, text: str) -> None:
        """Explain the next instructions."""
        self._remark = text

    @contextmanager
    def doing(self, activity: CoreActivity) -> Iterator[None]:
        self._activity = activity
        yield
        self._activity = None

    def jump_back(self, goal: int, if_set: int | None = None) -> None:
        """Jump to an earlier address, or branch there on the register `if_set`."""
        self.add(_jump(goal - self.here, if_set))

    def jump_ahead(self, if_set: int | None = None) -> Callable[[], None]:
        """Jump or branch to wherever the returned function is called."""
        origin = self.here
        return self._emit_later(lambda goal: _jump(goal - origin, if_set))

    def load_address_ahead(self, register: int) -> Callable[[], None]:
        """Load the address at which the returned function is called."""
        return self._emit_later(lambda goal: term("Load", term("ImmValue", goal), register))

    def _emit_later(self, instruction_for: Callable[[int], Term]) -> Callable[[], None]:
        origin = self.here
        self.emit("Nop")

        def arrive() -> None:
            instruction = instruction_for(self.here)
            self.entries[origin] = self.entries[origin]._replace(instruction=instruction)

        return arrive


def _jump(distance: int, if_set: int | None) -> Term:
    target = term("Rel", distance)
    return term("Jump", target) if if_set is None else term("Branch", if_set, target)
