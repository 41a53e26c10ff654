"""`%%empath`: a live pet, a planned run, or a creature that conducts the scene."""

from collections.abc import Iterator

from spinner.base.background_import import finish_import
from spinner.base.display.output import Output
from spinner.base.units import parse_time
from spinner.guests.empath import tree
from spinner.guests.empath.check.program import check
from spinner.guests.empath.conducting import Conductor
from spinner.guests.empath.creature import Creature
from spinner.guests.empath.events import Plan, read_plan
from spinner.guests.empath.history import LifeHistory
from spinner.guests.empath.parser import parse
from spinner.guests.empath.pet import Pet
from spinner.guests.table import GuestCell


def run_cell(cell: GuestCell) -> None:
    options = cell.arguments.options
    conductor = None
    if "--every" in options:
        conductor = Conductor(cell.machine, parse_time(options["--every"]), cell.header)
    program = check(parse(cell.body), conductor.check if conductor else None)
    plan = read_plan(cell.arguments, program)
    if cell.machine.only_checks:
        return
    steps = cell.machine.simulator.limits.steps
    if options:
        creature = Creature(
            program, steps, cell.output.print, conductor.call if conductor else None
        )
        _run_as_planned(creature, plan, conductor, cell.output)
    else:
        _keep_as_pet(program, steps, cell.output)


def _run_as_planned(
    creature: Creature, plan: Plan, conductor: Conductor | None, output: Output
) -> None:
    history = LifeHistory(creature.program)

    def recorded_life() -> Iterator[None]:
        for _ in creature.live(plan):
            history.note(creature)
            yield
        history.note(creature)
        history.events = {at: each for at, each in plan.events.items() if at < creature.clock}

    life = recorded_life() if output.shows_views else creature.live(plan)
    with creature.running():
        if conductor:
            conductor.conduct(life)
        else:
            for _ in life:
                pass
    for line in creature.ending():
        output.print(line)
    if output.shows_views:
        finish_import("spinner.guests.empath.views.pictures")
        from spinner.guests.empath.views.pictures import diagram_of, plot_of

        for bundle in diagram_of(creature.path), plot_of(history):
            if bundle:
                output.display(bundle)


def _keep_as_pet(program: tree.Program, steps: int, output: Output) -> None:
    pet = Pet(program, steps)  # Also unseen, so that a start that fails does so everywhere.
    if output.shows_views:
        finish_import("spinner.guests.empath.views.panel")
        from spinner.guests.empath.views.panel import show_panel

        show_panel(pet, output)
