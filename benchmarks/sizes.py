"""Shows what ten times the work costs."""

from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.kernel import run_cells
from benchmarks.measure import SPINNER, race

_SOUND = """setup(); setReverb(send, 0.2); setSub(send, 0.2);
for (double d := 1; d <= 6; d++) || {{
    while (getTime() < {}000) {{ setSpeed(d, random() * 4 - 2, 5000); wait(5000); }}
}}"""
_PROGRAMS: dict[str, tuple[int, Callable[[int], str]]] = {
    "source lines": (5000, lambda n: "setup();" + "seek(1, getTime() / 9, 5); wait(5);\n" * n),
    "commands": (
        100_000,
        lambda n: f"setup(); while (getTime() < {n}) {{ setSpeed(1, 1); wait(1); }}",
    ),
    "branches": (10_000, lambda n: f"for (double i := 1; i <= {n}; i++) || {{ wait(i % 50); }}"),
    "seconds of sound from six discs, to .wav": (60, _SOUND.format),
}


def table(folder: Path) -> Iterator[list[str]]:
    yield ["work", "size", "time", "ratio", "peak memory", "ratio"]
    for name, (size, program) in _PROGRAMS.items():
        paths = [folder / "small.spinner", folder / "large.spinner"]
        for path, count in zip(paths, (size, 10 * size), strict=True):
            path.write_text(program(count))
        verb = ["render", "-o", str(folder / "out.wav")] if name.endswith(".wav") else ["compile"]
        small, large = race(*([str(SPINNER), *verb, str(path)] for path in paths))
        yield _row(name, size, small[:2], large[:2])
    yield _row("cells in the kernel", 200, *run_cells(200))


def _row(name: str, size: int, small: tuple[float, float], large: tuple[float, float]) -> list[str]:
    return [
        name,
        f"{size:,} → {10 * size:,}",
        f"{small[0]:.2f} → {large[0]:.2f} s",
        f"{large[0] / small[0]:.1f}",
        f"{small[1]:.0f} → {large[1]:.0f} MB",
        f"{large[1] / small[1]:.1f}",
    ]
