"""A scene's record up to one moment."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import chain, product
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import WARNING, Diagnostic
from spinner.timeline.commands import LINE, SPEED, Activity, Command, Target
from spinner.timeline.curves import Curves
from spinner.timeline.motion import Seek, Track

#: A straight line from (x1, y1) to (x2, y2). The hub is at (0, 0), y points down, and the farthest
#: point of a face is at a distance of 1.
Stroke = tuple[float, float, float, float]


class Section(NamedTuple):
    """The time that one cell takes."""

    name: str
    start: int
    end: int
    cell_id: str | None = None


class Timeline:
    """The commands of a scene that has `disc_count` discs and lasts until `end`."""

    def __init__(
        self,
        commands: Sequence[Command],
        disc_count: int,
        end: int,
        activity: Sequence[Activity] = (),
    ) -> None:
        self.commands = commands
        self.disc_count = disc_count
        self.end = end
        self.activity = activity
        #: Whether it ends because all its branches wait for conditions that stay false.
        self.is_deadlocked = False
        self.sections: Sequence[Section] = ()
        #: By disc, the drawing that takes the place of its spokes.
        self.faces: Mapping[int, Sequence[Stroke]] = {}
        #: What a second run has found for a plot, by the variable's name or the expression.
        self.curves: Mapping[str, Curves] = {}
        #: The files that the scene's code has read, or looked for in vain.
        self.sources: list[Path] = []
        #: The names of the samples whose lengths it has asked for.
        self.measured: list[str] = []

    @property
    def discs(self) -> range:
        return range(1, self.disc_count + 1)

    @cached_property
    def tracks(self) -> dict[int, Track]:
        tracks = {disc: Track() for disc in self.discs}
        for command in self.commands:
            if command.verb in (LINE, SPEED):
                target = command.target
                for track in [tracks[target]] if isinstance(target, int) else tracks.values():
                    track.add(command)
        return tracks

    @property
    def settled(self) -> int:
        """The time when every seek and change of speed is over, and no earlier than the end."""
        last = (track.motions[-1] for track in self.tracks.values())
        return max([self.end, *(motion.start + math.ceil(motion.duration) for motion in last)])

    def changes(self, target: Target, *verbs: str) -> list[Command]:
        """Return the commands with these verbs, in order. A disc's include those for `all`."""
        targets: list[Target] = [target, "all"] if isinstance(target, int) else [target]
        lists = (self._indices.get(key, []) for key in product(targets, verbs))
        return [self.commands[index] for index in sorted(chain.from_iterable(lists))]

    @cached_property
    def _indices(self) -> dict[tuple[Target, str], list[int]]:
        indices = defaultdict(list)
        for index, command in enumerate(self.commands):
            indices[command.target, command.verb].append(index)
        return indices


def cut_short_warning(seeks: dict[int, Seek], end: int) -> Diagnostic:
    """Warn of the seeks, by disc, that are still under way when the scene ends."""
    disc, last = max(seeks.items(), key=lambda item: item[1].start + item[1].duration)
    others = f" (and {len(seeks) - 1} more)" if len(seeks) > 1 else ""
    return Diagnostic(
        WARNING,
        f"the scene ends while disc {disc}{others} is in the middle of a seek",
        last.command.place if last.command else None,
        f"A seek only starts the motion. Add `wait({last.start + last.duration - end:.0f});` "
        "to let it finish.",
    )
