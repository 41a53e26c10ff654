"""The magics that change a setting, or show it."""

from spinner.base.arguments import Arguments
from spinner.base.diagnostics import error
from spinner.base.display.output import Bundle, unchecked
from spinner.base.display.tables import Table, show_tables
from spinner.base.limits import Limits
from spinner.base.units import format_time, with_limit
from spinner.magics.table import magic
from spinner.scene.magic import MagicLine, Role
from spinner.scene.place import Place
from spinner.scene.step import Run


def _limit_role(arguments: Arguments) -> Role:
    return Role.CHANGES if arguments.words else Role.LOOKS


@magic(
    "%limit [length|commands|steps VALUE]",
    "Changes a limit from here on, or shows the limits.",
    "%limit length 48h",
    _limit_role,
    most=2,
    offers=Limits._fields,
)
def limit(line: MagicLine, run: Run | Place) -> None:
    simulator = run.machine().simulator
    match line.words:
        case [name, value]:
            simulator.limits = with_limit(simulator.limits, name, value)
        case [name]:
            with_limit(simulator.limits, name, "1")  # A wrong name is the first thing to mend.
            raise error("E307", "`%limit` needs a value", hint=f"Its form is `{line.magic.form}`.")
        case _:
            run.output.display(_table_of(simulator.limits))


def _table_of(current: Limits) -> Bundle:
    rows = [
        ["length", format_time(current.length), "the scene's length"],
        ["commands", f"{current.commands:,}", "commands in the script"],
        ["steps", f"{current.steps:,}", "loop rounds and calls while no time passes"],
    ]
    return show_tables(Table("Limits", ["name", "value", "what it limits"], rows))


def _refresh_role(arguments: Arguments) -> Role:
    return Role.ACTS if arguments.words else Role.LOOKS


@magic(
    "%autoplot [on|off]",
    "Turns the small plot after each cell on or off.",
    "%autoplot off",
    Role.LOOKS,
    most=1,
    offers=("on", "off"),
)
@magic(
    "%refresh [on|off]",
    "Says whether outputs that are out of date are made again, or only dimmed.",
    "%refresh off",
    _refresh_role,
    most=1,
    offers=("on", "off"),
)
def switch(line: MagicLine, place: Place) -> None:
    name, switches = line.magic.name, place.output.switches
    match line.words:
        case []:
            state = f"{name.capitalize()} is {'on' if switches[name] else 'off'}."
            place.output.display(unchecked({"text/plain": state}))
        case ["on" | "off" as word]:
            switches[name] = word == "on"
        case [word]:
            raise error("E503", f"`%{name}` takes `on` or `off`, not `{word}`")
