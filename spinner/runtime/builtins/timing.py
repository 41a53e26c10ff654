"""Built-ins that read the clock and let time pass."""

from collections.abc import Callable

from spinner.base.source import Span
from spinner.runtime.builtins.table import Effect, builtin
from spinner.runtime.requests import Watch
from spinner.runtime.simulator import Simulator
from spinner.runtime.values import Fault, finite, show


@builtin("double getTime()", "Gives the milliseconds since the scene began.", "print(getTime());")
def get_time(simulator: Simulator) -> float:
    return simulator.now * 1.0  # Unlike float(), this also works on a look-ahead's many times.


@builtin(
    "double beats(number count, number bpm)",
    "Gives the milliseconds that `count` beats last at a tempo of `bpm` beats per minute.",
    "wait(beats(4, 120));",
    library=True,
)
def beats(simulator: Simulator, count: float, tempo: float) -> float:
    return count * 60_000.0 / _checked_tempo(tempo)


def _checked_tempo(tempo: float) -> float:
    if finite(tempo, "a tempo", -1) <= 0:
        raise Fault("E503", f"a tempo must be more than 0, not {show(tempo)}", argument=-1)
    return tempo


@builtin(
    "void setTempo(number bpm)",
    "Sets the beats per minute of this branch, and of those that it starts. A scene begins at 120.",
    "setTempo(90);",
    Effect.CHANGES,
    library=True,
)
def set_tempo(simulator: Simulator, place: Span, tempo: float) -> None:
    simulator.branch.pulse = simulator.branch.pulse._replace(tempo=_checked_tempo(tempo))


@builtin(
    "double getTempo()", "Gives this branch's beats per minute.", "print(getTempo());", library=True
)
def get_tempo(simulator: Simulator) -> float:
    return simulator.branch.pulse.tempo


builtin(
    "void waitBeats(number beats)",
    "Lets so many beats pass at this branch's tempo. Unlike `wait`, it never drifts.",
    "setTempo(133); waitBeats(0.5);",
    Effect.WAITS,
    library=True,
)(Simulator.wait_beats)


builtin(
    "void wait(number time)",
    "Lets `time` milliseconds pass for this branch, while the discs turn.",
    "wait(1000);",
    Effect.WAITS,
)(Simulator.wait)


@builtin(
    "double waitUntil(watched condition, number timeout?)",
    "Waits until the condition is true, looking once every millisecond, but at most `timeout` "
    "milliseconds (-1 or left out: no limit). Gives the milliseconds it waited.",
    "setSpeed(1, 1); waitUntil(getPosition(1) >= 2.5);",
    Effect.WAITS,
)
def wait_until(
    simulator: Simulator, place: Span, condition: Callable[[], bool], timeout: float = -1.0
) -> Watch:
    patience = int(finite(timeout, "a timeout", 1))
    if patience < -1:
        hint = "For no timeout, leave it out or write -1."
        raise Fault("E503", f"a timeout cannot be {show(timeout)}", hint, 1)
    deadline = None if patience == -1 else simulator.now + patience
    return Watch(condition, place, simulator.now, deadline)
