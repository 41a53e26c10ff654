"""Run SPINNER programs from Python. The names in `__all__` are the whole public API.

>>> import spinner
>>> spinner.run("createDiscs(1); seek(1, 2, 1000); wait(1000);").position(1, 250)
0.5
"""

from spinner.api import Result, run, run_file
from spinner.base.diagnostics import SpinnerError

__all__ = ["Result", "SpinnerError", "run", "run_file"]
__version__ = "0.1.0"
