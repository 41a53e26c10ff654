"""A `%%twente` cell."""

from spinner.base.background_import import finish_import
from spinner.base.diagnostics import SpinnerError
from spinner.base.display.output import Output
from spinner.guests.table import PRAISE, GuestCell
from spinner.guests.twente import reports
from spinner.guests.twente.expectation import check_numbers, read_numbers
from spinner.guests.twente.loading import cycle_limit, load
from spinner.guests.twente.run_to_end import run
from spinner.guests.twente.sprockell.console import Console, Input
from spinner.guests.twente.sprockell.history import ActivityLog
from spinner.guests.twente.sprockell.listing import Listing
from spinner.guests.twente.sprockell.reader import looks_like_list
from spinner.guests.twente.sprockell.simulator import Sprockell
from spinner.guests.twente.views.code_table import show_code

_LONGEST_LINE = 10_000


class _Lines:
    """Gathers the program's output into the whole lines that a cell prints."""

    def __init__(self, output: Output) -> None:
        self._output = output
        self._unfinished = ""

    def write(self, text: str) -> None:
        *lines, self._unfinished = (self._unfinished + text).split("\n")
        for line in lines:
            self._output.print(line)
        if len(self._unfinished) >= _LONGEST_LINE:
            self.finish()

    def finish(self) -> None:
        if self._unfinished:
            self.write("\n")


def run_cell(cell: GuestCell) -> None:
    output, most_cycles = cell.output, cycle_limit(cell.arguments)
    options = cell.arguments.options
    expected = read_numbers(options["--expect"]) if "--expect" in options else []
    listing = load(cell.body, _is_list(cell), cell.arguments, output)
    if cell.machine.only_checks:
        return
    has_timeline = output.shows_views and listing.cores > 1
    firsts = [listing.entries_of(core)[0].activity for core in range(listing.cores)]
    history = ActivityLog(firsts) if has_timeline else None
    lines = _Lines(output)
    printed: list[int] = []
    simulator = Sprockell(listing, Console(_input(cell), lines.write, printed.append), history)
    try:
        run(simulator, most_cycles)
    except (SpinnerError, KeyboardInterrupt) as stop:
        lines.finish()
        if isinstance(stop, KeyboardInterrupt):
            output.tell(reports.interruption(simulator))
        _show(output, listing, history, simulator.cycle)
        raise
    lines.finish()
    _show(output, listing, history, simulator.cycle)
    if expected:
        check_numbers(printed, expected)
        output.print(PRAISE)


def _is_list(cell: GuestCell) -> bool:
    has_cores = "--cores" in cell.arguments.options
    return looks_like_list(cell.body) or (has_cores and "@Threaded" not in cell.body.text)


def _input(cell: GuestCell) -> Input:
    words = cell.arguments.options.get("--input", "").split()
    hint = 'Give it a line for each word of `--input`, as in `%%twente --input "3 4"`.'
    return Input("".join(f"{word}\n" for word in words), hint)


def _show(output: Output, listing: Listing, history: ActivityLog | None, cycles: int) -> None:
    if output.shows_views:
        output.display(show_code(listing, cycles))
    if history and cycles:
        finish_import("spinner.guests.twente.views.timeline")
        from spinner.guests.twente.views.timeline import show_timeline

        history.close(cycles)
        output.display(show_timeline(history))
