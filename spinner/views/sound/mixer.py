"""Mixes the discs into stereo, block by block, so that memory does not grow with the length."""

import math
from collections.abc import Iterator

import numpy as np

from spinner.timeline.sampling import Setting, Sound
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Window
from spinner.views.sound import RATE, TICK, TICK_MILLISECONDS, effects
from spinner.views.sound.groove import Tables
from spinner.views.sound.misfits import note_misfits
from spinner.views.sound.samples import Samples
from spinner.views.sound.voice import MARGIN, Voice, per_sample, smoothed

#: With the reverb's tail, a block just fits a transform of 2¹⁸ samples.
_BLOCK_TICKS = 5400
_STEREO_WIDTH = 0.8
_EDGE_SAMPLES = 128
_TABLE_BYTES = 64_000_000


def sample_count(window: Window) -> int:
    return window.length * RATE // 1000


def render(timeline: Timeline, window: Window, context: RenderContext) -> Iterator[Sound]:
    """Yield the window's sound in blocks of the shape (samples, 2)."""
    total = sample_count(window)
    done = 0
    for block in effects.limited(_mix(timeline, window, context)):
        frames = block.reshape(2, -1).T[: total - done]
        if done == 0 or total - done - len(frames) < _EDGE_SAMPLES:
            places = np.arange(done, done + len(frames))
            from_edge = np.minimum(places, total - 1 - places)
            frames = frames * np.minimum(from_edge / _EDGE_SAMPLES, 1).astype(np.float32)[:, None]
        done += len(frames)
        yield np.ascontiguousarray(frames)
    context.progress(1)


def _mix(timeline: Timeline, window: Window, context: RenderContext) -> Iterator[Sound]:
    samples, tables = Samples(context), Tables(_TABLE_BYTES)
    with np.errstate(all="ignore"):  # Absurd speeds overflow, and are then silent.
        voices = {disc: Voice(timeline, disc, samples, tables) for disc in window.discs}
    _, start, end = window
    loops = (each for voice in voices.values() for each in voice.loops_between(start, end))
    for name in dict.fromkeys(loop.sample for loop in loops):
        if isinstance(name, str):
            samples.get(name)  # So that a bad file is reported before the long work.
    note_misfits(timeline, window, samples, context.note)
    master = Setting(timeline.changes("master", "gain"), unset=1.0)
    responses = {"reverb": effects.reverb_response, "sub": effects.sub_response}
    sends = [
        effects.Send(timeline, name, response(), _BLOCK_TICKS)
        for name, response in responses.items()
        if timeline.changes(name, "send")
    ]
    tick_count = math.ceil(sample_count(window) / TICK)
    for first in range(0, tick_count, _BLOCK_TICKS):
        ticks = min(_BLOCK_TICKS, tick_count - first)
        times = (
            window.start + np.arange(first - MARGIN, first + ticks + MARGIN + 1) * TICK_MILLISECONDS
        )
        mix = np.zeros((2, ticks, TICK), np.float32)
        for index, (disc, voice) in enumerate(voices.items()):
            context.progress((first + ticks * index / len(voices)) / tick_count)
            with np.errstate(all="ignore"):
                sound = voice.render(times)
            if sound is not None:
                mix += sound * placement(disc, timeline.disc_count)
        mono = mix.mean(axis=0)
        for send in sends:
            mix += send.process(mono, times)
        yield mix * per_sample(smoothed(master.at(times)))


def placement(disc: int, count: int) -> Sound:
    """Return the levels for the two ears: disc 1 on the left, and room for the others to join."""
    side = (disc - (count + 1) / 2) / max(count - 1, 1) * 2 * _STEREO_WIDTH
    angle = (side + 1) * math.pi / 4
    levels = np.array([math.cos(angle), math.sin(angle)]) / count**0.25
    return levels.astype(np.float32)[:, None, None]
