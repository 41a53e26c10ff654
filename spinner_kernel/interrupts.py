"""Lets an interrupt stop the user's work, but never the kernel's answer to it."""

import signal
from collections.abc import Callable
from traceback import walk_stack
from types import FrameType

from spinner.base.diagnostics import SpinnerError, error


class Interrupts:
    def __init__(self) -> None:
        self._is_pending = False
        self._is_too_late = False

    def listen(self) -> None:
        """Begin a request. An interrupt from now on stops its work, even before that starts."""
        self._is_pending = False
        signal.signal(signal.SIGINT, self._on_signal)

    def attempt(self, work: Callable[[], None]) -> BaseException | None:
        """Do some work, and return whatever stopped it."""
        self._is_too_late = False
        try:
            self._interruptibly(work)
        except MemoryError:
            return error("E506", "this passes the limit of the machine's memory")
        except (Exception, KeyboardInterrupt) as failure:
            return failure
        finally:
            self._is_pending = False
        return None

    def let_finish(self) -> None:
        """Ignore interrupts for the rest of the work, which is about to take effect."""
        self._is_too_late = True

    def _interruptibly(self, work: Callable[[], None]) -> None:
        if self._is_pending:
            raise KeyboardInterrupt
        work()

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        self._is_pending = True
        # The stack tells exactly whether the work is running. A flag would always be set too late.
        callers = (caller.f_code for caller, _ in walk_stack(frame))
        if not self._is_too_late and Interrupts._interruptibly.__code__ in callers:
            raise KeyboardInterrupt


def report(failure: BaseException) -> tuple[str, str]:
    """Return a failure's short name, and what to tell the user."""
    if isinstance(failure, SpinnerError):
        return failure.code, str(failure)
    if isinstance(failure, KeyboardInterrupt):
        return "KeyboardInterrupt", "Interrupted. The scene is as it was."
    return "InternalError", (
        f"This is a fault in spinner-kernel, not in your cell: {failure!r}\n"
        "The scene is as it was. The kernel's log has the details for a report."
    )
