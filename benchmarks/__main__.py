"""Prints the benchmarks as Markdown tables."""

import argparse
import os
import platform
import tempfile
from pathlib import Path

from benchmarks import editing, kernel, marking, runaways, scenes, sizes, waits


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--compiler-2003", type=Path, metavar="RUN.SH", help="also race this")
    parser.add_argument("--cue01", type=Path, metavar="FILE", help="the 2003 authors' scene")
    part = parser.add_mutually_exclusive_group()
    names = ["scenes", "kernel", "editing", "waits", "sizes", "runaways", "marking"]
    part.add_argument("--only", choices=names, help="print only this table")
    part.add_argument("--wait", choices=waits.WAITS, help="print only this row of the waits")
    parser.add_argument("--rounds", type=int, metavar="N", help="time each wait so many times")
    options = parser.parse_args()
    only = "waits" if options.wait else options.only
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        tables = {
            "scenes": scenes.table(folder, options.cue01, options.compiler_2003),
            "kernel": kernel.table(),
            "editing": editing.table(),
            "waits": waits.table(options.wait, options.rounds),
            "sizes": sizes.table(folder),
            "runaways": runaways.table(folder),
            "marking": marking.table(folder),
        }
        for rows in [tables[only]] if only else tables.values():
            print()
            for number, row in enumerate(rows):
                print(f"| {' | '.join(row)} |", flush=True)
                if not number:
                    print("|---" * len(row) + "|")


main()
