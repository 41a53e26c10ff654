"""Run SPINNER programs from Python. The names in `__all__` are the whole public API.

>>> import spinner
>>> spinner.run("createDiscs(1); seek(1, 2, 1000); wait(1000);").position(1, 250)
0.5
"""

from spinner.api import Result, run, run_file
from spinner.base.diagnostics import SpinnerError

__all__ = ["Result", "SpinnerError", "run", "run_file"]


def __getattr__(name: str) -> str:
    """Give `__version__` when it is asked for. Looking it up would slow every start."""
    if name != "__version__":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib.metadata import distributions

    return next((each.version for each in distributions(name="spinner-kernel")), "unknown")
