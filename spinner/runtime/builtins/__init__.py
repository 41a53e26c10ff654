"""The one table of built-in functions. Importing each topic's module fills it."""

from spinner.runtime.builtins import mathematics, motion, notes, routines, sound, text, timing
from spinner.runtime.builtins.table import BUILTINS, TAKE_NUMBERS, Builtin, Effect, Kind, Parameter

__all__ = [
    "BUILTINS",
    "TAKE_NUMBERS",
    "Builtin",
    "Effect",
    "Kind",
    "Parameter",
    "mathematics",
    "motion",
    "notes",
    "routines",
    "sound",
    "text",
    "timing",
]
