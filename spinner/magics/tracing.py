"""`%trace`."""

import re
from collections.abc import Collection, Iterable

from spinner.base import limits
from spinner.base.arguments import Option
from spinner.base.diagnostics import count_of, did_you_mean, error
from spinner.base.display.tables import Table, show_tables
from spinner.base.source import shorten
from spinner.base.units import format_time, parse_count, parse_time
from spinner.magics.choosing import warn_of_bare_seconds
from spinner.magics.table import ANY_NUMBER, magic
from spinner.scene.magic import MagicLine, Role
from spinner.scene.place import Place
from spinner.tracing.events import FIRST_ROWS, Event, EventRecorder, Wanted
from spinner.tracing.subject import Subject, subject_at
from spinner.views.options import OPTIONS, parse_discs

_EVERY_DISC = range(1, limits.DISCS + 1)
_HEADINGS = ["time", "branch", "place", "what", "note"]


@magic(
    "%trace [NAME …]",
    "Lists what happened: each assignment, command and wait, or what concerns these variables.",
    "%trace --to 1s",
    Role.TRACES,
    most=ANY_NUMBER,
    options={
        "--discs": Option("LIST", "the commands for these discs, such as 1,3-5"),
        "--from": OPTIONS["--from"],
        "--to": Option("TIME", "end with this millisecond"),
        "--cell": Option("", "only this cell, or the nearest one above that does something"),
        "--skip": Option("COUNT", "leave out so many rows at the start"),
    },
)
def show_trace(line: MagicLine, place: Place) -> None:
    wanted, subject = _wanted(line), subject_at(line, place)
    warn_of_bare_seconds(line, subject.end, place.output)
    first = subject.latest_cell() if "--cell" in line.options else 0
    recorder = EventRecorder(subject.machine, wanted)
    with subject.watched_by(recorder, max(first, subject.first_cell_for(wanted.start))):
        table = _table(recorder, subject, wanted.skip)
    _require_known(wanted.names, recorder.names_met | subject.global_names(), line)
    place.output.display(show_tables(table))


def _require_known(names: Iterable[str], known: Collection[str], line: MagicLine) -> None:
    for name in names:
        if name not in known:
            where = " in this part of the scene" if line.options else ""
            hint = did_you_mean(name, known) or "`%trace` without a name shows all that happened."
            raise error("E201", f"there is no variable `{shorten(name)}`{where}", hint=hint)


def _wanted(line: MagicLine) -> Wanted:
    options = line.options
    names = re.findall(
        r"[^\s,]+", re.sub(r"\[[^\]]*\]", "", " ".join(line.words))
    )  # `a[2]` means `a`.
    start = parse_time(options.get("--from", "0"))
    end = parse_time(options["--to"]) if "--to" in options else None
    if end is not None and end < start:
        raise error("E503", "`--from` must not be later than `--to`")
    discs = (parse_discs(options["--discs"]) or _EVERY_DISC) if "--discs" in options else ()
    return Wanted(names, set(discs), start, end, parse_count(options.get("--skip", "0")))


def _table(recorder: EventRecorder, subject: Subject, skip: int) -> Table:
    first, last = recorder.first_events(), recorder.last_events()
    rows, footnote = list(map(_row, first)), ""
    if (left_out := recorder.count - skip - len(first) - len(last)) > 0:
        rows.append(["…", "", "", count_of(left_out, "more row"), ""])
        footnote = (
            f"To see the next rows, add `--skip {skip + FIRST_ROWS}`. "
            "To see fewer, name a variable, or use --from, --to, --cell or --discs."
        )
    rows += map(_row, last)
    if recorder.failed_in and (failure := subject.error) and failure.span:
        event = Event(subject.end, recorder.failed_in, failure.span, "error", failure.message)
        rows.append(_row(event))
    title = "What happened, up to the error" if recorder.failed_in else "What happened"
    if skip:
        title += f", without the first {count_of(skip, 'row')}"
    empty = f"The trace has only {count_of(recorder.count, 'row')}." if recorder.count else ""
    return Table(title, _HEADINGS, rows, empty or "Nothing of the kind happened.", footnote)


def _row(event: Event) -> list[str]:
    time, branch, place, what, note = event
    return [format_time(time), shorten(branch.name), place.where, shorten(what, 80), note]
