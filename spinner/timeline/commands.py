"""What a scene did: its commands, and what its branches were doing meanwhile."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from spinner.base.source import Span

#: A disc number, or "all", "master", "reverb" or "sub". A comment has "".
Target = int | str

# The verbs are SPINscript's own. These four have a meaning beyond a setting.
LINE = "line"
SPEED = "speed"
READFILE = "readfile"
COMMENT = "comment"
# The installation adds line and speed motion together, so each kind first stops the other.
STOP_SPEED = "stop speed"
STOP_LINE = "stop line"

DISC_VERBS = (LINE, SPEED, READFILE, "gain", "spinmult", "sampstart", "len", "slideup", "slidedown")

#: Later activity is not recorded, so that an endless loop of waits needs no memory.
MOST_ACTIVITY = 300_000
#: Only this much activity tells one call of a function from the next, which takes more records.
MOST_ACTIVITY_WITH_CALLS = 100_000
#: Of the calls that lead to a wait, this many are recorded, from the outermost on.
MOST_CALLS = 32


class Pulse(NamedTuple):
    """How a branch keeps time."""

    tempo: float = 120.0
    #: The part of a millisecond that `waitBeats` owes, or has waited too long.
    carry: float = 0.0
    #: The parts of milliseconds that `wait` has cut off, and the latest times that had such a part.
    lost: float = 0.0
    uneven_times: tuple[float, ...] = ()


_FIRST_PULSE = Pulse()


class Branch:
    """One line of execution. `path` is its rank among its siblings, after its ancestors' ranks."""

    __slots__ = (
        *("calls", "elements", "label", "last_places", "may_be_dropped"),
        *("parent", "path", "place", "pulse", "waiting_at"),
    )

    def __init__(
        self,
        parent: "Branch | None" = None,
        rank: int = 0,
        place: Span | None = None,
        label: str = "",
    ) -> None:
        self.parent = parent
        self.path: tuple[int, ...] = (*parent.path, rank) if parent else ()
        self.place = place
        #: The loop variable of a replicated branch, such as "d = 3".
        self.label = label
        #: While it runs: the unfinished calls that led here, also those before it began.
        self.calls: tuple[Span, ...] = parent.calls if parent else ()
        self.pulse: Pulse = parent.pulse if parent else _FIRST_PULSE
        #: Whether it runs under an `any`.
        self.may_be_dropped: bool = parent.may_be_dropped if parent else False
        #: How many array elements it has made and not yet released.
        self.elements = 0
        #: The `places` of its latest activity. A loop around one wait needs no second record.
        self.last_places: tuple[Span, ...] = ()
        #: The last of those, as long as `calls` has not changed. It is quicker to compare.
        self.waiting_at: Span | None = None

    @property
    def name(self) -> str:
        """Such as "main", "branch 2", or "branch 2.3 (d = 3)" for the third within the second."""
        number = ".".join(str(rank + 1) for rank in self.path)
        label = f" ({self.label})" if self.label else ""
        return f"branch {number}{label}" if number else "main"


class Command(NamedTuple):
    """One line of SPINscript. `value` is text for a file name or a comment."""

    time: int
    target: Target
    verb: str
    value: float | str
    duration: float
    place: Span
    branch: Branch


def count_commands(commands: Iterable[Command]) -> int:
    """Count as the user would: without the stop lines that come with a motion."""
    return sum(command.verb not in (STOP_LINE, STOP_SPEED) for command in commands)


BranchState = Literal["wait", "waitUntil", "branches", "end", "dropped"]


class Activity(NamedTuple):
    """From `time` until its next activity, a branch is in `state`."""

    time: int
    branch: Branch
    state: BranchState
    #: Where it waits: the calls that led there, outermost first, and then the wait itself.
    places: tuple[Span, ...]
