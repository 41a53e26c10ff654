"""What the scheduler keeps of each branch."""

from collections.abc import Sequence

from spinner.base.source import Span
from spinner.runtime.requests import Routine, Watch
from spinner.timeline.commands import MOST_CALLS, Branch


class Task:
    """A branch with its unfinished calls. Keeping the stack here spares Python a deep one."""

    __slots__ = (
        "branch",
        "calls_before",
        "children",
        "is_predictable",
        "is_racing",
        "parent",
        "running_children",
        "stack",
        "watch",
    )

    def __init__(self, routine: Routine, branch: Branch, parent: "Task | None") -> None:
        self.stack = [routine]
        #: For each routine on the stack, the branch's `calls` before it.
        self.calls_before = [branch.calls]
        self.branch = branch
        self.parent = parent
        self.running_children = 0
        #: Kept only while they run, and only where `any` may drop them.
        self.children: Sequence[Task] = ()
        #: Whether the first of its children to end drops the others.
        self.is_racing = False
        self.watch: Watch | None = None
        #: Whether the watched condition is free of side effects.
        self.is_predictable = False

    def __lt__(self, other: "Task") -> bool:
        """Only a dropped task can share its time and path with another, so any order will do."""
        return False

    @property
    def is_over(self) -> bool:
        return not self.stack

    def take_descendants(self) -> list["Task"]:
        """Return those that have not ended, in the order of the source, and let go of them."""
        found, unvisited = [], [self]
        while unvisited:
            found.append(task := unvisited.pop())
            unvisited += (child for child in reversed(task.children) if not child.is_over)
            task.children = ()
        return found[1:]

    def enter(self, routine: Routine, call: Span | None = None) -> None:
        branch = self.branch
        self.stack.append(routine)
        self.calls_before.append(branch.calls)
        if call and len(branch.calls) < MOST_CALLS:
            branch.calls += (call,)
            branch.waiting_at = None

    def leave(self) -> None:
        self.stack.pop()
        self.branch.calls = self.calls_before.pop()
        self.branch.waiting_at = None


#: Tuple order is running order: by time, then in source order, depth first.
Turn = tuple[int, tuple[int, ...], Task]
