"""What happens to a creature from outside, and the options `--ticks` and `--event` that say so."""

import re
from typing import NamedTuple

from spinner.base.arguments import Arguments
from spinner.base.diagnostics import SpinnerError, did_you_mean, error
from spinner.base.source import shorten
from spinner.base.units import parse_count
from spinner.guests.empath import tree
from spinner.guests.empath.values import Value, read_argument

_USUAL_TICKS = 100
_OPTION = re.compile(r"([0-9]+):([^:\r\n]+)((?::[^:\r\n]*)*)")


class Event(NamedTuple):
    """An event's name and arguments, as they were typed."""

    name: str
    arguments: tuple[str, ...] = ()

    def __str__(self) -> str:
        return ":".join([self.name, *self.arguments])

    def values_for(self, function: tree.Function) -> list[Value] | None:
        """Return the arguments as this function's, or None if they do not fit it."""
        if len(self.arguments) != len(function.parameters):
            return None
        pairs = zip(self.arguments, function.parameters, strict=True)
        values = [read_argument(text, parameter.type) for text, parameter in pairs]
        return None if None in values else [value for value in values if value is not None]


class Plan(NamedTuple):
    ticks: int
    #: By tick, in the order given.
    events: dict[int, list[Event]]


def read_plan(arguments: Arguments, program: tree.Program) -> Plan:
    ticks = arguments.options.get("--ticks")
    plan = Plan(_USUAL_TICKS if ticks is None else parse_count(ticks), {})
    known = [function for function in program.functions if function.kind == "event"]
    for flag, text in arguments.pairs:
        if flag == "--event":
            tick, event = _read_event(text, plan.ticks, known)
            plan.events.setdefault(tick, []).append(event)
    return plan


def _read_event(text: str, ticks: int, known: list[tree.Function]) -> tuple[int, Event]:
    def refusal(problem: str, hint: str) -> SpinnerError:
        return error("E503", f"`--event {shorten(text)}` {problem}", hint=hint)

    # A command line may hold bytes that are no text, which nothing could print.
    match = _OPTION.fullmatch(text.encode("utf-8", "replace").decode())
    if not match:
        raise refusal("is not an event", "Write the tick, the name and any arguments: `3:feed:5`.")
    tick, event = float(match[1]), Event(match[2], tuple(match[3].split(":")[1:]))
    if tick >= ticks:
        last = f"The last tick is {ticks - 1}." if ticks else "No tick runs."
        raise refusal("comes too late", f"{last} `--ticks` makes the run longer.")
    namesakes = [function for function in known if function.name.text == event.name]
    if not namesakes:
        names = sorted({function.name.text for function in known})
        listed = f"The events are {shorten(', '.join(names), 200)}." if names else "It has none."
        raise refusal("names no event of the program", did_you_mean(event.name, names) or listed)
    if all(event.values_for(function) is None for function in namesakes):
        forms = " or ".join(dict.fromkeys(f"`{function.signature}`" for function in namesakes))
        raise refusal("has the wrong arguments", f"The event is {forms}. A `:` precedes each.")
    return int(tick), event
