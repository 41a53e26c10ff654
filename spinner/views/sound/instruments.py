"""The names of the synthesised instruments. The editor offers them without waiting for NumPy."""

#: A missing sample with one of these words in its name gets that instrument.
INSTRUMENT_WORDS = {
    "harp": ("harp", "guitar", "pluck", "piano", "lute", "koto"),
    "bell": ("bell", "chime", "gong", "glass", "glock"),
    "marimba": ("marimba", "wood", "xylo", "kalimba"),
    "organ": ("organ", "pad", "drone", "choir", "voice", "string", "cello"),
    "beep": ("beep", "blip", "tick", "click"),
    "drum": ("drum", "beat", "kick", "perc", "tom", "pulse"),
    "breeze": ("wind", "rain", "noise", "sea", "wave", "breath"),
}

#: One name for each instrument, as `setFile` takes it.
INSTRUMENT_NAMES = tuple(words[0] for words in INSTRUMENT_WORDS.values())
