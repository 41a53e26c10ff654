"""Races `spinner compile` against SimPy and the 2003 compiler."""

import math
import random
import sys
from collections.abc import Iterator
from pathlib import Path

import spinner
from benchmarks.measure import SPINNER, Command, Measured, race
from spinner.spinscript.writer import write_script
from spinner.timeline.timeline import Timeline

_HERE = Path(__file__).parent
_PLAIN_LINES = 20_000


def table(folder: Path, cue01: Path | None, compiler_2003: Path | None) -> Iterator[list[str]]:
    peers = ["SimPy", "2003 compiler"] if compiler_2003 else ["SimPy"]
    yield [
        "scene",
        "time",
        "peak memory",
        *(f"{peer}: time, and its ratio to ours" for peer in peers),
    ]
    for path in [*filter(None, [cue01]), *sorted(_HERE.glob("scenes/*.spinner"))]:
        arguments = ["listed", str(_listing(path, folder))] if path is cue01 else [path.stem]
        commands: list[Command] = [
            [SPINNER, "compile", path],
            [sys.executable, _HERE / "simpy_peer.py", *arguments],
            *([[compiler_2003, path]] if compiler_2003 else []),
        ]
        ours, *others = race(*commands)
        for peer, other in zip(peers, others, strict=True):
            if not agree(ours.output, other.output):
                raise SystemExit(f"{peer} writes another script for {path.name}")
        yield _row(path.stem, ours, [_against(ours, other) for other in others])
    yield _plain_lines(folder, compiler_2003)


def _plain_lines(folder: Path, compiler_2003: Path | None) -> list[str]:
    """Time a program like a decompiled script, where parsing is most of the work."""
    chance = random.Random(0)
    lines = ["createDiscs(6);"]
    while len(lines) < _PLAIN_LINES:
        disc, time = chance.randint(1, 6), chance.randint(1, 20)
        position, gain = chance.uniform(-9, 9), chance.random()
        lines += f"seek({disc}, {position:.3f}, {time});", f"setGain({disc}, {gain:.2f});"
        lines.append(f"wait({time});")
    path = folder / "plain.spinner"
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    peers: list[Command] = [[compiler_2003, path]] if compiler_2003 else []
    ours, *others = race([SPINNER, "compile", path], *peers)
    if not all(agree(ours.output, other.output) for other in others):
        raise SystemExit("the 2003 compiler writes another script for the plain lines")
    return _row("plain lines", ours, ["", *(_against(ours, other) for other in others)])


def _row(name: str, ours: Measured, comparisons: list[str]) -> list[str]:
    return [name, f"{ours.seconds:.2f} s", f"{ours.megabytes:.0f} MB", *comparisons]


def _against(ours: Measured, other: Measured) -> str:
    return f"{other.seconds:.2f} s, {other.seconds / ours.seconds:.1f}×"


def _listing(scene: Path, folder: Path) -> Path:
    """List a scene's commands by branch for SimPy, since we may not keep a copy of the scene."""
    timeline = spinner.run_file(scene)._timeline
    lines = []
    for command in timeline.commands:
        script = "".join(write_script(Timeline([command._replace(time=0)], 0, 0)))
        lines.append(f"{id(command.branch)} {command.time} {script.splitlines()[1][3:-1]}\n")
    path = folder / "listing"
    path.write_text("".join(lines) + f"end {timeline.end} \n", encoding="utf-8")
    return path


def agree(first: str, second: str) -> bool:
    """Compare scripts, but for what the 2003 compiler's drift changes: stop lines and last digits.

    The order within a millisecond is left out too, as SimPy has its own.
    """
    ours, theirs = _commands(first), _commands(second)
    return len(ours) == len(theirs) and all(
        a[:2] == b[:2] and all(map(_is_close, a[2], b[2]))
        for a, b in zip(ours, theirs, strict=True)
    )


def _commands(script: str) -> list[tuple[int, str, list[str]]]:
    now, commands = 0, []
    for line in filter(None, script.splitlines()):
        head, *words = line[3:-1].split()
        if head == "--wait--":
            now += round(float(words[0]))
        elif head != "-----" and not (head.endswith("-speed") and words == ["0.0", "0.0"]):
            commands.append((now, head, words))
    return sorted(commands, key=lambda command: command[:2])


def _is_close(first: str, second: str) -> bool:
    return first == second or math.isclose(float(first), float(second), rel_tol=1e-9)
