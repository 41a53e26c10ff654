"""`%vars`."""

from collections.abc import Iterator

from spinner.base.arguments import Arguments, Option
from spinner.base.display.tables import Table, show_tables
from spinner.base.source import shorten
from spinner.base.units import format_time, parse_time
from spinner.engine.machine import Machine
from spinner.magics.choosing import warn_of_bare_seconds
from spinner.magics.help import comment_above
from spinner.magics.table import magic
from spinner.runtime.simulator import Simulator
from spinner.runtime.values import printed, show, show_briefly
from spinner.scene.magic import MagicLine, Role
from spinner.scene.place import Place
from spinner.timeline.commands import DISC_VERBS, LINE, READFILE, SPEED
from spinner.timeline.motion import Motion, Seek
from spinner.tracing.branches import Level
from spinner.tracing.moment import LiveBranch, Stopper
from spinner.tracing.subject import subject_at

_SETTINGS = [verb for verb in DISC_VERBS if verb not in (LINE, SPEED)]
#: Of a deep recursion, so many calls are shown at each end.
_CALLS_SHOWN = 5


def _role(arguments: Arguments) -> Role:
    return Role.TRACES if "--at" in arguments.options else Role.LOOKS


@magic(
    "%vars",
    "Shows the variables, the functions and each disc's state, now or at an earlier time.",
    "%vars --at 0.5s",
    _role,
    options={"--at": Option("TIME", "after this millisecond, with each branch and its variables")},
)
def list_variables(line: MagicLine, place: Place) -> None:
    tables = _at_time(line, place) if "--at" in line.options else _at_end(place.look())
    place.output.display(show_tables(*tables))


def _at_end(machine: Machine) -> list[Table]:
    rows = [
        [each.signature, each.span.where, shorten(comment_above(each.span), 80)]
        for each in machine.environment.functions.values()
    ]
    functions = Table("Functions", ["function", "defined", "comment"], rows, "No functions yet.")
    return [_globals("Variables", machine), functions, _discs(machine.simulator)]


def _at_time(line: MagicLine, place: Place) -> list[Table]:
    time, subject = parse_time(line.options["--at"]), subject_at(line, place)
    machine = subject.machine
    warn_of_bare_seconds(line, subject.end, place.output)
    stopper = Stopper(machine, time)
    with subject.watched_by(stopper, subject.first_cell_for(time)):
        when = format_time(machine.simulator.now)
        title = f"Branches at {when}"
        if machine.simulator.now < time:
            title += ", when the error ended the run"
        rows = [row for branch in stopper.branches for row in _rows_of(branch)]
        headings = ["branch", "place", "code", "state", "local variables"]
        over = f"No branch is left: the scene ends at {format_time(subject.end)}."
        return [
            _globals(f"Variables at {when}", machine),
            Table(title, headings, rows, over),
            _discs(machine.simulator),
        ]


def _globals(title: str, machine: Machine) -> Table:
    rows = [
        [name, str(each.type), shorten(show(machine.namespace[each.slot]), 80), each.span.where]
        for name, each in machine.environment.variables.items()
        if each.slot in machine.namespace  # The run may not have reached its declaration.
    ]
    return Table(title, ["name", "type", "value", "declared"], rows, "No variables yet.")


def _rows_of(live: LiveBranch) -> Iterator[list[str]]:
    """Yield a row for each unfinished call, and then one for the place where the branch stands."""
    rows = [
        [
            level.place.where,
            shorten(level.place.text, 40),
            "has called",
            shorten(", ".join(_locals_of(level)), 200),
        ]
        for level in live.levels
    ]
    if not rows:
        place = live.branch.waiting_at or live.branch.place
        rows = [[place.where if place else "", shorten(place.text, 40) if place else "", "", ""]]
    rows[-1][2] = live.state
    if (hidden := len(rows) - 2 * _CALLS_SHOWN) > 1:
        rows[_CALLS_SHOWN:-_CALLS_SHOWN] = [["…", f"{hidden:,} more calls", "", ""]]
    for index, row in enumerate(rows):
        yield ["" if index else shorten(live.branch.name), *row]


def _locals_of(level: Level) -> Iterator[str]:
    innermost = {each.name: each for each in level.visible}
    for variable, value in level.own.items():
        mark = "" if innermost[variable.name] is variable else " (hidden)"
        yield f"{variable.name} = {show_briefly(value)}{mark}"


def _discs(simulator: Simulator) -> Table:
    now = simulator.now
    rows = [
        [
            str(disc),
            _brief(motion.position(now)),
            _brief(motion.speed(now)),
            _doing(motion, now),
            *(printed(simulator.settings.get((int(disc), verb), "")) for verb in _SETTINGS),
        ]
        for disc, motion in simulator.motions.items()
    ]
    settings = ("file" if verb == READFILE else verb for verb in _SETTINGS)
    headings = ["disc", "position (rev)", "speed (rev/s)", "motion", *settings]
    return Table(f"Discs at {format_time(now)}", headings, rows, "No discs yet.")


def _doing(motion: Motion, now: int) -> str:
    if not motion.is_under_way(now):
        return "spinning" if motion.speed(now) else "at rest"
    aim = "seeking" if isinstance(motion, Seek) else "changing speed to"
    until = format_time(round(motion.start + motion.duration))
    return f"{aim} {_brief(motion.target)}, until {until}"


def _brief(number: float) -> str:
    return show(round(number, 4))
