"""Built-ins that play a disc's sample as notes. They rest on the model in docs/spinscript.md."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from math import inf

from spinner.base.source import Span, shorten
from spinner.runtime.builtins.table import Effect, builtin
from spinner.runtime.note_words import read_tune
from spinner.runtime.requests import Routine
from spinner.runtime.simulator import Simulator
from spinner.runtime.values import Disc, DiscReference, Fault, checked_beats, show
from spinner.timeline.commands import READFILE

#: Far beyond hearing, but the speed is still an ordinary number.
_FARTHEST_PITCH = 1200


@builtin(
    "double sampleLength(text name)",
    "Gives the milliseconds that a recording or a built-in sound lasts.",
    'print(sampleLength("kick"));',
    library=True,
)
def sample_length(simulator: Simulator, name: str) -> float:
    length = simulator.shelf.length(name)
    if length is None:
        message = f'there is no recording or built-in sound "{shorten(name)}"'
        raise Fault("E601", message, simulator.shelf.hint_for(name), 0)
    return length


@builtin(
    "void playNote(disc disc, double pitch, number beats)",
    "Strikes a disc's sample from its start, `pitch` semitones higher, and waits for so many "
    "beats. The disc stops then, or when the sample is over. A pitch of null is a rest.",
    'setFile(1, "harpC4"); playNote(1, 7, 1);',
    Effect.WAITS,
    library=True,
)
def play_note(
    simulator: Simulator, place: Span, disc: Disc, pitch: float | DiscReference | None, beats: float
) -> Routine:
    if isinstance(pitch, DiscReference):
        raise Fault("E101", f"`{show(pitch)}` only names discs, and is no pitch", argument=1)
    if pitch is not None and not abs(pitch) <= _FARTHEST_PITCH:
        message = f"a pitch must be from -{_FARTHEST_PITCH} to {_FARTHEST_PITCH}, not {show(pitch)}"
        raise Fault("E503", message, "It counts semitones, and 12 are an octave.", 1)
    _, discs = simulator.chosen_discs(disc)
    end = simulator.wait_beats(place, beats)
    if pitch is None:
        _silence(simulator, place, discs)
    else:
        yield from _sound(simulator, place, discs, 2.0 ** (pitch / 12.0), end)
    yield end


@builtin(
    "void playNotes(disc disc, tune notes, number beats)",
    "Plays a note of so many beats for each word. A word is a pitch such as C, F# or Eb5, where "
    "C4 is the sample as recorded, or x (the same as C4), or ~ (a rest). With :2 after it, it "
    "lasts twice as long.",
    'setFile(1, "harpC4"); playNotes(1, "E F# ~ B:2", 0.5);',
    Effect.WAITS,
    library=True,
)
def play_notes(simulator: Simulator, place: Span, disc: Disc, tune: str, beats: float) -> Routine:
    simulator.chosen_discs(disc)  # These two are checked even if the tune is empty.
    checked_beats(beats)
    for pitch, length in read_tune(tune):
        yield from play_note(simulator, place, disc, pitch, beats * length)


def _sound(
    simulator: Simulator, place: Span, discs: Sequence[int], rate: float, end: int
) -> Routine:
    """Strike the discs, and stop each in time, unless a later note has taken it over."""
    note, sounding = object(), simulator.sounding
    stops = {}
    for disc in discs:
        _strike(simulator, place, disc, rate)
        sounding[disc] = note
        # Rounding down keeps the needle out of the second lap.
        stops[disc] = simulator.now + int(min(_lap(simulator, disc) / rate, end - simulator.now))
    try:
        for time, due in groupby(sorted(discs, key=stops.__getitem__), stops.__getitem__):
            yield time
            _silence(simulator, place, _release(sounding, due, note))
    finally:  # `any` may drop the note.
        _release(sounding, discs, note)


def _strike(simulator: Simulator, place: Span, disc: int, rate: float) -> None:
    spinmult = _setting(simulator, disc, "spinmult", unset=1.0)
    if not spinmult:
        message = f"disc {disc} cannot play a note, because its spinmult is 0"
        raise Fault("E503", message, f"Give it another first, as in `setSpinMult({disc}, 1);`.")
    _warn_of_a_tune(simulator, place, disc, is_pitched=rate != 1)
    start = _setting(simulator, disc, "sampstart", unset=0.0)
    for value in 0.0 if start else 1.0, start:  # A loop that has changed starts afresh.
        simulator.record(place, disc, "sampstart", value)
    simulator.set_speed(place, float(disc), rate / spinmult)


def _release(sounding: dict[int, object], discs: Iterable[int], note: object) -> list[int]:
    """Let go of those discs that still play this note, and return them."""
    own = [disc for disc in discs if sounding.get(disc) is note]
    for disc in own:
        del sounding[disc]
    return own


def _silence(simulator: Simulator, place: Span, discs: Iterable[int]) -> None:
    """Stop the discs, except those that play another branch's note."""
    now = simulator.now
    for disc in discs:
        motion = simulator.motions[disc]
        if disc not in simulator.sounding and (motion.speed(now) or motion.is_under_way(now)):
            simulator.set_speed(place, float(disc), 0.0)


def _lap(simulator: Simulator, disc: int) -> float:
    """Return the milliseconds of sound in a disc's loop. It cannot pass its sample's end."""
    length = _setting(simulator, disc, "len", unset=0.0)
    lap = length if length > 0 else inf
    name = simulator.settings.get((disc, READFILE))
    if isinstance(name, str) and (whole := simulator.shelf.length(name)):
        start = max(_setting(simulator, disc, "sampstart", unset=0.0), 0.0)
        return min(lap, whole - start % whole)
    return lap


def _setting(simulator: Simulator, disc: int, verb: str, unset: float) -> float:
    return float(simulator.settings.get((disc, verb), unset))


def _warn_of_a_tune(simulator: Simulator, place: Span, disc: int, is_pitched: bool) -> None:
    name = simulator.settings.get((disc, READFILE))
    if name is None:
        message = f"disc {disc} has no sample yet, so each note plays a piece of a whole tune"
        hint = f'Choose a single note first, as in `setFile({disc}, "harpC4");`.'
        simulator.warn_once_per_line(place, message, hint)
    elif single := simulator.shelf.single_note_for(str(name)):
        message = f'"{name}" is a whole tune, so each note plays a piece of that'
        simulator.warn_once_per_line(place, message, f'A single note of it is "{single}".')
    elif is_pitched and _lap(simulator, disc) == inf:
        message = f'there is no recording "{name}" here, so its notes play pieces of a stand-in'
        hint = 'Put the recording beside this file, or choose a built-in note such as "harpC4".'
        simulator.warn_once_per_line(place, message, hint)
