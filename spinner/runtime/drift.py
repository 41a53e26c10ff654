"""Notices a rhythm that runs ahead, because `wait` cuts off the parts of milliseconds."""

from spinner.timeline.commands import Pulse

_MOST_LOST = 10
_TIMES_KEPT = 32


def after_uneven_wait(pulse: Pulse, duration: float) -> tuple[Pulse, tuple[str, str] | None]:
    """Return the new pulse, and perhaps a warning with its hint.

    Only a time that comes again makes a rhythm. Random times lose as much, and nobody minds.
    """
    tempo, carry, lost, times = pulse
    seen, fraction = times.count(duration), max(duration, 0.0) % 1
    if seen < 2:
        times = (*times[1 - _TIMES_KEPT :], duration)
    if seen:  # With its second coming, its first counts too.
        lost += 2 * fraction if seen == 1 else fraction
    if lost <= _MOST_LOST:
        return Pulse(tempo, carry, lost, times), None
    asked = f"{duration:.6g}" if "." in f"{duration:.6g}" else repr(duration)
    cut = f"this waits {int(duration)} ms and not {asked}"
    message = f"{cut}, so its branch is {lost:.0f} ms early by now"
    hint = "`waitBeats` keeps time, as in `setTempo(133); waitBeats(0.5);`."
    return Pulse(tempo, carry, 0.0, times), (message, hint)
