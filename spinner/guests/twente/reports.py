"""Says why a run stopped, where each core stands, and who has the lock."""

from typing import NamedTuple

from spinner.base.diagnostics import Diagnostic, count_of
from spinner.base.source import Span
from spinner.guests.twente.language.checker import bad_index
from spinner.guests.twente.language.statements import UNLOCK
from spinner.guests.twente.sprockell.listing import CoreActivity, ListingEntry
from spinner.guests.twente.sprockell.simulator import Crash, Sprockell

_REQUESTS = "ReadInstr", "WriteInstr", "TestAndSet"
_LOOPING = "loops for ever"
_STUCK = "waits for a reply that never comes"
_DOING = {
    CoreActivity.RUNNING: "is running",
    CoreActivity.WAITING_FOR_MEMORY: "waits for memory",
    CoreActivity.WAITING_FOR_LOCK: "waits for the lock",
    CoreActivity.WAITING_FOR_THREADS: "waits for other threads",
    CoreActivity.WAITING_FOR_JOB: "has no job",
    CoreActivity.ENDED: "has ended",
}


class _Standing(NamedTuple):
    doing: str
    span: Span


def crash(simulator: Sprockell, crash: Crash) -> Diagnostic:
    listing = simulator.listing
    entry = listing.entries_of(crash.core)[crash.address]
    when = f"in cycle {simulator.cycle - 1:,}"
    if check := entry.index_check:
        index = simulator.cores[crash.core].registers[check.register]
        found = bad_index(check.array, check.length, index, entry.span)
        return found._replace(notes=(f"on core {crash.core}, {when}",))
    message = f"core {crash.core} {crash.fault.message}"
    of_list = f" of `{listing.names[crash.core]}`" if len(listing.lists) > 1 else ""
    note = f"at address {crash.address}{of_list}, {when}"
    return Diagnostic("E503", message, entry.span, crash.fault.hint, (note,))


def repetition(simulator: Sprockell, visited: list[set[int]]) -> Diagnostic:
    """Explain a machine whose cores will visit only these addresses, for ever."""
    entries_of, is_compiled = simulator.listing.entries_of, simulator.listing.is_compiled
    standings = [
        (_fate_in_program if is_compiled else _fate_in_list)(
            [entries_of(core)[address] for address in sorted(addresses)]
        )
        for core, addresses in enumerate(visited)
    ]
    core = _culprit(standings, _DOING[CoreActivity.WAITING_FOR_LOCK], _LOOPING, _STUCK)
    doing, span = standings[core]
    if doing == _LOOPING:
        message = f"core {core} never leaves this loop"
        hint = "The machine is back in an earlier state, so it would only repeat itself."
    elif doing == _STUCK:
        message = f"core {core} {_STUCK}"
        hint = (
            "Only `ReadInstr` and `TestAndSet` get a reply, and it is lost if no `Receive` waits."
        )
    else:
        message = f"core {core} waits for the lock for ever"
        hint = _why_locked(simulator, core, standings, visited) if is_compiled else ""
    return Diagnostic("E505", message, span, hint, _describe(simulator, standings))


def too_many_cycles(simulator: Sprockell) -> Diagnostic:
    message = f"this passes the limit of {count_of(simulator.cycle, 'cycle')}"
    hint = (
        "Perhaps a loop never ends. If it only needs longer, `--max-steps COUNT` raises the limit."
    )
    return _limit(simulator, message, hint)


def too_many_requests(simulator: Sprockell, limit: int) -> Diagnostic:
    message = f"this passes the limit of {limit:,} requests that wait for shared memory"
    return _limit(simulator, message, "It serves one in each cycle, and the cores send more.")


def interruption(simulator: Sprockell) -> str:
    notes = _describe(simulator, _present_standings(simulator))
    return "\n  ".join([f"Stopped after {count_of(simulator.cycle, 'cycle')}:", *notes])


def _limit(simulator: Sprockell, message: str, hint: str) -> Diagnostic:
    standings = _present_standings(simulator)
    likely = CoreActivity.RUNNING, CoreActivity.WAITING_FOR_MEMORY, CoreActivity.WAITING_FOR_LOCK
    core = _culprit(standings, *(_DOING[activity] for activity in likely))
    return Diagnostic("E506", message, standings[core].span, hint, _describe(simulator, standings))


def _present_standings(simulator: Sprockell) -> list[_Standing]:
    standings = []
    for core in simulator.cores:
        entries = simulator.listing.entries_of(core.number)
        # An interrupt can catch a core that has just left the list.
        entry = entries[min(max(core.address, 0), len(entries) - 1)]
        standings.append(_Standing(_DOING[entry.activity], entry.span))
    return standings


def _culprit(standings: list[_Standing], *likeliest_first: str) -> int:
    doings = [standing.doing for standing in standings]
    return next((doings.index(doing) for doing in likeliest_first if doing in doings), 0)


def _fate_in_program(visited: list[ListingEntry]) -> _Standing:
    job = [entry for entry in visited if entry.activity is not CoreActivity.WAITING_FOR_JOB]
    if 0 < len(job) < len(visited):
        return _Standing("gets a job again and again", job[0].span)
    if loops := [entry.repeats for entry in visited if entry.repeats]:
        return _Standing(_LOOPING, loops[-1])  # The outermost one ends last.
    return _Standing(_DOING[visited[0].activity], visited[0].span)


def _fate_in_list(visited: list[ListingEntry]) -> _Standing:
    first = visited[0]
    if len(visited) == 1 and first.instruction.name == "Receive":
        return _Standing(_STUCK, first.span)
    if first.activity is CoreActivity.ENDED:
        return _Standing(_DOING[first.activity], first.span)
    requests = [entry for entry in visited if entry.instruction.name in _REQUESTS]
    if len(requests) == 1 and requests[0].instruction.name == "TestAndSet":
        return _Standing(_DOING[CoreActivity.WAITING_FOR_LOCK], requests[0].span)
    return _Standing(_LOOPING, first.span)


def _why_locked(
    simulator: Sprockell, waiter: int, standings: list[_Standing], visited: list[set[int]]
) -> str:
    (entries,) = simulator.listing.lists.values()  # A compiled program is one list.
    holder, origin = simulator.memory.holders.get(0, (None, 0))
    is_released = any(entries[address].instruction == UNLOCK for address in set().union(*visited))
    if holder is None or is_released:
        return "Each time that the lock is free, another core gets it first."
    took = f"took it on line {entries[origin].span.line}"
    if holder == waiter:
        return f"This core {took} itself. It must `unlock()` before it can `lock()` again."
    doing = standings[holder].doing
    if doing == _DOING[CoreActivity.WAITING_FOR_THREADS]:
        return f"Core {holder} {took}, and waits for threads to end. It must `unlock()` first."
    if doing == _DOING[CoreActivity.WAITING_FOR_LOCK]:
        return f"Core {holder} {took}, and asks for it again without an `unlock()`."
    if doing == _LOOPING:
        return f"Core {holder} {took}, and never leaves its loop to `unlock()`."
    return f"Core {holder} {took}, and ended its job without an `unlock()`."


def _describe(simulator: Sprockell, standings: list[_Standing]) -> tuple[str, ...]:
    """Return a line for each core, and one for each lock."""
    entries_of, is_compiled = simulator.listing.entries_of, simulator.listing.is_compiled
    lines = []
    for core, (doing, span) in enumerate(standings):
        has_line = doing != _DOING[CoreActivity.WAITING_FOR_JOB]
        lines.append(f"core {core} {doing}" + f", on line {span.line}" * has_line)
    for word, (core, origin) in sorted(simulator.memory.holders.items()):
        lock = "the lock" if is_compiled else f"the lock in shared word {word}"
        lines.append(f"core {core} has {lock}, since line {entries_of(core)[origin].span.line}")
    if is_compiled and not simulator.memory.holders:
        lines.append("no core has the lock")
    return tuple(lines)
