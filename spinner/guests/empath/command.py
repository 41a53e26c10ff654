"""`spinner run FILE.emp`."""

from io import StringIO

from spinner.base.arguments import Arguments
from spinner.base.display.terminal import write_result
from spinner.base.limits import Limits
from spinner.base.source import Source, Span
from spinner.base.units import with_limit
from spinner.guests.empath.check.program import check
from spinner.guests.empath.creature import Creature
from spinner.guests.empath.events import read_plan
from spinner.guests.empath.parser import parse


def run_file(source: Source, arguments: Arguments) -> None:
    program = check(parse(Span(source, 0, len(source.text))))
    plan = read_plan(arguments, program)
    limits = Limits()
    if "--max-steps" in arguments.options:
        limits = with_limit(limits, "steps", arguments.options["--max-steps"])
    trace = StringIO()  # Held back, because a run that fails prints nothing.
    creature = Creature(program, limits.steps, lambda line: print(line, file=trace))
    with creature.running():
        for _ in creature.live(plan):
            pass
    write_result([trace.getvalue(), *(f"{line}\n" for line in creature.ending())])
