"""Runs a Sprockell until its program ends, crashes, repeats itself or passes a limit."""

from spinner.base.diagnostics import SpinnerError
from spinner.guests.twente import reports
from spinner.guests.twente.sprockell.simulator import Sprockell

_SHORTEST_STRETCH = 150
_MOST_REQUESTS = 1_000_000
#: The queue of requests is looked at after at most this many instructions.
_LONGEST_STRIDE = 100_000


def run(simulator: Sprockell, most_cycles: int) -> None:
    """Raise E401, E503, E505 or E506 unless the program ends well."""
    if period := _run_until_it_repeats(simulator, most_cycles):
        raise SpinnerError(reports.repetition(simulator, _addresses_visited(simulator, period)))
    if simulator.crash:
        raise SpinnerError(reports.crash(simulator, simulator.crash))
    if not simulator.has_ended:
        raise SpinnerError(reports.too_many_cycles(simulator))


def _run_until_it_repeats(simulator: Sprockell, most_cycles: int) -> int | None:
    """Return the number of cycles after which the machine's state comes round again, if it does.

    Each cycle is compared with one landmark. That is renewed ever more seldom while there is no
    input or output, so a period of any length is found in the end (Brent's method).
    """
    memory, stride = simulator.memory, _LONGEST_STRIDE // len(simulator.cores)
    landmark, renewal = None, 0
    while simulator.cycle < most_cycles and not (simulator.has_ended or simulator.crash):
        if len(memory.requests) > _MOST_REQUESTS:
            raise SpinnerError(reports.too_many_requests(simulator, _MOST_REQUESTS))
        if not landmark or simulator.cycle >= renewal:
            landmark = simulator.landmark()
            quiet = simulator.cycle - memory.last_contact
            # A landmark copies the queue, so a long one makes it worth keeping for longer.
            renewal = simulator.cycle + max(_SHORTEST_STRETCH, quiet // 4, len(memory.requests))
        if simulator.run_until(min(renewal, most_cycles, simulator.cycle + stride), landmark):
            return simulator.cycle - landmark.cycle
    return None


def _addresses_visited(simulator: Sprockell, period: int) -> list[set[int]]:
    """Go round once more, and return where each core will be for ever."""
    visited: list[set[int]] = [set() for _ in simulator.cores]
    for _ in range(period):
        for addresses, core in zip(visited, simulator.cores, strict=True):
            addresses.add(core.address)
        simulator.run_until(simulator.cycle + 1)
    return visited
