"""The options that choose a part of a scene. Magics and the command line share them."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from spinner.base import limits
from spinner.base.arguments import Option
from spinner.base.diagnostics import Diagnostic, count_of, did_you_mean, error
from spinner.base.units import format_time, parse_time
from spinner.timeline.timeline import Timeline

PANELS = ("position", "speed", "angle", "gain", "branches")


OPTIONS = {
    "--discs": Option("LIST", "only these discs, such as 1,3-5"),
    "--from": Option("TIME", "start here: 1500, 1.5s or 2:30"),
    "--to": Option("TIME", "end here; past the scene's end, the discs go on as they were"),
    "--mute": Option("", "leave the sound out of the stage or the video"),
    "--ring-out": Option("", "stop the discs at the end, and add 2 s for the reverb to die away"),
    "--step": Option("TIME", "the time between the rows of a table (default: 10 ms)"),
}


class Selection(NamedTuple):
    """What the user asked to see. None means that the view chooses."""

    discs: tuple[int, ...] | None = None
    start: int = 0
    end: int | None = None
    panels: tuple[str, ...] = ("position", "speed")
    is_muted: bool = False
    step: int = 10
    rings_out: bool = False

    def window(self, timeline: Timeline, usual_end: int | None = None) -> "Window":
        """Check the selection against a scene, and fill in what it leaves open."""
        for disc in self.discs or ():
            if disc > timeline.disc_count:
                hint = f"The scene has {count_of(timeline.disc_count, 'disc')}."
                raise error("E501", f"there is no disc {disc}", hint=hint)
        usual_end = timeline.end if usual_end is None else usual_end
        end = usual_end if self.end is None else self.end
        if self.start and self.start >= end:
            message = f"`--from` must be before the end, which is at {format_time(end)}"
            raise error("E503", message)
        if end > usual_end + limits.Limits().length:
            raise error("E506", "`--to` passes the limit of 24 hours beyond the scene's end")
        return Window(self.discs or timeline.discs, self.start, end)


class Window(NamedTuple):
    discs: Sequence[int]
    start: int
    end: int

    @property
    def length(self) -> int:
        return self.end - self.start

    @property
    def span(self) -> str:
        return f"{format_time(self.start)} to {format_time(self.end)}"

    @property
    def description(self) -> str:
        return f"{count_of(len(self.discs), 'disc')}, {self.span}"


class RenderContext(NamedTuple):
    """Where a view finds its samples, and whom it keeps informed."""

    folder: Path = Path()
    note: Callable[[str], None] = lambda text: None
    #: Gets the part of the work that is done, from 0 to 1.
    progress: Callable[[float], None] = lambda done: None
    warn: Callable[[Diagnostic], None] = lambda warning: None
    #: Whether the scene is a notebook's, which is empty until its cells have run.
    is_notebook: bool = False


def usual_end(timeline: Timeline) -> int:
    """Return where a plot ends: a little past the scene, if a disc moves or a branch waits on."""
    end = timeline.end
    finish = min(timeline.settled, end + max(60_000, 3 * end))
    spins_on = any(track.speed(timeline.settled) for track in timeline.tracks.values())
    goes_on = spins_on or timeline.is_deadlocked
    return (max(finish, end + max(end // 12, 500)) if goes_on else finish) or 1000


def select(panels: Sequence[str], options: Mapping[str, str]) -> Selection:
    """Return the selection for these words and options, as they were typed."""
    for panel in panels:
        if panel not in PANELS:
            hint = did_you_mean(panel, PANELS) or f"The plots are {', '.join(PANELS)}."
            raise error("E503", f"there is no plot `{panel}`", hint=hint)
    usual = Selection()
    selection = Selection(
        parse_discs(options["--discs"]) if "--discs" in options else None,
        parse_time(options.get("--from", "0")),
        parse_time(options["--to"]) if "--to" in options else None,
        tuple(dict.fromkeys(panels)) or usual.panels,
        "--mute" in options,
        parse_time(options["--step"]) if "--step" in options else usual.step,
        "--ring-out" in options,
    )
    if selection.end == 0 or selection.step == 0:
        raise error("E503", f"`{'--to' if selection.step else '--step'}` must be at least 1 ms")
    return selection


def parse_discs(text: str) -> tuple[int, ...] | None:
    if text == "all":
        return None
    discs: set[int] = set()
    for part in re.split(r"[,\s]+", text.strip(", ")):
        match = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", part)
        if not match or int(match[1]) > int(match[2] or match[1]):
            raise error("E503", f"`{text}` is not a list of discs", hint="Write it as `1,3-5`.")
        first, last = int(match[1]), int(match[2] or match[1])
        if first < 1 or last > limits.DISCS:
            raise error("E501", f"there is no disc {last if first else first}")
        discs.update(range(first, last + 1))
    return tuple(sorted(discs))
