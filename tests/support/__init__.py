"""What several test files need."""

import contextlib
import io
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import spinner
from spinner.base.source import Source
from spinner.cli import main
from spinner.spinscript.reader import read_script

ROOT = Path(__file__).parents[2]
SHARED_2003 = ROOT.parent / "shared" / "2003"
needs_2003 = pytest.mark.skipif(not SHARED_2003.exists(), reason="the 2003 material is not at hand")


class Finished(NamedTuple):
    status: int
    out: str
    err: str


def cli(*arguments, stdin=b""):
    """Run the `spinner` command in this process."""
    out, err = io.TextIOWrapper(io.BytesIO()), io.StringIO()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            status = main([str(argument) for argument in arguments])
    return Finished(status, out.buffer.getvalue().decode(), err.getvalue())


def failure_of(source):
    with pytest.raises(spinner.SpinnerError) as caught:
        spinner.run(source)
    return caught.value


def timeline_of(source):
    return spinner.run(source)._timeline


def read(script):
    return read_script(Source("script", script))


def commands_of(script):
    """Return a script's lines without their framing and the time comments."""
    lines = [line.removeprefix("1, ").removesuffix(";") for line in script.splitlines()[:-1]]
    return [line for line in lines if not line.startswith("----- Time:")]
