"""The sound of a scene, rendered with NumPy in blocks."""

RATE = 44_100
#: Motion and levels are computed once per tick of this many samples, and interpolated between.
TICK = 32
TICK_MILLISECONDS = TICK * 1000 / RATE
REVERB_SECONDS = 2.0
