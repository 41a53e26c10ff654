"""The `spinner-kernel` command, which registers the kernel for a Jupyter in another environment."""

import argparse
import json
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from jupyter_core.paths import jupyter_data_dir

from spinner import __version__
from spinner.base.display.terminal import survive_any_encoding


def main(arguments: Sequence[str] | None = None) -> int:
    survive_any_encoding()
    options = _parser().parse_args(arguments)
    prefix = sys.prefix if options.sys_prefix else options.prefix
    data = Path(prefix, "share", "jupyter") if prefix else Path(jupyter_data_dir())
    try:
        _install(data)
    except OSError as cause:
        print(f"error: cannot write to {cause.filename or data}: {cause.strerror}", file=sys.stderr)
        return 1
    print(f"Installed the SPINNER kernel and its JupyterLab extension in {data}")
    return 0


def kernel_spec(python: str) -> dict[str, object]:
    """Return what kernelspec/kernel.json holds, for this Python."""
    return {
        "argv": [python, "-m", "spinner_kernel", "-f", "{connection_file}"],
        "display_name": "SPINNER",
        "language": "spinner",
        "interrupt_mode": "message",
    }


def _install(data: Path) -> None:
    kernel = data / "kernels" / "spinner"
    kernel.mkdir(parents=True, exist_ok=True)
    spec = json.dumps(kernel_spec(sys.executable), indent=2)
    (kernel / "kernel.json").write_text(spec + "\n", encoding="utf-8")
    extension = Path(__file__).with_name("labextension")
    shutil.copytree(extension, data / "labextensions" / "spinner-kernel", dirs_exist_ok=True)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "spinner-kernel", description="The SPINNER kernel for Jupyter."
    )
    parser.add_argument("--version", action="version", version=f"spinner-kernel {__version__}")
    install = parser.add_subparsers(metavar="COMMAND", required=True).add_parser(
        "install", help="register the kernel and its JupyterLab extension"
    )
    where = install.add_mutually_exclusive_group()
    where.add_argument("--user", action="store_true", help="for every Jupyter of yours (default)")
    where.add_argument("--sys-prefix", action="store_true", help="in this Python environment")
    where.add_argument("--prefix", metavar="FOLDER", help="in another environment, or /usr/local")
    return parser
