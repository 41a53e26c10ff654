"""What a cell has added to the script, in a few kilobytes however much that is.

Notebooks store this, so its form must stay readable for every later version.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypedDict
from weakref import WeakKeyDictionary
from zlib import crc32

from spinner.base.units import rounded
from spinner.engine.machine import Checkpoint
from spinner.spinscript.writer import UNSAFE
from spinner.timeline.commands import COMMENT, STOP_LINE, STOP_SPEED, Command

_LINES_KEPT = 40
_MOST_KINDS = 40
#: The name of the kind that holds the lines which get none of their own.
OTHERS = "others"


class Record(TypedDict):
    #: The checksum of the script above the cell, and the times at which the cell starts and ends.
    above: int
    start: int
    end: int
    #: The first commands. Each has its time, target, verb, duration and value, between tabs.
    lines: list[str]
    #: The other commands in ever longer stretches, each with its first and last time and checksum.
    stretches: list[list[int]]
    #: If there are stretches: by target and verb, the number of commands and their checksum.
    kinds: dict[str, list[int]]


#: Of the script down to each checkpoint, so that no cell has to read the whole scene again.
_checksums: WeakKeyDictionary[Checkpoint, int] = WeakKeyDictionary()


def record_of(cell: Checkpoint) -> Record:
    assert cell.parent
    commands, lines = cell.commands, _lines(cell.commands)
    above = _checksum_down_to(cell.parent)
    _checksums[cell] = _checksum(lines, above)
    stretches = [
        [commands[first].time, commands[stop - 1].time, _checksum(lines[first:stop])]
        for first, stop in _stretches(len(lines))
    ]
    return {
        "above": above,
        "start": cell.parent.snapshot.now,
        "end": cell.snapshot.now,
        "lines": lines[:_LINES_KEPT],
        "stretches": stretches,
        "kinds": _kinds(commands, lines) if stretches else {},
    }


def _lines(commands: Iterable[Command]) -> list[str]:
    lines = []
    for time, target, verb, value, duration, _, _ in commands:
        if not isinstance(value, str):
            value = rounded(value)
        elif verb == COMMENT:
            value = UNSAFE.sub(" ", value)
        if len(value) > 200:
            value = f"{value[:180]}… ({_checksum([value]):x})"
        lines.append(f"{time}\t{target}\t{verb}\t{rounded(duration) if duration else 0}\t{value}")
    return lines


def _checksum(lines: Sequence[str], before: int = 0) -> int:
    """Return a sum that is the same however the lines are divided among cells."""
    return crc32("\n".join([*lines, ""]).encode(errors="backslashreplace"), before)


def _checksum_down_to(checkpoint: Checkpoint) -> int:
    unknown = []
    while checkpoint.parent and checkpoint not in _checksums:
        unknown.append(checkpoint)
        checkpoint = checkpoint.parent
    checksum = _checksums.get(checkpoint, 0)
    for each in reversed(unknown):
        checksum = _checksums[each] = _checksum(_lines(each.commands), checksum)
    return checksum


def _stretches(count: int) -> Iterator[tuple[int, int]]:
    """Yield bounds that do not depend on the count, so that two records can be compared."""
    first = _LINES_KEPT
    while first < count:
        stop = first * 3 // 2
        yield first, min(stop, count)
        first = stop


def _kinds(commands: Sequence[Command], lines: list[str]) -> dict[str, list[int]]:
    groups: dict[tuple[object, str], list[str]] = {}
    for command, line in zip(commands, lines, strict=True):
        groups.setdefault((command.target, command.verb), []).append(line)
    kinds: dict[str, list[str]] = {}
    for (target, verb), group in groups.items():
        is_named = len(kinds) < _MOST_KINDS and verb not in (STOP_LINE, STOP_SPEED)
        kinds.setdefault(f"{target}\t{verb}" if is_named else OTHERS, []).extend(group)
    return {name: [len(group), _checksum(group)] for name, group in kinds.items()}
