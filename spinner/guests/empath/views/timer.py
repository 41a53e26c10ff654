"""Work for later. On the kernel's own loop, it never runs beside a cell and can be interrupted."""

import asyncio
from collections.abc import Callable


class Timer:
    def __init__(self, work: Callable[[], None]) -> None:
        self._work = work
        self._handle: asyncio.TimerHandle | None = None

    @property
    def is_set(self) -> bool:
        return self._handle is not None

    def set(self, seconds: float) -> bool:
        """Do the work after this time, unless it is due already. Return False without a loop."""
        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:
            return False
        self._handle = self._handle or loop.call_later(seconds, self._ring)
        return True

    def cancel(self) -> None:
        if self._handle:
            self._handle.cancel()
        self._handle = None

    def _ring(self) -> None:
        self._handle = None
        self._work()
