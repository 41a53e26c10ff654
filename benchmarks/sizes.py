"""Shows what ten times the work costs."""

from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.guests import empath, twente, vinl
from benchmarks.kernel import run_cells
from benchmarks.measure import SPINNER, race

_SOUND = """setup(); setReverb(send, 0.2); setSub(send, 0.2);
for (double d := 1; d <= 6; d++) || {{
    while (getTime() < {}000) {{ setSpeed(d, random() * 4 - 2, 3000); wait(3000); }}
}}"""
_PROGRAMS: dict[str, tuple[int, Callable[[int], str]]] = {
    "source lines": (5000, lambda n: "setup();" + "seek(1, getTime() / 9, 5); wait(5);\n" * n),
    "commands": (
        100_000,
        lambda n: f"setup(); while (getTime() < {n}) {{ setSpeed(1, 1); wait(1); }}",
    ),
    "branches": (10_000, lambda n: f"for (double i := 1; i <= {n}; i++) || {{ wait(i % 50); }}"),
    "seconds of sound from six discs, to .wav": (60, _SOUND.format),
    "seconds of video of six discs, to .mp4": (6, _SOUND.format),
}


def table(folder: Path) -> Iterator[list[str]]:
    yield ["work", "size", "time", "ratio", "peak memory", "ratio"]
    for name, (size, program) in _PROGRAMS.items():
        paths = [folder / "small.spinner", folder / "large.spinner"]
        for path, count in zip(paths, (size, 10 * size), strict=True):
            path.write_text(program(count))
        _, _, ending = name.partition(", to ")
        verb = ["render", "-o", str(folder / f"out{ending}")] if ending else ["compile"]
        small, large = race(*([str(SPINNER), *verb, str(path)] for path in paths))
        yield _row(name, size, small[:2], large[:2])
    for guest in empath, twente, vinl:
        small, large = race(
            *(_guest_run(folder, scale, guest.workload(scale)) for scale in (1, 10))
        )
        yield _row(f"a long run in {guest.__name__.rpartition('.')[2]}", 1, small[:2], large[:2])
    yield _row("cells in the kernel", 200, *run_cells(200))


def _guest_run(folder: Path, scale: int, workload: tuple[str, str, list[str]]) -> list[str]:
    name, text, arguments = workload
    path = folder / f"{scale}-{name}"
    path.write_text(text, encoding="utf-8")
    return [str(SPINNER), "run", str(path), *arguments]


def _row(name: str, size: int, small: tuple[float, float], large: tuple[float, float]) -> list[str]:
    return [
        name,
        f"{size:,} → {10 * size:,}",
        f"{small[0]:.2f} → {large[0]:.2f} s",
        f"{large[0] / small[0]:.1f}",
        f"{small[1]:.0f} → {large[1]:.0f} MB",
        f"{large[1] / small[1]:.1f}",
    ]
