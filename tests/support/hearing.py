"""Finds the notes in a sound, and makes the samples that tests strike."""

from pathlib import Path

import numpy as np
import soundfile

from spinner.views.export import export
from spinner.views.options import RenderContext, Selection
from support import timeline_of
from support.stage import RATE

MIDDLE_C = 261.63


def write_ping(name, milliseconds=200, hertz=1000):
    """A tone that starts at once and dies away, so that every lap is an onset."""
    times = np.arange(milliseconds * RATE // 1000) / RATE
    decay = np.exp(-5000 * times / milliseconds)
    soundfile.write(name, 0.8 * np.sin(2 * np.pi * hertz * times) * decay, RATE, "FLOAT")


def heard(source):
    """Return a program's .wav file, with both ears as one."""
    export(timeline_of(source), Path("heard.wav"), Selection(), RenderContext())
    return soundfile.read("heard.wav")[0].mean(axis=1)


def between(sound, start, end=None):
    return sound[round(start * RATE / 1000) : end and round(end * RATE / 1000)]


def onsets(sound):
    """Return the milliseconds at which the level leaps, however faint it is then."""
    edges = np.arange(len(sound) * 1000 // RATE) * RATE // 1000
    peaks = np.pad(np.maximum.reduceat(np.abs(sound), edges), (30, 0))
    before = np.lib.stride_tricks.sliding_window_view(peaks, 27).max(axis=1)[: len(edges)]
    leaps = np.flatnonzero(peaks[30:] > 2 * before + 0.003)
    return [int(time) for time in leaps[np.diff(leaps, prepend=-99) > 30]]
