"""Does each work in a process of its own, which may be stopped or may die without harm."""

import contextlib
import gc
import math
import multiprocessing
import os
import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from enum import Enum, auto
from itertools import islice
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

Finding = TypeVar("Finding")

_MOST_EXTRA_BYTES = 2_000_000_000
#: Windows cannot wait for more at once.
_MOST_PIPES = 60

# A forked process has the grammar and the lesson ready. Only on Linux is that safe.
if sys.platform == "linux":
    _PROCESSES = multiprocessing.get_context("fork")
else:
    _PROCESSES = multiprocessing.get_context("spawn")


class _Begins(NamedTuple):
    task: Hashable


class Stop(Enum):
    TOOK_TOO_LONG = auto()
    CRASHED = auto()


#: Names the next task, and starts the clock again. A task that has stopped an earlier try must be
#: left out: for that one, it returns why.
Begin = Callable[[Hashable], Stop | None]
Work = Callable[[Begin], Iterator[Finding]]


def supervise(
    works: Iterable[Work[Finding]], seconds: float, in_all: float
) -> Iterator[list[Finding | Stop]]:
    """Yield what each work finds, in their order. One is under way on each core.

    A work starts again after each task that had to be stopped, so a finding may come twice. If it
    cannot be finished, its last item says why. No thread is used, since it is not safe to fork
    beside one.
    """
    waiting = iter(works)
    jobs: deque[_Job[Finding]] = deque()
    running: list[_Job[Finding]] = []
    try:
        while True:
            for work in islice(waiting, _core_count() - len(running)):
                jobs.append(_Job(work, seconds, in_all))
                running.append(jobs[-1])
                jobs[-1].start()
            if not running:
                return
            patience = min(job.due for job in running) - time.monotonic()
            wait([job.pipe for job in running], max(0, patience))
            for job in running:
                job.attend()
            running = [job for job in running if not job.is_done]
            while jobs and jobs[0].is_done:
                yield jobs.popleft().found
    finally:
        for job in running:
            job.kill()


def _core_count() -> int:
    if hasattr(os, "sched_getaffinity"):  # A container may have fewer than its machine.
        return len(os.sched_getaffinity(0))
    return min(os.cpu_count() or 1, _MOST_PIPES)


class _Job(Generic[Finding]):
    def __init__(self, work: Work[Finding], seconds: float, in_all: float) -> None:
        self.found: list[Finding | Stop] = []
        self.is_done = False
        self._work = work
        self._seconds = seconds
        self._deadline = time.monotonic() + in_all
        self._stopped: dict[Hashable, Stop] = {}
        self._task: Hashable = None
        self._process: BaseProcess | None = None

    def start(self) -> None:
        self.pipe, theirs = _PROCESSES.Pipe(duplex=False)
        arguments = (self._work, self._stopped, theirs, self._deadline - time.monotonic())
        process = _PROCESSES.Process(target=_serve, args=arguments, daemon=True)
        process.start()
        self._process, self._task = process, None
        theirs.close()
        self._wind_clock()

    def attend(self) -> None:
        """Take what the process has sent, and stop it if its time is up."""
        try:
            while not self.is_done and self.pipe.poll():
                self._take(self.pipe.recv())
        except (EOFError, OSError):
            self._stop(Stop.CRASHED)
        if not self.is_done and time.monotonic() >= self.due:
            self._stop(Stop.TOOK_TOO_LONG)

    def kill(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join()
            self._process = None
            self.pipe.close()

    def _take(self, item: _Begins | Finding | None) -> None:
        self._wind_clock()
        if item is None:
            self.kill()
            self.is_done = True
        elif isinstance(item, _Begins):
            self._task = item.task
        else:
            self.found.append(item)

    def _stop(self, stop: Stop) -> None:
        self.kill()
        if self._task is None or time.monotonic() >= self._deadline:
            self.found.append(stop)
            self.is_done = True
        else:
            self._stopped[self._task] = stop
            self.start()

    def _wind_clock(self) -> None:
        self.due = min(time.monotonic() + self._seconds, self._deadline)


def _serve(
    work: Work[Finding], stopped: Mapping[Hashable, Stop], pipe: Connection, seconds: float
) -> None:
    def begin(task: Hashable) -> Stop | None:
        if task not in stopped:
            pipe.send(_Begins(task))
        return stopped.get(task)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The supervisor gets it too, and ends this.
    gc.enable()
    _limit_resources(seconds)
    with contextlib.suppress(Exception):  # The closed pipe tells of it, without a traceback.
        for item in work(begin):
            pipe.send(item)
        pipe.send(None)


def _limit_resources(seconds: float) -> None:
    """Bound the memory, and the processor time in case the supervisor is killed."""
    with contextlib.suppress(ImportError, OSError, ValueError):  # Not every system can.
        import resource

        most_seconds = math.ceil(max(seconds, 0)) + 10
        resource.setrlimit(resource.RLIMIT_CPU, (most_seconds, most_seconds))
        pages = int(Path("/proc/self/statm").read_text().split()[0])
        most_bytes = pages * os.sysconf("SC_PAGE_SIZE") + _MOST_EXTRA_BYTES
        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
