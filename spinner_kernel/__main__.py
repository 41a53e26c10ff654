"""Starts the kernel, as kernel.json asks."""

import sys
from pathlib import Path

# A student's own spinner.py or random.py beside the notebook must not be imported in place of ours.
if sys.path[0] in ("", str(Path.cwd())):
    del sys.path[0]

from ipykernel.kernelapp import IPKernelApp

from spinner_kernel.kernel import SpinnerKernel

IPKernelApp.launch_instance(kernel_class=SpinnerKernel)
