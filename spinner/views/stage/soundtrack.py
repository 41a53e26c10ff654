"""What the stage's synthesiser needs besides the motion: settings, loops and samples."""

from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from spinner.timeline.sampling import Floats, Indices, Setting, Sound
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Window
from spinner.views.sound import RATE, TICK, effects, groove, mixer, voice
from spinner.views.sound.misfits import note_misfits
from spinner.views.sound.samples import Sample, Samples
from spinner.views.stage import recordings
from spinner.views.stage.motion import DiscMotion
from spinner.views.stage.recordings import CHUNK_FRAMES, Chunk, Recording, describe_recordings
from spinner.views.stage.tables import holding, setting_table, shortened, steps

_MODEL = {
    "rate": RATE,
    "tick": TICK,
    "margin": voice.MARGIN,
    "quietRate": voice.QUIET_RATE,
    "restingRate": voice.RESTING_RATE,
    "lapSlackSeconds": voice.LAP_SLACK_SECONDS,
    "shortestLapSeconds": voice.SHORTEST_LAP_SECONDS,
    "loudestGain": voice.LOUDEST_GAIN,
    "subHertz": effects.SUB_HERTZ,
    "ceiling": effects.CEILING,
    "limiterReach": effects.LIMITER_REACH,
    "chunkFrames": CHUNK_FRAMES,
    "overlapFrames": recordings.OVERLAP_FRAMES,
}
#: The mix's settings: the script's name for each, its target and verb, and its value while unset.
_MIX_SETTINGS = (
    ("master", "master", "gain", 1.0),
    ("reverbSend", "reverb", "send", 0.0),
    ("reverbReturn", "reverb", "return", 1.0),
    ("subSend", "sub", "send", 0.0),
    ("subReturn", "sub", "return", 1.0),
)
#: Fades and filters read a little beyond the needle's way.
_SPARE_SECONDS = 0.1
_GRID_POINTS = 1000


class _Cut(NamedTuple):
    """The frames of a sample that a loop plays, how many fade at its ends, and their mean."""

    recording: int
    first: int
    size: int
    fade: int
    mean: float


class Soundtrack:
    """Gathers the sound of the discs one by one, and then the samples that they play."""

    def __init__(self, timeline: Timeline, window: Window, context: RenderContext) -> None:
        self._timeline = timeline
        self._window = window
        self._context = context
        self._library = Samples(context)
        self._recordings: list[Recording] = []
        self._recording_numbers: dict[str | int, int] = {}
        self._cuts: dict[voice.SampleLoop, _Cut] = {}
        self._first_played: dict[Chunk, int] = {}
        #: Whether every change of a setting has fitted so far.
        self.is_exact = True

    def describe_voice(self, disc: int, motion: DiscMotion, room: int) -> dict[str, Any]:
        gain = Setting(self._timeline.changes(disc, "gain"), unset=1.0)
        loop_starts, loops = voice.loops_of(self._timeline, disc)
        starts = np.array(loop_starts)
        origins = motion.needle(np.maximum(starts, 0))

        def columns(rows: Indices) -> dict[str, object]:
            cuts: dict[_Cut, int] = {}
            values = [cuts.setdefault(self._cut(loops[row]), len(cuts)) for row in rows]
            return {"values": values, "origins": shortened(origins[rows]), "cuts": list(cuts)}

        table, rows = steps(starts, self._window, room // 2, columns)
        self.is_exact &= len(rows) == len(holding(starts, self._window))
        cuts = [self._cut(loops[row]) for row in rows]
        self._mark_played(motion, gain, starts[rows], origins[rows], cuts)
        return {
            "gain": self._setting(gain, room // 2),
            "loops": table,
            "ears": mixer.placement(disc, self._timeline.disc_count).ravel().tolist(),
        }

    def describe_mix(self, setting_room: int, sample_room: int) -> dict[str, Any]:
        """Call this last, when it is known what the voices play."""
        note_misfits(self._timeline, self._window, self._library, self._context.note)
        mix: dict[str, Any] = {"model": _MODEL, "reverb": []}
        for name, target, verb, unset in _MIX_SETTINGS:
            setting = Setting(self._timeline.changes(target, verb), unset)
            mix[name] = self._setting(setting, setting_room)
        if any(mix["reverbSend"]["values"]):
            for ear in _reverb_response():
                mix["reverb"].append(len(self._recordings))
                self._first_played[Chunk(len(self._recordings), 0)] = -1
                self._recordings.append(Recording(len(ear), RATE, partial(Sample, ear, RATE)))
        played = self._first_played
        mix["recordings"] = describe_recordings(
            self._recordings, played, sample_room, self._context
        )
        return mix

    def _setting(self, setting: Setting, room: int) -> dict[str, object]:
        table, is_exact = setting_table(setting, self._window, room)
        self.is_exact &= is_exact
        return table

    def _cut(self, loop: voice.SampleLoop) -> _Cut:
        if loop not in self._cuts:
            load = partial(self._library.get, loop.sample)
            sample = load()
            number = self._recording_numbers.setdefault(loop.sample, len(self._recordings))
            if number == len(self._recordings):
                self._recordings.append(Recording(len(sample.values), sample.rate, load))
            self._cuts[loop] = _cut_of(sample, number, loop)
        return self._cuts[loop]

    def _mark_played(
        self, motion: DiscMotion, gain: Setting, starts: Floats, origins: Floats, cuts: list[_Cut]
    ) -> None:
        """Follow the needle in legs, along each of which it moves one way in one loop."""
        _, start, end = self._window
        grid = np.linspace(start, end, _GRID_POINTS)
        times = np.concatenate([motion.corners(), gain.starts, starts, grid])
        times = np.unique(np.clip(times, start, end))
        needle = motion.needle(times)
        legs = np.flatnonzero((np.diff(needle) != 0) & (gain.at(times[:-1]) != 0))
        loops = np.searchsorted(starts, times[legs], side="right") - 1
        sample, first, size = np.array([cut[:3] for cut in cuts])[loops].T
        rates = np.array([each.rate for each in self._recordings])[sample]
        lowest = np.minimum(needle[legs], needle[legs + 1]) - origins[loops] - _SPARE_SECONDS
        low = lowest * rates % size
        high = low + (np.abs(np.diff(needle))[legs] + 2 * _SPARE_SECONDS) * rates
        # A leg that passes the loop's end goes on from its start.
        for begin, finish in (low, high), (0 * low, high - size):
            edges = [first + np.minimum(edge, size - 1) for edge in (begin, finish)]
            rows = np.column_stack([sample, *(edge // CHUNK_FRAMES for edge in edges)])
            self._mark_chunks(rows[finish >= 0].astype(int), times[legs][finish >= 0])

    def _mark_chunks(self, rows: Indices, times: Floats) -> None:
        """Take rows of a sample with its first and last chunk, and the time of each row."""
        earliest = dict(zip(map(tuple, rows[::-1].tolist()), times[::-1].tolist(), strict=True))
        for (sample, first, last), time in earliest.items():
            for chunk in (Chunk(sample, number) for number in range(first, last + 1)):
                self._first_played[chunk] = int(min(time, self._first_played.get(chunk, time)))


def _cut_of(sample: Sample, number: int, loop: voice.SampleLoop) -> _Cut:
    first, values = groove.cut_out(sample, loop.start, loop.length)
    fade = groove.seam_width(values, sample.rate)
    mean = float(values[:CHUNK_FRAMES].mean())
    return _Cut(number, first, len(values), fade, *shortened([mean], 3))


@cache
def _reverb_response() -> Sound:
    return effects.reverb_response().astype(np.float32)
