"""The one table of magics. Importing each topic's module fills it."""

from spinner.magics import (
    arranging,
    exporting,
    help,
    hosting,
    interacting,
    listings,
    plotting,
    samples,
    settings,
    staging,
    tracing,
    variables,
)
from spinner.magics.table import MAGICS

__all__ = [
    "MAGICS",
    "arranging",
    "exporting",
    "help",
    "hosting",
    "interacting",
    "listings",
    "plotting",
    "samples",
    "settings",
    "staging",
    "tracing",
    "variables",
]
