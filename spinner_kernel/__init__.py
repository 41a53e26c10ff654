"""The Jupyter kernel for SPINNER. It has no public Python API: see the package `spinner`.

In a Python notebook, `%load_ext spinner_kernel` adds the magics `%%spinner` and `%spinner`.
"""

from typing import Any


def load_ipython_extension(shell: Any) -> None:
    from spinner_kernel.ipython_magics import load  # The kernel itself starts without it.

    load(shell)


def unload_ipython_extension(shell: Any) -> None:
    from spinner_kernel.ipython_magics import unload

    unload(shell)
