"""Puts events into words. Each function returns a place, what happened there, and a note."""

from collections.abc import Sequence
from typing import Any

from spinner.base.source import Span, shorten
from spinner.base.units import format_time
from spinner.language.generate.python_code import Probe
from spinner.runtime.builtins import Builtin, Kind
from spinner.runtime.requests import Watch
from spinner.runtime.values import show
from spinner.timeline.commands import Branch

Words = tuple[Span, str, str]


class Wait:
    """A wait whose length is known only once it is over."""

    __slots__ = ("is_dropped", "length", "timeout")

    def __init__(self, watch: Watch | None) -> None:
        self.length: int | None = None
        self.is_dropped = False
        self.timeout = (
            watch.deadline - watch.since if watch and watch.deadline is not None else None
        )

    def note(self, if_none: str) -> str:
        if self.length is None:
            return "still waiting"
        if self.is_dropped:
            return f"dropped after {self.length} ms"
        if self.length == self.timeout:
            return f"waited {self.length} ms, all of its timeout"
        return f"waited {self.length} ms" if self.length else if_none


def declaration(probe: Probe, value: object) -> Words:
    """The value of an array has been put into words already, since it may change."""
    variable = probe.variable
    shown = value if variable.type.dimensions else show(value)
    name = variable.name + "[]" * variable.type.dimensions
    if probe.is_handed:
        receiver = "call" if variable.is_parameter else "branch"
        return probe.place, f"{name} := {shown}", f"as the {receiver} begins"
    return probe.place, f"{variable.type.base} {name} := {shown}", ""


def assignment(probe: Probe, indices: tuple[int, ...], value: object, old: object) -> Words:
    target = probe.variable.name + "".join(f"[{index}]" for index in indices)
    return probe.place, f"{target} := {show(value)}", f"was {show(old)}"


def call(place: Span, builtin: Builtin, arguments: Sequence[Any], wait: Wait | int | None) -> Words:
    """`wait` is a time if the call was known at once to last until then."""
    kinds = [each.kind for each in builtin.parameters]
    if kinds[:1] == [Kind.WATCHED]:
        assert isinstance(wait, Wait)
        return place, shorten(place.text), wait.note("true at once")
    texts = [_argument(*pair) for pair in zip(kinds, arguments, strict=False)]
    what = f"{builtin.name}({', '.join(texts)})"
    if isinstance(wait, Wait):
        return place, what, wait.note("no time passes")
    return place, what, "" if wait is None else f"until {format_time(wait)}"


def waiting_loop(place: Span, wait: Wait) -> Words:
    return place, shorten(place.text), wait.note("false at once")


def dropping(place: Span, winner: Branch) -> Words:
    return place, "dropped", f"{winner.name} has ended first"


def _argument(kind: Kind, value: Any) -> str:
    if kind in (Kind.ARRAY, Kind.NUMBERS):  # It was put into words at once, since it may change.
        return str(value)
    return show(value[1] if kind is Kind.QUOTED else value)
