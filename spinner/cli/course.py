"""`spinner course`."""

import os
import shlex
from argparse import ArgumentParser, Namespace
from importlib.util import find_spec
from subprocess import list2cmdline

from spinner.base.diagnostics import count_of
from spinner.base.disk.paths import user_path
from spinner.base.display.terminal import write_result
from spinner.classroom.course import copy_course


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        metavar="FOLDER",
        nargs="?",
        default="spinner-course",
        help="where the course goes (default: spinner-course); no file there is ever replaced",
    )
    parser.add_argument(
        "--no-solutions", action="store_true", help="leave out the solutions below the exercises"
    )


def run(options: Namespace) -> None:
    folder = user_path(options.folder)
    new, kept, first_lesson, manual = copy_course(folder, with_solutions=not options.no_solutions)
    lines = [f"Copied {count_of(len(new), 'file')} to {folder}."]
    if not new:
        lines = [f"{folder} has every file of the course already."]
    if kept:
        names = ", ".join(map(str, kept))
        lines.append(f"Kept your own {names}. For a fresh copy, rename yours and run this again.")
    lines += f"The manual begins at {folder / manual}.", "To begin, run:"
    if not find_spec("jupyterlab"):
        lines.append("    pip install jupyterlab")
    lesson = str(folder / first_lesson)
    command = ["jupyter", "lab", os.curdir + os.sep + lesson if lesson[0] == "-" else lesson]
    lines.append(f"    {list2cmdline(command) if os.name == 'nt' else shlex.join(command)}")
    write_result(f"{line}\n".encode(errors="replace").decode() for line in lines)
