"""Imports that an interrupt cannot break.

NumPy and matplotlib stay broken for good when an interrupt hits their first import. Only the main
thread receives interrupts, so they are imported on another one.
"""

import importlib
import threading

from spinner.base.diagnostics import error

_finished: dict[str, threading.Event] = {}
_failures: dict[str, BaseException] = {}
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
    if isinstance(_failures.get(module), UnicodeDecodeError):  # Only matplotlib reads a file.
        hint = "Save it as UTF-8, or take it out of this folder, and start again."
        raise error("E601", "matplotlib cannot read the file `matplotlibrc` here", hint=hint)


def _import(module: str, finished: threading.Event) -> None:
    try:
        with _importing:  # One at a time, or two could meet halfway through a package.
            importlib.import_module(module)
    except BaseException as failure:  # The caller's own import statement reports it.
        _failures[module] = failure
    finished.set()
