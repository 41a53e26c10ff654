"""The simulated installation: the clock, the discs, and the commands given so far."""

from collections.abc import Sequence
from math import floor, inf, isfinite, prod
from typing import NamedTuple

from spinner.base import limits
from spinner.base.diagnostics import MOST_WARNINGS, WARNING, Diagnostic, count_of
from spinner.base.display.output import Output
from spinner.base.limits import Limits
from spinner.base.source import Span
from spinner.base.units import format_time
from spinner.runtime import values
from spinner.runtime.drift import after_uneven_wait
from spinner.runtime.history import MotionHistory
from spinner.runtime.replaced_moves import is_ordinary, replaced_move_warning
from spinner.runtime.shelf import Shelf
from spinner.runtime.values import ALL, MASTER, Array, Disc, Fault, show
from spinner.timeline.commands import (
    LINE,
    MOST_ACTIVITY,
    MOST_ACTIVITY_WITH_CALLS,
    SPEED,
    STOP_LINE,
    STOP_SPEED,
    Activity,
    Branch,
    BranchState,
    Command,
    Pulse,
    Target,
)
from spinner.timeline.motion import AT_REST, Motion, Ramp, Seek
from spinner.timeline.timeline import Timeline, cut_short_warning

_new_tuple = tuple.__new__  # Twice as fast as calling a NamedTuple class.


class Snapshot(NamedTuple):
    """The simulator at one moment. Of the append-only records it holds just the lengths."""

    now: int
    motions: dict[float, Motion]
    settings: dict[tuple[Target, str], float | str]
    random_state: int
    pulse: Pulse
    live_elements: int
    limits: Limits
    command_count: int
    activity_count: int


class Simulator:
    #: Each transaction brings its own.
    shelf: Shelf

    def __init__(self, initial_limits: Limits, records_activity: bool = True) -> None:
        self.now = 0
        #: By disc number. A dictionary lets the double 1.0 find disc 1 without a conversion.
        self.motions: dict[float, Motion] = {}
        self.settings: dict[tuple[Target, str], float | str] = {}
        #: By disc, a token for the note that it plays. No note outlasts its cell.
        self.sounding: dict[int, object] = {}
        self.random_state = 0
        #: That of the main branch, from one cell to the next.
        self.pulse = Pulse()
        self.live_elements = 0
        self.limits = initial_limits
        self.commands: list[Command] = []
        self.history = MotionHistory(self.commands)
        self.activity: list[Activity] = []
        self._most_activity = MOST_ACTIVITY if records_activity else 0
        self.branch = Branch()
        self.output = Output()
        self._warned: set[str] = set()
        self._replaced_places: set[Span] = set()

    def snapshot(self) -> Snapshot:
        return Snapshot(
            self.now,
            self.motions.copy(),
            self.settings.copy(),
            self.random_state,
            self.pulse,
            self.live_elements,
            self.limits,
            len(self.commands),
            len(self.activity),
        )

    def restore(self, snapshot: Snapshot) -> None:
        self.now = snapshot.now
        self.motions = snapshot.motions.copy()
        self.settings = snapshot.settings.copy()
        self.sounding.clear()
        self.random_state = snapshot.random_state
        self.pulse = snapshot.pulse
        self.live_elements = snapshot.live_elements
        self.limits = snapshot.limits
        self.history.forget_from(snapshot.command_count)
        del self.commands[snapshot.command_count :]
        del self.activity[snapshot.activity_count :]

    def timeline(self) -> Timeline:
        return Timeline(self.commands.copy(), len(self.motions), self.now, self.activity.copy())

    def closing_warnings(self) -> list[Diagnostic]:
        """Return what is worth a warning if the scene ends here."""
        seeks = {
            int(disc): motion
            for disc, motion in self.motions.items()
            if isinstance(motion, Seek) and motion.is_under_way(self.now)
        }
        return [cut_short_warning(seeks, self.now)] if seeks else []

    # Discs

    def create_discs(self, count: int) -> None:
        self.motions = dict.fromkeys(range(1, count + 1), AT_REST)

    def one_disc(self, disc: Disc) -> int:
        """Return the number of the single disc that a first argument names."""
        if isinstance(disc, float) and 1 <= disc < len(self.motions) + 1:
            return int(disc)
        if disc is None:
            raise Fault("E203", "this is null, but a disc is needed here", argument=0)
        if disc is MASTER:
            raise Fault("E501", "`master` has a gain and nothing else", "Name a disc.", 0)
        if not self.motions:
            hint = "Begin with `createDiscs(6);`."
            raise Fault("E501", "there are no discs yet", hint, 0)
        if disc is ALL:
            raise Fault("E501", "this asks about one disc, so `all` will not do", "Name a disc.", 0)
        if not isinstance(disc, float):
            raise TypeError(disc)  # A look-ahead's many values; it falls back to polling.
        hint = f"The scene has {count_of(len(self.motions), 'disc')}, numbered from 1."
        raise Fault("E501", f"there is no disc {show(disc)}", hint, 0)

    def chosen_discs(self, disc: Disc) -> tuple[Target, Sequence[int]]:
        """Return how the script names the chosen discs, and their numbers."""
        if type(disc) is float and disc in self.motions:
            number = int(disc)
        elif disc is ALL and self.motions:
            return "all", range(1, len(self.motions) + 1)
        else:
            number = self.one_disc(disc)
        return number, (number,)

    # Commands

    def seek(self, place: Span, disc: Disc, position: float, duration: float) -> None:
        target, numbers = self.chosen_discs(disc)
        now, motions = self.now, self.motions
        command = _new_tuple(Command, (now, target, LINE, position, duration, place, self.branch))
        for number in numbers:
            old = motions[number]
            if old.duration and old.start == now:
                self._warn_of_replacing(number, old, command)
            if not old.is_mid_seek(now):
                self.record(place, number, STOP_SPEED, 0.0)
            motions[number] = Seek(now, old.position(now), 0.0, position, duration, command)
        self._append(command)

    def set_speed(self, place: Span, disc: Disc, speed: float, duration: float = 0.0) -> None:
        if not 0.0 <= duration < inf:
            raise values.bad_time(duration, -1)
        if not isfinite(speed):
            raise values.not_finite(speed, "a speed", None)
        target, numbers = self.chosen_discs(disc)
        now, motions = self.now, self.motions
        command = _new_tuple(Command, (now, target, SPEED, speed, duration, place, self.branch))
        for number in numbers:
            old = motions[number]
            if old.duration and old.start == now:
                self._warn_of_replacing(number, old, command)
            origin = old.position(now)
            if type(old) is Seek and old.is_under_way(now):
                self.record(place, number, STOP_LINE, values.finite(origin, "its position", 0))
            motions[number] = Ramp(now, origin, old.speed(now), speed, duration, command)
        self._append(command)

    def set_on_discs(self, place: Span, disc: Disc, verb: str, value: float | str) -> None:
        target, numbers = self.chosen_discs(disc)
        for number in numbers:
            self.settings[number, verb] = value
        self.record(place, target, verb, value)

    def set_on_system(self, place: Span, target: str, verb: str, value: float) -> None:
        self.settings[target, verb] = value
        self.record(place, target, verb, value)

    def record(self, place: Span, target: Target, verb: str, value: float | str) -> None:
        self._append(_new_tuple(Command, (self.now, target, verb, value, 0.0, place, self.branch)))

    def _append(self, command: Command) -> None:
        if len(self.commands) >= self.limits.commands:
            raise limit_fault("commands", f"the limit of {self.limits.commands:,} script commands")
        self.commands.append(command)

    # Time

    def wait(self, place: Span, duration: float) -> int:
        """Return when the current branch goes on after a wait."""
        if not -1.0 < duration < inf:
            raise values.bad_time(duration, 0)
        whole = int(duration)
        if whole != duration:
            self._lose_fraction(place, duration)
        wake = self.now + whole
        if wake > self.limits.length:
            if not self.branch.may_be_dropped:
                raise self.too_long()
            wake = self.limits.length + 1  # The scheduler fails if the branch lasts that long.
        if self.branch.waiting_at is not place:
            self.record_activity("wait", place)
        return wake

    def wait_beats(self, place: Span, beats: float) -> int:
        """Do the same for beats, and carry the part of a millisecond over to the next ones."""
        tempo, carry, *rest = self.branch.pulse
        due = min(carry + values.checked_beats(beats) * 60_000 / tempo, 2 * limits.HIGHEST_SETTING)
        whole = floor(due + 0.5)
        self.branch.pulse = _new_tuple(Pulse, (tempo, due - whole, *rest))
        return self.wait(place, whole)

    def _lose_fraction(self, place: Span, duration: float) -> None:
        self.branch.pulse, warning = after_uneven_wait(self.branch.pulse, duration)
        if warning:
            self.warn_once_per_line(place, *warning)

    def too_long(self) -> Fault:
        length = format_time(self.limits.length)
        return limit_fault("length", f"the limit of {length} for the scene's length")

    def record_activity(self, state: BranchState, place: Span | None = None) -> None:
        """Record what the current branch does from now on."""
        branch, count = self.branch, len(self.activity)
        branch.waiting_at = place
        if count >= self._most_activity:
            return
        calls = branch.calls if count < MOST_ACTIVITY_WITH_CALLS else ()
        places = (*calls, place) if place else ()
        if state != "wait" or places != branch.last_places:
            branch.last_places = places
            self.activity.append(_new_tuple(Activity, (self.now, branch, state, places)))

    # Arrays

    def allocate(self, *sizes: float) -> Array:
        for size in sizes:
            if not size >= 1:
                raise Fault("E404", f"an array needs at least 1 element, not {show(size)}")
        whole_sizes = [int(min(size, limits.ARRAY_ELEMENTS + 1)) for size in sizes]
        count = prod(whole_sizes)
        if self.live_elements + count > limits.ARRAY_ELEMENTS:
            message = f"this passes the limit of {limits.ARRAY_ELEMENTS:,} array elements in all"
            raise Fault("E506", message)
        self.live_elements += count
        self.branch.elements += count
        return values.new_array(whole_sizes)

    def release(self, *arrays: Array) -> None:
        count = sum(map(values.count_elements, arrays))
        self.live_elements -= count
        self.branch.elements -= count

    # Warnings

    def send_to(self, output: Output) -> None:
        self.output = output
        self._warned.clear()
        self._replaced_places.clear()

    def warn_once_per_line(self, place: Span, message: str, hint: str) -> None:
        if place.where not in self._warned:
            self._warned.add(place.where)
            self.output.warn(Diagnostic(WARNING, message, place, hint))

    def _warn_of_replacing(self, disc: int, old: Motion, new: Command) -> None:
        lost, places = old.command, self._replaced_places
        assert lost
        if not (is_ordinary(lost, new) or lost.place in places or len(places) >= MOST_WARNINGS):
            places.add(lost.place)
            self.output.warn(replaced_move_warning(disc, lost, new))


def limit_fault(name: str, limit: str) -> Fault:
    """Return the error for an adjustable limit."""
    hint = f"Is there a loop that never ends? If not, {limits.how_to_raise(name)}"
    return Fault("E506", f"this passes {limit}", hint, needs=f"limit {name}")
