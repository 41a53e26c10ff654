"""Runs branches in the order that the language defines, jumping from event to event."""

from collections.abc import Callable
from functools import partial
from heapq import heapify, heappop, heappush, heappushpop
from inspect import isgeneratorfunction
from itertools import repeat
from typing import Any, Protocol

from spinner.base import limits
from spinner.runtime.lookahead import LookAhead
from spinner.runtime.requests import Race, Routine, Start, Watch
from spinner.runtime.simulator import Simulator
from spinner.runtime.tasks import Task, Turn
from spinner.runtime.values import Fault
from spinner.timeline.commands import Branch

#: The global iterator from which compiled code takes an item for each loop round and call. Each
#: millisecond gets a new one. That is several times cheaper than counting in Python.
STEPS_LEFT = "steps_left"
#: The name in the namespace of a second run's `Listener`.
LISTENER = "listener"


def allow_steps(namespace: dict[str, Any], steps: int) -> None:
    namespace[STEPS_LEFT] = repeat(None, steps)


class Deadlock(Exception):
    """These tasks wait for conditions that stay false: for ever, or until the scene's limit."""

    def __init__(self, tasks: list[Task], since: int, is_certain: bool) -> None:
        super().__init__()
        self.tasks = tasks
        self.since = since
        self.is_certain = is_certain


class Listener(Protocol):
    def begin(self, scheduler: "Scheduler") -> None:
        """Hear that some code starts to run."""

    def before_time_passes(self, until: int) -> None:
        """Hear that this millisecond is over, and that nothing will happen before `until`."""

    def dropped(self, winner: Branch) -> None:
        """Hear that the simulator's present branch is dropped, because that one has ended."""


class Scheduler:
    """Runs one routine, and every branch that it starts, to the end.

    `is_pure` says whether the condition with a given function name is free of side effects.
    """

    def __init__(
        self, simulator: Simulator, namespace: dict[str, Any], is_pure: Callable[[str], bool]
    ) -> None:
        self._simulator = simulator
        self._namespace = namespace
        self.is_pure = is_pure
        self.listener: Listener | None = None
        self._allow_steps = partial(allow_steps, namespace)
        self._look_ahead = LookAhead(simulator, self._allow_steps)
        self._sleepers: list[Turn] = []
        self._watchers: list[Turn] = []
        #: How many of the sleepers have been dropped, but not yet taken out.
        self._dropped_sleepers = 0
        self._unpredictable_watchers = 0
        self._live_branches = 0
        #: How many `any` statements are under way.
        self._races = 0
        #: The last time at which anything but a poll happened.
        self.last_event = simulator.now
        self._result: Any = None
        #: The task whose turn it is, for error reports.
        self.current: Task | None = None

    def run(self, routine: Routine) -> Any:
        """Return the routine's result."""
        simulator, sleepers, watchers = self._simulator, self._sleepers, self._watchers
        self._allow_steps(simulator.limits.steps)
        self.listener = self._namespace.get(LISTENER)
        if self.listener:
            self.listener.begin(self)
        main = Branch()
        main.pulse = simulator.pulse
        heappush(sleepers, (simulator.now, (), Task(routine, main, None)))
        while sleepers or watchers:
            if self._dropped_sleepers and sleepers[0][2].is_over:
                heappop(sleepers)
                self._dropped_sleepers -= 1
            elif watchers and (not sleepers or watchers[0] < sleepers[0]):
                self._poll_next()
            elif sleepers[0][0] > simulator.limits.length and sleepers[0][2].branch.may_be_dropped:
                self.current = sleepers[0][2]
                raise simulator.too_long()
            else:
                self._set_clock(sleepers[0][0])
                self._resume(heappop(sleepers)[2], None)
        simulator.pulse = main.pulse
        return self._result

    def some_tasks(self, count: int) -> list[Task]:
        """Return the task whose turn it is and some that wait. Any thread may ask."""
        turns = self._sleepers[:count] + self._watchers[:count]
        return [task for _, _, task in turns if not task.is_over] + (
            [self.current] if self.current else []
        )

    def waiting_tasks(self) -> dict[Task, int | None]:
        """Return each with the time that it waits for, or with None if that is a condition."""
        sleeping: dict[Task, int | None] = {
            task: time for time, _, task in self._sleepers if not task.is_over
        }
        return sleeping | {task: None for _, _, task in self._watchers}

    def _set_clock(self, time: int) -> None:
        if time != self._simulator.now:
            if self.listener:
                self.listener.before_time_passes(time)
            self._simulator.now = time
            self._allow_steps(self._simulator.limits.steps)

    def _resume(self, task: Task, answer: Any) -> None:
        """Run a task, and the sleepers after it, until one ends or does more than sleep."""
        simulator, sleepers = self._simulator, self._sleepers
        needs_main_loop = self.listener or self._races or self._dropped_sleepers or self._watchers
        namespace, steps = self._namespace, simulator.limits.steps
        while True:
            self.current = task
            simulator.branch = task.branch
            try:
                request = task.stack[-1].send(answer)
            except StopIteration as returned:
                task.leave()
                answer = returned.value
                if task.stack:
                    continue
                self._end(task, answer)
                break
            answer = None
            if type(request) is int:
                turn = (request, task.branch.path, task)
                if needs_main_loop:
                    heappush(sleepers, turn)
                    break
                time, _, task = heappushpop(sleepers, turn)
                if time != simulator.now:  # _set_clock, in line: this is the hottest loop.
                    simulator.now = time
                    namespace[STEPS_LEFT] = repeat(None, steps)
            elif type(request) is tuple:
                task.enter(*request)
            elif type(request) is Watch:
                if isgeneratorfunction(request.condition):
                    task.enter(self._poll_while_waiting(request))
                elif request.condition() or request.deadline == simulator.now:
                    answer = 0.0
                else:
                    self._begin_watch(task, request)
                    break
            elif isinstance(request, list):
                self._fork(task, request)
                break
            else:
                task.enter(request)
        self.last_event = simulator.now

    def _fork(self, parent: Task, starts: list[Start]) -> None:
        self._live_branches += len(starts)
        check_branch_count(self._live_branches)
        self._simulator.record_activity("branches")
        parent.running_children = len(starts)
        children = [
            Task(routine, Branch(parent.branch, rank, place, label), parent)
            for rank, (routine, place, label) in enumerate(starts)
        ]
        parent.is_racing = type(starts) is Race and bool(starts)
        self._races += parent.is_racing
        if parent.is_racing or parent.branch.may_be_dropped:
            parent.children = children
        for child in children:
            child.branch.may_be_dropped |= parent.is_racing
            self._make_ready(child)
        if not starts:
            self._make_ready(parent)

    def _end(self, task: Task, result: Any) -> None:
        self._simulator.record_activity("end")
        parent = task.parent
        if parent is None:
            self._result = result
            return
        self._live_branches -= 1
        parent.running_children -= 1
        if parent.is_racing:
            self._end_race(parent, task.branch)
        if not parent.running_children:
            parent.children = ()
            parent.branch.pulse = task.branch.pulse._replace(tempo=parent.branch.pulse.tempo)
            self._make_ready(parent)

    def _end_race(self, parent: Task, winner: Branch) -> None:
        losers = parent.take_descendants()
        for task in losers:
            self._drop(task, winner)
        self._races -= 1
        parent.is_racing, parent.running_children = False, 0
        if any(task.watch for task in losers):
            _take_out_dropped(self._watchers)
        if 2 * self._dropped_sleepers > len(self._sleepers):  # Or many races would each scan all.
            _take_out_dropped(self._sleepers)
            self._dropped_sleepers = 0

    def _drop(self, task: Task, winner: Branch) -> None:
        """End a branch where it stands, and free what it holds."""
        simulator = self._simulator
        simulator.branch = task.branch
        if self.listener:
            self.listener.dropped(winner)
        simulator.record_activity("dropped")
        simulator.live_elements -= task.branch.elements
        self._live_branches -= 1
        self._races -= task.is_racing
        self._dropped_sleepers += not (task.watch or task.running_children)
        if task.watch and not task.is_predictable:
            self._unpredictable_watchers -= 1
        while task.stack:
            task.stack.pop().close()

    def _make_ready(self, task: Task) -> None:
        heappush(self._sleepers, (self._simulator.now, task.branch.path, task))

    # waitUntil

    def _begin_watch(self, task: Task, watch: Watch) -> None:
        task.watch = watch
        task.is_predictable = self.is_pure(watch.condition.__name__)
        if not task.is_predictable:
            self._unpredictable_watchers += 1
        self._simulator.record_activity("waitUntil", watch.place)
        heappush(self._watchers, (watch.since + 1, task.branch.path, task))

    def _poll_next(self) -> None:
        """Give the next watcher its turn, unless the coming turns can be skipped."""
        simulator = self._simulator
        time = self._watchers[0][0]
        if time != simulator.now:
            if time > simulator.limits.length:
                raise self._out_of_time()
            if self._skip_quiet_time(time):
                return
            self._set_clock(time)
        _, path, task = heappop(self._watchers)
        self.current = task
        simulator.branch = task.branch
        watch = task.watch
        assert watch
        if watch.condition() or watch.deadline == time:
            task.watch = None
            if not task.is_predictable:
                self._unpredictable_watchers -= 1
            self._resume(task, float(time - watch.since))
        else:
            heappush(self._watchers, (time + 1, path, task))

    def _skip_quiet_time(self, start: int) -> bool:
        """Move every watcher's turn past the milliseconds in which all would find `false`.

        The millisecond in which something may happen is polled as usual, so the order of the
        branches and every error are the same as without skipping.
        """
        horizon = self._sleepers[0][0] if self._sleepers else self._simulator.limits.length + 1
        if self._unpredictable_watchers or horizon - start <= 2:
            return False
        watches = [task.watch for _, _, task in self._watchers if task.watch]
        deadlines = [watch.deadline for watch in watches if watch.deadline is not None]
        conditions = self._conditions_on_trial()
        wake = self._look_ahead.first_chance(conditions, start, min([horizon, *deadlines]))
        if wake is None:
            if not self._sleepers and not deadlines:
                raise self._deadlock(is_certain=True)
            wake = min([horizon, *deadlines])
        # They all had the same time, so the list is still a heap.
        self._watchers[:] = [(wake, path, task) for _, path, task in self._watchers]
        return wake > start

    def _conditions_on_trial(self) -> list[Callable[[], Any]]:
        """Let the look-ahead run in stand-ins for the branches, which have the same tempo."""
        simulator, tasks = self._simulator, [task for _, _, task in self._watchers]
        usual = simulator.branch = Branch(tasks[0].branch)

        def as_branch(branch: Branch, condition: Callable[[], Any]) -> Any:
            simulator.branch = branch
            try:
                return condition()
            finally:
                simulator.branch = usual

        return [
            task.watch.condition
            if task.branch.pulse.tempo == usual.pulse.tempo
            else partial(as_branch, Branch(task.branch), task.watch.condition)
            for task in tasks
            if task.watch
        ]

    def _out_of_time(self) -> Exception:
        for _, _, task in self._watchers:
            if task.watch and task.watch.deadline is not None:
                self.current = task
                return self._simulator.too_long()
        return self._deadlock(is_certain=False)

    def _deadlock(self, is_certain: bool) -> Deadlock:
        tasks = [task for _, _, task in sorted(self._watchers)]
        self.current = tasks[0]
        return Deadlock(tasks, self.last_event, is_certain)

    def _poll_while_waiting(self, watch: Watch) -> Routine:
        """Follow `waitUntil`'s definition to the letter, for a condition that can itself wait."""
        simulator = self._simulator
        while not (yield watch.condition()):
            if watch.deadline is not None and simulator.now >= watch.deadline:
                break
            yield simulator.wait(watch.place, 1.0)
        return float(simulator.now - watch.since)


def _take_out_dropped(queue: list[Turn]) -> None:
    queue[:] = [turn for turn in queue if not turn[2].is_over]
    heapify(queue)


def check_branch_count(count: int) -> None:
    if count > limits.LIVE_BRANCHES:
        raise Fault("E506", f"this passes the limit of {limits.LIVE_BRANCHES:,} live branches")
