"""Runs a listing on the Sprockell, cycle for cycle as the real one does."""

from typing import NamedTuple

from spinner.guests.twente.sprockell.console import Console, CoreFault
from spinner.guests.twente.sprockell.core import Action, Core, action_for, has_result
from spinner.guests.twente.sprockell.history import ActivityLog
from spinner.guests.twente.sprockell.instructions import PC
from spinner.guests.twente.sprockell.listing import CoreActivity, Listing, ListingEntry
from spinner.guests.twente.sprockell.memory import Request, SharedMemory


class Crash(NamedTuple):
    """A fault, and the instruction that caused it."""

    fault: CoreFault
    core: int
    address: int


class Landmark(NamedTuple):
    """The state of the whole machine before some cycle."""

    cycle: int
    registers: list[list[int]]
    local_memories: list[list[int]]
    request_count: int
    shared: object


class Sprockell:
    def __init__(
        self, listing: Listing, console: Console, history: ActivityLog | None = None
    ) -> None:
        self.listing = listing
        self.memory = SharedMemory(console)
        decoded = {name: self._decode(entries) for name, entries in listing.lists.items()}
        self.cores = [Core(number, *decoded[name]) for number, name in enumerate(listing.names)]
        #: The number of the next cycle, and so how many have passed.
        self.cycle = 0
        self.crash: Crash | None = None
        self._history = history
        self._unfinished = sum(core.is_awake for core in self.cores)
        self._registers = [core.registers for core in self.cores]
        self._local_memories = [core.memory for core in self.cores]

    @property
    def has_ended(self) -> bool:
        return not self._unfinished and not self.memory.requests

    def landmark(self) -> Landmark:
        return Landmark(
            self.cycle,
            [registers.copy() for registers in self._registers],
            [memory.copy() for memory in self._local_memories],
            len(self.memory.requests),
            self.memory.state(self.cycle),
        )

    def run_until(self, stop: int, landmark: Landmark | None = None) -> bool:
        """Run to the cycle `stop`, the end or a crash. Return True if back at `landmark` first."""
        cores, requests, replies = self.cores, self.memory.requests, self.memory.replies
        all_registers, marked_registers = self._registers, landmark and landmark.registers
        for cycle in range(self.cycle, stop):
            if self.crash or not (self._unfinished or requests):
                break
            if replies and replies[0][0] == cycle:
                self._deliver(*replies.popleft()[1:])
            for core in cores:
                if core.is_awake:
                    registers = core.registers
                    address = registers[PC]
                    try:
                        following = registers[PC] = core.actions[address](core, cycle)
                        if core.activities[following] is not core.activity:
                            self._change_activity(core)
                    except CoreFault as fault:
                        self._stop(fault, core.number, address)
                    except KeyError:  # Quicker than testing each address first.
                        self._stop(_outside_list(core), core.number, address)
            if requests and requests[0][0] <= cycle:
                self._serve(requests.popleft())
            self.cycle = cycle + 1
            if all_registers == marked_registers and landmark and self._is_back_at(landmark):
                return True
        return False

    def _decode(self, entries: list[ListingEntry]) -> tuple[list[Action], dict[int, CoreActivity]]:
        actions = [
            action_for(entry.instruction, address, self.memory.requests)
            for address, entry in enumerate(entries)
        ]
        return actions, dict(enumerate(entry.activity for entry in entries))

    def _deliver(self, number: int, value: int) -> None:
        core = self.cores[number]
        instruction = self.listing.entries_of(number)[core.address].instruction
        if instruction.name == "Receive":
            core.reply, core.is_awake = value, True
        elif has_result(instruction):
            message = f"is busy with `{instruction.name}` when a reply from shared memory arrives"
            hint = "A reply comes 9 cycles or more after its request. Wait for it with `Receive`."
            self._stop(CoreFault(message, hint), number, core.address)

    def _change_activity(self, core: Core) -> None:
        activity = core.activity = core.activities[core.registers[PC]]
        if activity is CoreActivity.ENDED:
            core.is_awake = False
            self._unfinished -= 1
        if self._history:
            self._history.activities[core.number].change(self.cycle + 1, activity)

    def _serve(self, request: Request) -> None:
        holders = self.memory.holders
        count = len(holders)
        try:
            self.memory.serve(request, self.cycle)
        except CoreFault as fault:
            self._stop(fault, request[1], request[-1])
        if self._history and len(holders) != count:
            self._history.note_holders(self.cycle + 1, {core for core, _ in holders.values()})

    def _stop(self, fault: CoreFault, core: int, address: int) -> None:
        """Record a crash, which ends the run after this cycle. Only the first is kept."""
        self.crash = self.crash or Crash(fault, core, address)

    def _is_back_at(self, landmark: Landmark) -> bool:
        return (
            self.memory.last_contact < landmark.cycle
            and not self.crash
            and self._local_memories == landmark.local_memories
            and len(self.memory.requests) == landmark.request_count
            and self.memory.state(self.cycle) == landmark.shared
        )


def _outside_list(core: Core) -> CoreFault:
    hint = f"Its addresses are 0 to {len(core.actions) - 1}. A core stops at `EndProg`."
    return CoreFault(f"leaves the list, for address {core.address}", hint)
