"""A running Empath program: its path of active states, and what a tick does to it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError, error, shorten_chain
from spinner.base.source import Span
from spinner.guests.empath import tree
from spinner.guests.empath.events import Event, Plan
from spinner.guests.empath.interpreter import Interpreter, SceneCaller
from spinner.guests.empath.values import Value, as_constant

#: The entity, its active state, that state's active state, and so on.
Path = tuple[tree.State, ...]

#: A trace may have to be held back until the run has ended well, so it must fit into memory.
MOST_OUTPUT = 50_000_000


class CreatureSnapshot(NamedTuple):
    path: Path
    attributes: list[Value]
    clock: int
    steps: int


class Creature:
    """Runs a program, and passes each line of its trace to `trace`. Use it inside `running()`."""

    def __init__(
        self,
        program: tree.Program,
        most_steps: int,
        trace: Callable[[str], None],
        scene: SceneCaller | None = None,
    ) -> None:
        self.program = program
        self.path: Path = ()
        self._trace = trace
        self._has_started = False
        self._candidates: list[tree.Transition] = []
        self._output_length = 0
        with limits.room_to_nest():
            self._code = Interpreter(program, most_steps, self._output, scene)

    @property
    def clock(self) -> int:
        """The number of the coming tick."""
        return self._code.clock

    @property
    def attributes(self) -> list[Value]:
        """The present values, by slot."""
        return self._code.attributes

    @property
    def is_finished(self) -> bool:
        return bool(self.program.entity.inner) and not self._candidates

    @contextmanager
    def running(self) -> Iterator[None]:
        """Give the program room to recurse, and let an error say when and where it happened."""
        self._code.calls.clear()
        try:
            with limits.room_to_nest():
                yield
        except SpinnerError as failure:
            raise self._situated(failure) from None
        except RecursionError:
            place = self._code.calls[-1].span if self._code.calls else None
            too_deep = error("E506", "this is nested too deeply", place, "Split it into parts.")
            raise self._situated(too_deep) from None

    def live(self, plan: Plan) -> Iterator[None]:
        """Start, and then run the planned ticks. Yield before each of them."""
        self.start()
        while self.clock < plan.ticks and not self.is_finished:
            yield
            for event in plan.events.get(self.clock, ()):
                self.deliver(event)
            self.tick()

    def start(self) -> None:
        self._enter(self.program.entity)
        self._has_started = True
        self._code.steps = 0

    def deliver(self, event: Event) -> None:
        """Run an event as part of the coming tick."""
        function = events_on(self.path).get(event.name)
        values = event.values_for(function) if function else None
        if function and values is not None:
            self._tell(f"event {event}")
            self._code.run(function, values)
        else:
            self._tell(f"ignored {event}")

    def tick(self) -> None:
        code = self._code
        for state in reversed(self.path):
            self._run_hook(state, "onClockTick")
        for transition in self._candidates:
            if code.may_fire(transition):
                self._fire(transition)
                break
        code.clock += 1
        code.steps = 0

    def ending(self) -> Iterator[str]:
        """Yield the last lines of the trace."""
        yield f"{'finished' if self.is_finished else 'paused'} at {self.clock}"
        for (owner, variable), value in zip(self.program.attributes, self.attributes, strict=True):
            yield f"{owner}.{variable.name.text} = {as_constant(value)}"

    def snapshot(self) -> CreatureSnapshot:
        return CreatureSnapshot(self.path, self.attributes.copy(), self.clock, self._code.steps)

    def restore(self, snapshot: CreatureSnapshot) -> None:
        self.path, self.attributes[:], self._code.clock, self._code.steps = snapshot
        self._candidates = list(_candidates(self.path))

    def allow_more_output(self) -> None:
        """Reset the count towards `MOST_OUTPUT`, for a caller that does not keep the trace."""
        self._output_length = 0

    def _fire(self, transition: tree.Transition) -> None:
        self._code.run_action(transition)
        while len(self.path) > transition.target.depth:
            self._run_hook(self.path[-1], "onExit")
            self.path = self.path[:-1]
        self._enter(transition.target)

    def _enter(self, state: tree.State | None) -> None:
        while state:
            self.path += (state,)
            self._run_hook(state, "onEntry")
            state = state.initial
        self._candidates = list(_candidates(self.path))
        self._tell(f"state {self._path_text()}")

    def _run_hook(self, state: tree.State, name: str) -> None:
        if hook := state.hooks.get(name):
            self._code.run(hook)

    def _output(self, text: str, place: Span) -> None:
        self._tell(f"output {as_constant(text)}", place)

    def _tell(self, what: str, place: Span | None = None) -> None:
        line = f"{self.clock if self._has_started else 'start'} {what}"
        self._output_length += len(line) + 1
        if self._output_length > MOST_OUTPUT:
            message = f"this passes the limit of {MOST_OUTPUT:,} characters in a trace"
            raise error("E506", message, place, "Is there a loop that never ends?")
        self._trace(line)

    def _path_text(self) -> str:
        return "/".join(state.name for state in self.path)

    def _situated(self, failure: SpinnerError) -> SpinnerError:
        calls = (f"in `{call.name.text}`, called at {call.span.where}" for call in self._code.calls)
        chain = shorten_chain(reversed(list(calls)))
        when = f"tick {self.clock}" if self._has_started else "the start"
        (first,) = failure.diagnostics
        notes = (*first.notes, *chain, f"at {when}, in {self._path_text()}")
        return SpinnerError(first._replace(notes=notes))


def events_on(path: Path) -> dict[str, tree.Function]:
    """Return the innermost event of each name."""
    return {name: event for state in path for name, event in state.events.items()}


def _candidates(path: Path) -> Iterator[tree.Transition]:
    """Yield the transitions that may fire, in the order in which they are tested."""
    for state, active in zip(path, (*path[1:], None), strict=True):
        yield from (each for each in state.wildcards if each.target is not active)
        yield from active.exits if active else ()
