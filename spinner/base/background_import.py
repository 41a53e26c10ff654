"""Imports that an interrupt cannot break.

NumPy and matplotlib stay broken for good when an interrupt hits their first import. Only the main
thread receives interrupts, so they are imported on another one.
"""

import contextlib
import importlib
import threading

_finished: dict[str, threading.Event] = {}
_importing = threading.Lock()


def start_import(module: str) -> threading.Event:
    """Begin to import a module in the background. The event is set when that is over."""
    if module not in _finished:
        finished = threading.Event()
        threading.Thread(target=_import, args=(module, finished), daemon=True).start()
        _finished[module] = finished
    return _finished[module]


def finish_import(module: str) -> None:
    """Wait for a module, after which an `import` statement for it is safe."""
    start_import(module).wait()


def _import(module: str, finished: threading.Event) -> None:
    # One at a time, or two could meet halfway through a package that both need.
    with _importing, contextlib.suppress(BaseException):  # The caller's own import reports it.
        importlib.import_module(module)
    finished.set()
