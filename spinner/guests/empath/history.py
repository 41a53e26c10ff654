"""Records a creature's states, numbers and events over its latest ticks, for the plot."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from spinner.guests.empath import tree
from spinner.guests.empath.creature import Creature, Path, events_on
from spinner.guests.empath.events import Event

MOST_TICKS = 10_000
MOST_LINES = 12


class Moment(NamedTuple):
    """How a creature was after one tick, or with the number -1 after its start."""

    tick: int
    path: Path
    #: The values of the plotted attributes.
    values: tuple[float, ...]


class LifeHistory:
    def __init__(self, program: tree.Program) -> None:
        self.program = program
        self.numeric = [(owner, each) for owner, each in program.attributes if each.type.is_number]
        self.plotted = self.numeric[:MOST_LINES]
        self.moments: deque[Moment] = deque(maxlen=MOST_TICKS + 1)
        #: By tick, in the order given.
        self.events: dict[int, list[Event]] = {}

    def note(self, creature: Creature) -> None:
        values = tuple(float(creature.attributes[each.slot]) for _, each in self.plotted)
        self.moments.append(Moment(creature.clock - 1, creature.path, values))

    def deliveries(self) -> Iterator[tuple[int, Event, bool]]:
        """Yield each event with its tick, and whether it ran rather than being ignored."""
        for before in self.moments:
            for event in self.events.get(before.tick + 1, ()):
                function = events_on(before.path).get(event.name)
                has_run = function is not None and event.values_for(function) is not None
                yield before.tick + 1, event, has_run
