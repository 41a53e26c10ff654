"""The motion in words: a picture's alt text, what a terminal shows, and what nbval compares."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from spinner.base.diagnostics import count_of
from spinner.base.units import format_time, rounded
from spinner.timeline.curves import Curves
from spinner.timeline.motion import Motion, Ramp, Seek, Track
from spinner.timeline.timeline import Timeline
from spinner.views.options import Window

_MOST_SENTENCES = 6
_MOST_CLAUSES = 3
#: Of a disc with more commands than this, only the sum is told, without a look at each.
_MOST_MOTIONS = 8
_MOST_RANGES = 4


class _Clause(NamedTuple):
    #: In the plural. The singular adds an s.
    verb: str
    rest: str
    #: When it begins, if that is not right after the clause before.
    after_pause: int | None = None


def with_motion(title: str, timeline: Timeline, window: Window) -> str:
    """Return a title and a few sentences. Discs that do the same share one."""
    alike: dict[tuple[_Clause, ...], list[int]] = {}
    for disc in window.discs:
        alike.setdefault(_clauses(timeline.tracks[disc], window), []).append(disc)
    still = alike.pop((), [])
    sentences = [_sentence(*each) for each in list(alike.items())[:_MOST_SENTENCES]]
    if others := sorted(disc for discs in list(alike.values())[_MOST_SENTENCES:] for disc in discs):
        sentences.append(_sentence([_Clause("move", " too")], others))
    if still:
        sentences.append(f"{_subject(still)} {'do' if still[1:] else 'does'} not move.")
    return " ".join([f"{title}: {window.description}.", *sentences])


def gains_in_words(timeline: Timeline, window: Window) -> list[str]:
    """Return a sentence for each of the first few discs whose gain is set in the window."""
    sentences: list[str] = []
    for disc in window.discs:
        changes = [
            x for x in timeline.changes(disc, "gain") if window.start <= x.time <= window.end
        ]
        if changes:
            first, last = (_brief(float(each.value)) for each in (changes[0], changes[-1]))
            how = f"goes from {first} to {last} in {count_of(len(changes) - 1, 'step')}"
            sentences.append(f"Disc {disc}'s gain {how if changes[1:] else f'is set to {last}'}.")
        if len(sentences) == _MOST_SENTENCES:
            break
    return sentences


def values_in_words(text: str, curves: Curves) -> list[str]:
    """Return a sentence for each of the first few curves of a variable or an expression."""
    sentences = []
    for label, points in list(curves.series.items())[:_MOST_SENTENCES]:
        values = [value for _, value in points if not math.isnan(value)]
        first, last, low, high = map(_value, (values[0], values[-1], min(values), max(values)))
        course = f"is {low}" if low == high else f"starts at {first} and ends at {last}"
        if {low, high} != {first, last}:
            course += f", with values from {low} to {high}"
        subject = label if "[" in label else " in ".join(filter(None, [text, label]))
        sentences.append(f"{subject} {course}.")
    return sentences or [f"{text} has no value."]


def _value(value: float) -> str:
    return str(value).lower() if isinstance(value, bool) else _brief(value)


def _sentence(clauses: Sequence[_Clause], discs: list[int]) -> str:
    ending = "" if discs[1:] else "s"
    subject = _subject(discs)
    parts: list[str] = []
    for verb, rest, time in clauses:
        when = "" if time is None else f"at {format_time(time)}"
        if parts:
            parts.append(" ".join(filter(None, ["then", when, f"{verb}{ending}{rest}"])))
        else:
            opening = f"{when.capitalize()}, {subject.lower()}" if when else subject
            parts.append(f"{opening} {verb}{ending}{rest}")
    return ", ".join(parts) + "."


def _subject(discs: list[int]) -> str:
    names: list[str] = []
    for _, group in groupby(enumerate(discs), key=lambda each: each[1] - each[0]):
        run = [str(disc) for _, disc in group]
        names += [f"{run[0]} to {run[-1]}"] if run[2:] else run
    if len(names) > _MOST_RANGES:
        return f"Disc {discs[0]} and {len(discs) - 1:,} others"
    *others, last = names
    listed = f"{', '.join(others)} and {last}" if others else last
    return f"{'Discs' if discs[1:] else 'Disc'} {listed}"


def _clauses(track: Track, window: Window) -> tuple[_Clause, ...]:
    every = track.between(window.start, window.end)
    motions = [every[0], *(new for old, new in pairwise(every) if not _goes_on(old, new))]
    if len(motions) <= _MOST_MOTIONS:
        clauses = tuple(_one_by_one(track, motions, window))
        if len(clauses) <= _MOST_CLAUSES:
            return clauses or _about_to_move(track, window.end)
    return _in_sum(motions, window)


def _about_to_move(track: Track, time: int) -> tuple[_Clause, ...]:
    """Return the clause for a disc that is set in motion in the window's last instant, if it is."""
    motion = track.motion_at(time)
    if motion.start < time or motion.position(time + 1) == motion.position(time):
        return ()
    goal = _brief(motion.target)
    if isinstance(motion, Seek):
        return (_Clause("start", f" to turn to {goal}", time),)
    return (_Clause("start", f" to spin at {goal} rev/s", time),)


def _goes_on(old: Motion, new: Motion) -> bool:
    """Say whether a command only asks for the steady speed that the disc has anyway."""
    if type(new) is not Ramp or new.initial_speed != new.target or old.is_under_way(new.start):
        return False
    return (new.origin, new.target) == (old.position(new.start), old.speed(new.start))


def _one_by_one(track: Track, motions: list[Motion], window: Window) -> Iterator[_Clause]:
    ends = [*(motion.start for motion in motions[1:]), window.end]
    before = track.motion_at(motions[0].start - 1) if motions[0].start else None
    told_until: float = window.start
    for motion, end in zip(motions, ends, strict=True):
        start = max(motion.start, window.start)
        deeds = [*(_change_at(motion, before) if motion.start == start else ())]
        deeds += _course_of(motion, start, end)
        if len(deeds) > 1:  # What follows a stop says more than the stop.
            deeds = [each for each in deeds if each[0] != "stop"]
        for verb, rest, until in deeds:
            yield _Clause(verb, rest, start if start > told_until else None)
            told_until = until
        before = motion


def _change_at(motion: Motion, before: Motion | None) -> Iterator[tuple[str, str, float]]:
    """Yield a verb, its other words and its end for what happens in the motion's first instant."""
    time = motion.start
    position = _brief(motion.position(time))
    if position != _brief(before.position(time) if before else 0):
        yield "jump", f" to {position}", time
    elif before and _brief(before.speed(time)) != "0" and _brief(motion.speed(time)) == "0":
        yield "stop", f" at {position}", time


def _course_of(motion: Motion, start: int, end: int) -> Iterator[tuple[str, str, float]]:
    """Yield the same for what a motion does between two times."""
    if start >= end:
        return
    stop = max(start, min(end, motion.start + motion.duration))
    duration = f" in {format_time(round(stop - start))}"
    measure = motion.position if isinstance(motion, Seek) else motion.speed
    first, last = _brief(measure(start)), _brief(measure(stop))
    if isinstance(motion, Seek):
        if first != last:
            yield "turn", f" from {first} to {last}{duration}", stop
    elif first == last:
        if last != "0":
            yield "spin", f" at {last} rev/s", start
    elif last == "0":
        yield "slow", f" to a stop{duration}", stop
    elif float(first) * float(last) < 0:
        yield "reverse", f" to {last} rev/s{duration}", stop
    elif abs(float(last)) > abs(float(first)):
        yield "speed", f" up to {last} rev/s{duration}", stop
    else:
        yield "slow", f" down to {last} rev/s{duration}", stop


def _in_sum(motions: list[Motion], window: Window) -> tuple[_Clause, ...]:
    first, last = motions[0].position(window.start), motions[-1].position(window.end)
    reached = [first, last, *(motion.origin for motion in motions[1:])]
    for motion, following in pairwise([*motions, None]):
        if type(motion) is Ramp and motion.initial_speed * motion.target < 0:
            share = motion.initial_speed / (motion.initial_speed - motion.target)
            turn = motion.start + motion.duration * share
            if window.start < turn < (following.start if following else window.end):
                reached.append(motion.position(turn))
    low, high = _brief(min(reached)), _brief(max(reached))
    if low == high:
        return ()
    count = sum(window.start <= motion.start < window.end for motion in motions if motion.command)
    return (
        _Clause("make", f" {count:,} moves between {low} and {high}"),
        _Clause("end", f" at {_brief(last)}"),
    )


def _brief(number: float) -> str:
    """Give three decimals, or three digits of a small number, such as a clock's speed."""
    is_small = 1e-7 < abs(number) < 0.1
    return rounded(number, 2 - math.floor(math.log10(abs(number))) if is_small else 3)
