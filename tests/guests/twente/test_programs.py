"""Whole programs. Beside each are its arguments, its input, and its output or its error's line.

The output of the .spril lists comes from the real Sprockell, version 2022.0.0.
"""

import re
from pathlib import Path

import pytest

from support import cli

FOLDER = Path(__file__).with_name("programs")
PROGRAMS = sorted([*FOLDER.glob("*.twente"), *FOLDER.glob("*.spril"), *FOLDER.glob("*.hs")])


def beside(program, ending):
    path = program.with_suffix(ending)
    return path.read_text(encoding="utf-8") if path.exists() else ""


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: path.stem)
def test_a_program_gives_its_output_or_its_error(program):
    arguments, stdin = beside(program, ".args").split(), beside(program, ".in").encode()
    finished = cli("run", program, *arguments, stdin=stdin)
    if line := beside(program, ".error").strip():
        assert finished.status == 1
        assert re.search(r":(\d+):\d+: error\[", finished.err)[1] == line
    else:
        assert finished[:2] == (0, beside(program, ".out"))
        assert cli("run", program, *arguments, "-o", "out.hs")[:2] == (0, "")
        assert cli("run", "out.hs", stdin=stdin) == (0, finished.out, "")
