"""Starts the kernel, as kernel.json asks."""

import gc
import logging
import sys
from pathlib import Path


def main() -> None:
    # A student's own spinner.py or random.py must not be imported in place of the real one.
    if sys.path[0] in ("", str(Path.cwd())):
        del sys.path[0]
    gc.disable()  # What is imported stays, so searching it for garbage only slows the start.
    from ipykernel.kernelapp import IPKernelApp

    from spinner.base.own_settings import ignore_matplotlib_settings
    from spinner_kernel.kernel import SpinnerKernel

    ignore_matplotlib_settings()
    logging.getLogger("matplotlib").setLevel(logging.CRITICAL)  # Of settings that we do not use.
    gc.freeze()
    gc.enable()
    # As an argument, since the user's ipython_config.py would win over a keyword.
    ours = f"--IPKernelApp.kernel_class={SpinnerKernel.__module__}.{SpinnerKernel.__name__}"
    IPKernelApp.launch_instance([*sys.argv[1:], ours], ignore_cwd=True)


if __name__ == "__main__":
    main()
