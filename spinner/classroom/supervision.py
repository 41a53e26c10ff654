"""Does work in a process of its own, which may be stopped or may die without harm."""

import contextlib
import gc
import math
import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Hashable, Iterator, Mapping
from enum import Enum, auto
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple, TypeVar

Finding = TypeVar("Finding")

_MOST_EXTRA_BYTES = 2_000_000_000


class _Begins(NamedTuple):
    task: Hashable


class Stop(Enum):
    TOOK_TOO_LONG = auto()
    CRASHED = auto()


#: Names the next task, and starts the clock again. A task that has stopped an earlier try must be
#: left out: for that one, it returns why.
Begin = Callable[[Hashable], Stop | None]
Work = Callable[[Begin], Iterator[Finding]]


def supervise(work: Work[Finding], seconds: float, in_all: float) -> Iterator[Finding | Stop]:
    """Yield what the work finds. Start it again after each task that had to be stopped.

    So a finding may come twice. If the work cannot be finished, the last item says why.
    """
    stopped: dict[Hashable, Stop] = {}
    deadline = time.monotonic() + in_all
    while True:
        task, stop = None, None
        for item in _try(work, stopped, seconds, deadline):
            if isinstance(item, _Begins):
                task = item.task
            elif isinstance(item, Stop):
                stop = item
            else:
                yield item
        if not stop:
            return
        if task is None or task in stopped or time.monotonic() >= deadline:
            yield stop
            return
        stopped[task] = stop


def _try(
    work: Work[Finding], stopped: Mapping[Hashable, Stop], seconds: float, deadline: float
) -> Iterator[_Begins | Finding | Stop]:
    ours, theirs = multiprocessing.Pipe(duplex=False)
    arguments = (work, stopped, theirs, deadline - time.monotonic())
    process = multiprocessing.Process(target=_serve, args=arguments, daemon=True)
    process.start()
    theirs.close()
    try:
        while ours.poll(max(0, min(seconds, deadline - time.monotonic()))):
            if (item := ours.recv()) is None:
                return
            yield item
        yield Stop.TOOK_TOO_LONG
    except (EOFError, OSError):
        yield Stop.CRASHED
    finally:
        process.kill()
        process.join()
        ours.close()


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
