"""Tells of a loop that does not fit into its sample, and so sounds otherwise than it was set."""

from collections.abc import Callable
from functools import cache
from math import inf

from spinner.timeline.slide import SlidMotion
from spinner.timeline.timeline import Timeline
from spinner.views.options import Window
from spinner.views.sound.samples import Samples
from spinner.views.sound.voice import SampleLoop, loops_of


def note_misfits(
    timeline: Timeline, window: Window, samples: Samples, note: Callable[[str], None]
) -> None:
    """Give one note for each sample. Only a loop that is heard in the window counts."""
    length_of = cache(samples.length)
    noted: set[str | int] = set()
    for disc in window.discs:
        turning = None
        starts, loops = loops_of(timeline, disc)
        for since, until, loop in zip(starts, [*starts[1:], inf], loops, strict=True):
            first, last = max(since, window.start), min(until, window.end) - 1
            if first > last or not (loop.start or loop.length) or loop.sample in noted:
                continue
            whole = length_of(loop.sample)
            if whole and (misfit := _misfit(loop, whole)):
                turning = turning or SlidMotion(timeline, disc)
                if not turning.rests(first, last):
                    noted.add(loop.sample)
                    name = f'"{loop.sample}"' if isinstance(loop.sample, str) else "its sound"
                    note(f"Disc {disc}: {name} lasts {_ms(whole)}, so {misfit}.")


def _misfit(loop: SampleLoop, whole: float) -> str:
    _, start, length = loop
    if not 0 <= start < whole:
        return f"the sample start of {_ms(start)} counts as {_ms(max(start, 0) % whole)}"
    if length < 0 or start + length >= whole + 1:  # A length may have been rounded up.
        return f"the loop is {_ms(whole - start)} long, and not {_ms(length)}"
    return ""


def _ms(time: float) -> str:
    return f"{round(time, 1):.10g} ms"
