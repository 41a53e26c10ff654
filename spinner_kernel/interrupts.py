"""Lets an interrupt stop the user's work, but never the kernel's answer to it."""

import _thread
import signal
import sys
import threading
import time
from collections.abc import Callable
from traceback import walk_stack
from types import FrameType

from spinner.base.diagnostics import SpinnerError, error
from spinner.scene.walk import Postponed

#: A signal of its own, so that one which comes late cannot be taken for the user's interrupt.
_POSTPONE: int = getattr(signal, "SIGUSR1", signal.SIGTERM)
_BURST_SECONDS = 0.5


class Interrupts:
    def __init__(self) -> None:
        self._is_pending = False
        self._is_too_late = False
        self._request: str | None = None
        self._postponed: str | None = None
        self._began_at = self._last_sent_at = 0.0

    def listen(self) -> None:
        """Begin a request. An interrupt from now on stops its work, even before that starts."""
        self._is_pending = False
        self._request = None
        self._began_at = time.time()
        signal.signal(signal.SIGINT, self._on_interrupt)

    def allow_postponing(self, request: str) -> None:
        """Say that the present request, which has this id, is one that nobody is waiting for."""
        signal.signal(_POSTPONE, self._on_postpone)
        self._request = request

    def interrupt(self, sent_at: float) -> None:
        """Interrupt the main thread from another one, for a message sent at this time."""
        # Messages queue up. The rest of a burst must not stop the request that follows it.
        is_repeat, self._last_sent_at = sent_at - self._last_sent_at < _BURST_SECONDS, sent_at
        if is_repeat and sent_at < self._began_at:
            return
        if hasattr(signal, "pthread_kill"):  # A real signal also ends a wait.
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
        else:  # On Windows it would end the process.
            _thread.interrupt_main()

    def postpone(self, request: str) -> None:
        """From another thread, stop a request that allows it, even if it has not begun yet."""
        self._postponed = request
        if self._is_postponed():
            _thread.interrupt_main(signal.Signals(_POSTPONE))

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
            self._request = None
        return None

    def let_finish(self) -> None:
        """Ignore interrupts for the rest of the work, which is about to take effect."""
        self._is_too_late = True

    def _interruptibly(self, work: Callable[[], None]) -> None:
        if self._is_pending:
            raise KeyboardInterrupt
        if self._is_postponed():
            raise Postponed
        work()

    def _is_postponed(self) -> bool:
        return self._request is not None and self._request == self._postponed

    def _on_interrupt(self, number: int, frame: FrameType | None) -> None:
        self._is_pending = True
        if self._can_stop(frame):
            raise KeyboardInterrupt

    def _on_postpone(self, number: int, frame: FrameType | None) -> None:
        if self._is_postponed() and self._can_stop(frame):
            raise Postponed

    def _can_stop(self, frame: FrameType | None) -> bool:
        # The stack tells exactly whether the work is running. A flag would always be set too late.
        callers = (caller.f_code for caller, _ in walk_stack(frame))
        is_at_work = Interrupts._interruptibly.__code__ in callers
        return is_at_work and not (self._is_too_late or _is_already_stopping())


def _is_already_stopping() -> bool:
    """Say whether the work is tidying up after an interrupt. Another would cut that short."""
    handled = sys.exception()
    while handled and not isinstance(handled, KeyboardInterrupt):
        handled = handled.__context__
    return handled is not None


def report(failure: BaseException) -> tuple[str, str]:
    """Return a failure's short name, and what to tell the user."""
    if isinstance(failure, SpinnerError):
        return failure.code, str(failure)
    if isinstance(failure, Postponed):
        return "Postponed", "Another request went ahead."
    if isinstance(failure, KeyboardInterrupt):
        return "KeyboardInterrupt", "Interrupted. The scene is as it was."
    return "InternalError", (
        f"This is a fault in spinner-kernel, not in your cell: {failure!r}\n"
        "The scene is as it was. The kernel's log has the details for a report."
    )


def error_content(failure: BaseException) -> dict[str, object]:
    """Return a failure in the words of the Jupyter protocol."""
    name, text = report(failure)
    lines = text.split("\n")
    return {"ename": name, "evalue": lines[0], "traceback": lines}
