"""The state of a run after one millisecond."""

from typing import NamedTuple

from spinner.base.units import format_time
from spinner.engine.machine import Machine
from spinner.runtime.scheduler import Deadlock
from spinner.runtime.tasks import Task
from spinner.timeline.commands import Branch
from spinner.tracing.branches import Level, levels_of, live_tasks
from spinner.tracing.observer import Observer, SeenEnough


class LiveBranch(NamedTuple):
    branch: Branch
    #: Such as "waits until 1.5 s".
    state: str
    levels: list[Level]


class Stopper(Observer):
    """Ends the run after a millisecond, and leaves the machine in the state of that time."""

    def __init__(self, machine: Machine, time: int) -> None:
        super().__init__(machine)
        self.time = time
        self.branches: list[LiveBranch] = []

    def before_time_passes(self, until: int) -> None:
        if until > self.time:
            self.branches = live_branches(self)
            self.simulator.now = self.time
            raise SeenEnough

    def end(self, failure: Exception | None) -> None:
        if failure:
            self.branches = live_branches(self, failure)
        # After an error there is no later time. Otherwise the discs go on as they were.
        if not failure or isinstance(failure, Deadlock):
            self.simulator.now = self.time


def live_branches(observer: Observer, failure: Exception | None = None) -> list[LiveBranch]:
    waiting = observer.scheduler.waiting_tasks()

    def state_of(task: Task) -> str:
        if failure and task is observer.scheduler.current and not isinstance(failure, Deadlock):
            return "fails"
        if task not in waiting:
            count = task.running_children
            if task.is_racing and count > 1:
                return f"waits for any of {count:,} branches"
            return f"waits for {count:,} branch{'' if count == 1 else 'es'}"
        if (time := waiting[task]) is None:
            return "waits for the condition"
        is_due = time == observer.simulator.now
        return "has not had its turn yet" if is_due else f"waits until {format_time(time)}"

    return [
        LiveBranch(task.branch, state_of(task), levels_of(task, observer, failure))
        for task in live_tasks(observer, failure)
    ]
