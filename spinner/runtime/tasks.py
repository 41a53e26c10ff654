"""What the scheduler keeps of each branch, and the queues in which it waits."""

from heapq import heapify

from spinner.base.source import Span
from spinner.runtime.requests import Routine, Watch
from spinner.timeline.commands import MOST_CALLS, Branch


class Task:
    """A branch with its unfinished calls. Keeping the stack here spares Python a deep one."""

    __slots__ = (
        "branch",
        "calls_before",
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
        #: Whether the first of its children to end drops the others.
        self.is_racing = False
        self.watch: Watch | None = None
        #: Whether the watched condition is free of side effects.
        self.is_predictable = False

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


def take_out_under(parent: Task, *queues: list[Turn]) -> list[Task]:
    """Take a task's descendants out of these heaps. Return them all, in the order of the source."""
    path, found = parent.branch.path, set[Task]()
    for queue in queues:
        kept = []
        for turn in queue:
            _, its_path, task = turn
            if its_path[: len(path)] != path:
                kept.append(turn)
                continue
            while task.parent and task is not parent:  # Those between wait in no queue.
                found.add(task)
                task = task.parent
        heapify(kept)
        queue[:] = kept
    return sorted(found, key=lambda task: task.branch.path)
