"""Every motion that each disc has had, worked out from the commands once a program asks."""

from bisect import bisect_right
from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from spinner.timeline.commands import LINE, SPEED, Command
from spinner.timeline.motion import AT_REST, Motion, motion_after

_START = attrgetter("motion.start")


class _Entry(NamedTuple):
    motion: Motion
    command_index: int


_BEGINNING = _Entry(AT_REST, -1)


class MotionHistory:
    """Follows a list of commands as it grows and is cut back, reading each command once.

    An interrupt may cut any method short. The next call then finishes the work.
    """

    def __init__(self, commands: list[Command]) -> None:
        self._commands = commands
        self._entries: dict[int, list[_Entry]] = {}
        self._read_count = 0

    def motion_at(self, disc: int, time: float, disc_count: int) -> Motion:
        """Return the motion that held once all commands of that millisecond had been given."""
        for index in range(self._read_count, len(self._commands)):
            command = self._commands[index]
            if command.verb in (LINE, SPEED):
                target = command.target
                self._add(index, [target] if isinstance(target, int) else range(1, disc_count + 1))
            self._read_count = index + 1
        entries = self._entries.get(disc, [_BEGINNING])
        return entries[bisect_right(entries, time, key=_START) - 1].motion

    def _add(self, index: int, discs: Iterable[int]) -> None:
        for disc in discs:
            entries = self._entries.setdefault(disc, [_BEGINNING])
            last, last_index = entries[-1]
            if last_index < index:
                entries.append(_Entry(motion_after(last, self._commands[index]), index))

    def forget_from(self, command_index: int) -> None:
        self._read_count = min(self._read_count, command_index)
        for entries in self._entries.values():
            while entries[-1].command_index >= command_index:
                entries.pop()
