"""Measures how soon programs that never end are stopped."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import SPINNER, measure

_SPINNING = "setup(); setSpeed(1, 1); "
_PROGRAMS = {
    "setup(); seek(1, 1, 5000); waitUntil(getPosition(1) > 1);": "E505",
    _SPINNING + "waitUntil(getPosition(1) < 0);": "E505",
    _SPINNING + "waitUntil(getAngle(1) > 360);": "E505",
    _SPINNING + "waitUntil(sin(getPosition(1)) > 1);": "E505",
    "while (true) { }": "E506",
    "while (true) { setGain(master, 1); }": "E506",
    "double x; while (true) { x++; wait(1); }": "E506",
}


def table(folder: Path) -> Iterator[list[str]]:
    yield ["program", "error", "time", "peak memory"]
    path = folder / "runaway.spinner"
    for program, code in _PROGRAMS.items():
        path.write_text(program)
        seconds, megabytes, _ = measure([SPINNER, "compile", path], code)
        yield [f"`{program}`", code, f"{seconds:.1f} s", f"{megabytes:.0f} MB"]
