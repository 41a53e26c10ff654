"""A disc's motion from one command to the next, in closed form.

The order of the operations is part of the language: it is why round numbers compare equal.
"""

from bisect import bisect_right

from spinner.timeline.commands import LINE, Command


class Motion:
    """Motion towards `target` that began at time `start` and takes `duration` milliseconds."""

    __slots__ = ("command", "duration", "initial_speed", "origin", "start", "target")

    def __init__(
        self,
        start: int,
        origin: float,
        initial_speed: float,
        target: float,
        duration: float,
        command: Command | None,
    ) -> None:
        self.start = start
        self.origin = origin
        self.initial_speed = initial_speed
        self.target = target
        self.duration = duration
        self.command = command

    def position(self, time: float) -> float:
        """Return the position in revolutions."""
        raise NotImplementedError

    def speed(self, time: float) -> float:
        """Return the speed in revolutions per second."""
        raise NotImplementedError

    def is_under_way(self, time: float) -> bool:
        return time - self.start < self.duration

    def is_mid_seek(self, time: float) -> bool:
        return False


class Seek(Motion):
    """Steady motion to a position, then rest."""

    __slots__ = ()

    def position(self, time: float) -> float:
        elapsed = time - self.start
        if elapsed < self.duration:
            return self.origin + (self.target - self.origin) * elapsed / self.duration
        return self.target

    def speed(self, time: float) -> float:
        if time - self.start < self.duration:
            return (self.target - self.origin) * 1000.0 / self.duration
        return 0.0

    is_mid_seek = Motion.is_under_way


class Ramp(Motion):
    """Steady acceleration to a speed, then that speed."""

    __slots__ = ()

    def position(self, time: float) -> float:
        elapsed = time - self.start
        if not self.duration:  # The same formula without its ramp, for the commonest case.
            return self.origin + self.target * elapsed / 1000.0
        initial = self.initial_speed
        if elapsed < self.duration:
            speed = initial + (self.target - initial) * elapsed / self.duration
            return self.origin + (initial + speed) * elapsed / 2000.0
        ramp_end = self.origin + (initial + self.target) * self.duration / 2000.0
        return ramp_end + self.target * (elapsed - self.duration) / 1000.0

    def speed(self, time: float) -> float:
        if not self.duration:
            return self.target
        elapsed = time - self.start
        if elapsed < self.duration:
            return self.initial_speed + (self.target - self.initial_speed) * elapsed / self.duration
        return self.target


AT_REST: Motion = Ramp(0, 0.0, 0.0, 0.0, 0.0, None)


def motion_after(last: Motion, command: Command) -> Motion:
    """Return the motion that a `line` or `speed` command makes of the one before."""
    time, _, verb, target, duration, _, _ = command
    kind = Seek if verb == LINE else Ramp
    return kind(time, last.position(time), last.speed(time), float(target), duration, command)


class Track:
    """One disc's motions in order of time. At the time of a command, the new motion holds."""

    def __init__(self) -> None:
        self.motions = [AT_REST]
        self.starts = [0]

    def add(self, command: Command) -> None:
        last = self.motions[-1]
        motion = motion_after(last, command)
        if last.start == motion.start:
            self.motions[-1] = motion
        else:
            self.motions.append(motion)
            self.starts.append(motion.start)

    def motion_at(self, time: float) -> Motion:
        return self.motions[bisect_right(self.starts, time) - 1]

    def between(self, start: float, end: float) -> list[Motion]:
        """Return the motions that hold at some time from `start` to `end`."""
        return self.motions[bisect_right(self.starts, start) - 1 : bisect_right(self.starts, end)]

    def position(self, time: float) -> float:
        return self.motion_at(time).position(time)

    def speed(self, time: float) -> float:
        return self.motion_at(time).speed(time)
