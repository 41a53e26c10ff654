"""The benchmark scenes as a SimPy user would write them. `simpy_peer.py NAME` prints the script."""

import sys
from collections.abc import Callable, Generator

import simpy

Process = Generator[simpy.Event, None, None]


class Disc:
    def __init__(self) -> None:
        self.is_seek = False
        self.start = self.origin = self.initial = self.target = self.duration = 0.0

    def position(self, now: float) -> float:
        elapsed = now - self.start
        if self.is_seek:
            if elapsed >= self.duration:
                return self.target
            return self.origin + (self.target - self.origin) * elapsed / self.duration
        if elapsed < self.duration:
            return self.origin + (self.initial + self.speed(now)) * elapsed / 2000
        ramp = (self.initial + self.target) * self.duration / 2000
        return self.origin + ramp + self.target * (elapsed - self.duration) / 1000

    def speed(self, now: float) -> float:
        elapsed = now - self.start
        if elapsed >= self.duration:
            return 0.0 if self.is_seek else self.target
        if self.is_seek:
            return (self.target - self.origin) * 1000 / self.duration
        return self.initial + (self.target - self.initial) * elapsed / self.duration

    def move(self, now: float, is_seek: bool, target: float, duration: float) -> None:
        self.origin, self.initial = self.position(now), self.speed(now)
        self.start, self.is_seek, self.target, self.duration = now, is_seek, target, duration


class Installation:
    def __init__(self) -> None:
        self.env = simpy.Environment()
        self.discs = {number: Disc() for number in range(1, 7)}
        self._lines = ["----- Time: 0"]
        self._written: float = 0

    def write(self, text: str) -> None:
        now = self.env.now
        if now != self._written:
            self._lines += f"--wait-- {now - self._written}", f"----- Time: {now}"
            self._written = now
        self._lines.append(text)

    def seek(self, number: int, position: float, duration: int) -> None:
        disc, now = self.discs[number], self.env.now
        if not (disc.is_seek and now - disc.start < disc.duration):
            self.write(f"{number}-speed 0.0 0.0")
        disc.move(now, True, position, duration)
        self.write(f"{number}-line {position} {duration}")

    def set_speed(self, number: int, speed: float, duration: float) -> None:
        self.discs[number].move(self.env.now, False, speed, duration)
        self.write(f"{number}-speed {speed} {duration}")

    def position(self, number: int) -> float:
        return self.discs[number].position(self.env.now)

    def speed(self, number: int) -> float:
        return self.discs[number].speed(self.env.now)

    def wait_until(self, condition: Callable[[], bool]) -> Process:
        while not condition():
            yield self.env.timeout(1)

    def perform(self, branches: list[Process]) -> None:
        for branch in branches:
            self.env.process(branch)
        self.env.run()
        self.write("--end-- 999")
        sys.stdout.write("".join(f"1, {line};\n" for line in self._lines))


def compute(spin: Installation) -> list[Process]:
    def step(total: float, n: float) -> float:
        return (total * 31 + n) % 1000003

    total = 0.0
    for i in range(1, 1_000_001):
        total = step(total, i)
    spin.write(f"1-gain {total}")
    return []


def dense(spin: Installation) -> list[Process]:
    def first() -> Process:
        for _ in range(50_000):
            spin.set_speed(1, spin.speed(1) / 2 + spin.env.now % 100 / 100 + 1, 0.0)
            yield spin.env.timeout(1)

    def second() -> Process:
        for _ in range(50_000):
            spin.set_speed(2, spin.speed(1) / 4 + spin.speed(2) / 2 + spin.env.now % 250 / 250, 0.0)
            yield spin.env.timeout(1)

    return [first(), second()]


def hour(spin: Installation) -> list[Process]:
    def branch(number: int, stride: float) -> Process:
        for i in range(1, 1801):
            spin.seek(number, i * stride, 2000)
            yield spin.env.timeout(2000)

    spin.write("all-gain 0.7")
    return [branch(*each) for each in enumerate([0.25, -0.5, 0.75, -1.0, 1.25, -1.5], 1)]


def sync(spin: Installation) -> list[Process]:
    def lock() -> Process:
        spin.set_speed(1, 1.01, 0.0)
        spin.set_speed(2, 1.0, 0.0)
        yield from spin.wait_until(lambda: spin.position(1) - spin.position(2) >= 35.999995)
        spin.set_speed(1, 1.0, 0.0)

    return [lock()]


def watch(spin: Installation) -> list[Process]:
    def watcher() -> Process:
        for i in range(1, 21):
            while abs(spin.position(1) - spin.position(2)) < i * 7.5 - 0.0001:
                yield spin.env.timeout(1)
            spin.write(f"3-spinmult {float(i)}")

    def changer() -> Process:
        for j in range(1, 61):
            spin.set_speed(3, j / 64, 2000.0)
            yield spin.env.timeout(10_000)

    spin.set_speed(1, 0.5, 0.0)
    spin.set_speed(2, 0.75, 0.0)
    return [watcher(), changer()]


def listed(spin: Installation) -> list[Process]:
    """Play a scene without loops, from a file with a line `BRANCH TIME COMMAND` per command."""

    def branch(commands: list[tuple[int, str]]) -> Process:
        for time, text in commands:
            if time > spin.env.now:
                yield spin.env.timeout(time - spin.env.now)
            if text:
                spin.write(text)

    branches: dict[str, list[tuple[int, str]]] = {}
    with open(sys.argv[2], encoding="utf-8") as file:  # noqa: PTH123 - pathlib would cost it time
        for name, time, text in (line.rstrip("\n").split(" ", 2) for line in file):
            branches.setdefault(name, []).append((int(time), text))
    return list(map(branch, branches.values()))


if __name__ == "__main__":
    installation = Installation()
    installation.perform(globals()[sys.argv[1]](installation))
