"""The names and lengths of the built-in sounds. The editor and a run ask without NumPy."""

#: A missing sample with one of these words in its name gets a tune on that instrument.
INSTRUMENT_WORDS = {
    "harp": ("harp", "guitar", "pluck", "piano", "lute", "koto"),
    "bell": ("bell", "chime", "gong", "glass", "glock"),
    "marimba": ("marimba", "wood", "xylo", "kalimba"),
    "organ": ("organ", "pad", "drone", "choir", "voice", "string", "cello"),
    "beep": ("beep", "blip", "tick", "click"),
    "drum": ("drum", "beat", "kick", "perc", "tom", "pulse"),
    "breeze": ("wind", "rain", "noise", "sea", "wave", "breath"),
}
TUNE_MILLISECONDS = 2000

#: The sounds of a single stroke, with their milliseconds.
STROKES = {
    "harpC4": 2000,
    "bellC4": 2000,
    "marimbaC4": 1000,
    "organC4": 2000,
    "beepC4": 500,
    "kick": 500,
    "snare": 500,
    "hihat": 250,
    "clap": 500,
}
#: One of these words chooses a stroke, if the name has none of the words above.
STROKE_WORDS = {"snare": ("snare",), "hihat": ("hihat", "hi-hat", "hi_hat"), "clap": ("clap",)}

_LENGTHS = {words[0]: TUNE_MILLISECONDS for words in INSTRUMENT_WORDS.values()} | STROKES
_BY_SMALL_LETTERS = {name.lower(): name for name in _LENGTHS}

#: As `setFile` takes them. Any other name without a file gets a stand-in.
BUILT_IN_NAMES = tuple(_LENGTHS)


def built_in(name: str) -> str | None:
    """Return the built-in sound that a name means. As with files, capitals do not matter."""
    return _BY_SMALL_LETTERS.get(name.lower())


def built_in_length(name: str) -> float | None:
    return float(_LENGTHS[known]) if (known := built_in(name)) else None


def single_note_for(name: str) -> str | None:
    return built_in(f"{name}C4")
