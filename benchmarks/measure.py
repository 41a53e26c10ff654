"""Measures whole processes, on Linux."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

SPINNER = Path(sys.executable).with_name("spinner")

Command = Sequence[str | Path]

# A process's peak memory starts at its parent's, so a tiny parent does the measuring.
_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print("\\n", status, time.perf_counter() - start, usage.ru_maxrss, file=sys.stderr)
"""
_MOST_ROUNDS = 9
#: A command that has used this many seconds is not run again.
_ENOUGH = 15


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def race(*commands: Command) -> list[Measured]:
    """Return each command's best run. They take turns, so that a noisy spell hits them all."""
    runs: list[list[Measured]] = [[] for _ in commands]
    for _ in range(_MOST_ROUNDS):
        for command, earlier in zip(commands, runs, strict=True):
            if sum(run.seconds for run in earlier) < _ENOUGH:
                earlier.append(measure(command))
    return list(map(min, runs))


def measure(command: Command, expected_error: str = "") -> Measured:
    launch = [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)]
    done = subprocess.run(launch, capture_output=True, text=True)
    *_, status, seconds, kilobytes = done.stderr.split()
    if done.returncode or (expected_error not in done.stderr if expected_error else int(status)):
        raise SystemExit(f"{command} failed:\n{done.stderr}")
    return Measured(float(seconds), int(kilobytes) / 1024, done.stdout)
