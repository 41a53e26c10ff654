"""Built-ins that make discs, move them and ask where they are."""

from math import inf

from spinner.base import limits
from spinner.base.source import Span
from spinner.runtime.builtins.table import Effect, add_variant, builtin
from spinner.runtime.simulator import Simulator
from spinner.runtime.values import ALL, Disc, Fault, bad_time, finite, show, whole_time
from spinner.timeline.motion import Motion

#: In degrees. It forgives the last bits of a position such as 4 / 3.
_CLOSE_ENOUGH = 1e-6

DISCS_EXIST = "the discs have already been created"


@builtin(
    "void createDiscs(number count)",
    "Makes the discs, numbered from 1, at rest at position 0. A scene does this once.",
    "createDiscs(6);",
    Effect.CHANGES,
)
@builtin(
    "void createDisc(number count)",
    "Another spelling of `createDiscs`.",
    "createDisc(6);",
    Effect.CHANGES,
)
def create_discs(simulator: Simulator, place: Span, count: float) -> None:
    if simulator.motions:
        hint = "A scene makes its discs once. Change the first `createDiscs` instead."
        raise Fault("E502", DISCS_EXIST, hint)
    if finite(count, "the number of discs", 0) < 1:
        raise Fault("E503", f"a scene needs at least 1 disc, not {show(count)}", argument=0)
    if int(count) > limits.DISCS:
        raise Fault("E506", f"this passes the limit of {limits.DISCS:,} discs", argument=0)
    simulator.create_discs(int(count))


@builtin(
    "double getDiscsSize()",
    "Gives the number of discs, or null before `createDiscs`.",
    "print(getDiscsSize());",
)
def get_discs_size(simulator: Simulator) -> float | None:
    return float(len(simulator.motions)) or None


@builtin(
    "void seek(disc disc, number position, number time)",
    "Starts a disc towards a position (revolutions from home, clockwise is positive), to arrive "
    "and stop after `time` milliseconds. It does not wait for that: follow it with `wait`.",
    "seek(1, 2.5, 1000); wait(1000);",
    Effect.CHANGES,
)
def seek(simulator: Simulator, place: Span, disc: Disc, position: float, time: float) -> None:
    simulator.seek(place, disc, finite(position, "a position", -2), float(whole_time(time, -1)))


builtin(
    "void setSpeed(disc disc, number speed, number time?)",
    "Brings a disc steadily to a speed (revolutions per second, clockwise is positive) within "
    "`time` milliseconds, or at once. It keeps that speed until its next command.",
    "setSpeed(1, 0.5, 2000); wait(5000);",
    Effect.CHANGES,
)(Simulator.set_speed)


@builtin(
    "double getPosition(disc disc)",
    "Gives a disc's position in revolutions from home. It keeps counting past 1.",
    "print(getPosition(1));",
)
def get_position(simulator: Simulator, disc: float) -> float:
    motion = simulator.motions.get(disc) or simulator.motions[simulator.one_disc(disc)]
    return motion.position(simulator.now)


@builtin(
    "double getSpeed(disc disc)",
    "Gives a disc's speed in revolutions per second. Anticlockwise is negative.",
    "print(getSpeed(1));",
)
def get_speed(simulator: Simulator, disc: float) -> float:
    motion = simulator.motions.get(disc) or simulator.motions[simulator.one_disc(disc)]
    return motion.speed(simulator.now)


@builtin(
    "double getAngle(disc disc)",
    "Gives the way a disc points, in degrees clockwise from home: at least 0 and less than 360.",
    "print(getAngle(1));",
    library=True,
)
def get_angle(simulator: Simulator, disc: float) -> float:
    position = get_position(simulator, disc)
    if position < 0:
        return (-(-position % 1.0) * 360 + 360) % 360
    return position % 1.0 * 360


@builtin(
    "boolean pointsAt(disc disc, number degrees, number within?)",
    "Gives true while a disc points that way, or `within` so many degrees of it, and in the "
    "millisecond in which it has gone past. So `waitUntil` cannot miss it.",
    "setSpeed(1, 0.7); waitUntil(pointsAt(1, 180));",
    library=True,
)
def points_at(simulator: Simulator, disc: float, degrees: float, within: float = 0.0) -> bool:
    motion = simulator.motions.get(disc) or simulator.motions[simulator.one_disc(disc)]
    now, aim = simulator.now, finite(degrees, "an angle", 1) / 360
    tolerance = max(finite(within, "an angle", 2), _CLOSE_ENOUGH)
    here = motion.position(now) - aim
    if _degrees_off(here) <= tolerance:
        return True
    is_new = now - motion.start < 1
    there = (
        position_at(simulator, disc, max(now - 1, 0)) if is_new else motion.position(now - 1)
    ) - aim
    has_passed = min(here, there) // 1.0 + 1 < max(here, there)
    return has_passed and not _degrees_off(there) <= tolerance


def _degrees_off(revolutions: float) -> float:
    return abs(revolutions - (revolutions + 0.5) // 1.0) * 360


@builtin(
    "double positionAt(disc disc, number time)",
    "Gives the position that a disc had at a moment of the scene so far, in milliseconds from "
    "its beginning.",
    "seek(1, 2, 1000); wait(1000); print(positionAt(1, 250));",
    library=True,
)
def position_at(simulator: Simulator, disc: Disc, time: float) -> float:
    motion, moment = _look_back(simulator, disc, time)
    return motion.position(moment)


@builtin(
    "double speedAt(disc disc, number time)",
    "Gives the speed that a disc had at a moment of the scene so far, in milliseconds from its "
    "beginning.",
    "setSpeed(1, 2, 1000); wait(1000); print(speedAt(1, 250));",
    library=True,
)
def speed_at(simulator: Simulator, disc: Disc, time: float) -> float:
    motion, moment = _look_back(simulator, disc, time)
    return motion.speed(moment)


def _look_back(simulator: Simulator, disc: Disc, time: float) -> tuple[Motion, float]:
    """Return a disc's motion at a time so far, and that time in whole milliseconds."""
    number = simulator.one_disc(disc)
    if time <= -1:
        hint = "A scene begins at 0. To look back no further than that, use `max(0, …)`."
        raise Fault("E503", f"the time {show(time)} is before the scene began", hint, 1)
    if not time < inf:
        raise bad_time(time, 1)
    moment = max(time, 0.0) // 1.0  # Unlike int(), this keeps a look-ahead's many times together.
    if simulator.now < moment:
        message = f"the time {show(time)} has not come yet: the scene is at {simulator.now} ms"
        raise Fault("E503", message, "Wait until then before you ask.", 1)
    return simulator.history.motion_at(number, moment, len(simulator.motions)), moment


add_variant("seekAll", "seek", ALL)
add_variant("setSpeedAll", "setSpeed", ALL)
