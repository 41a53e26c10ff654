"""What running code can ask about the samples. The engine answers, since that reads the disk."""

from typing import Protocol


class Shelf(Protocol):
    def length(self, name: str) -> float | None:
        """Return the milliseconds of a recording or a built-in sound, or None for any other name.

        Raise a `Fault` if the recording cannot be read.
        """

    def hint_for(self, name: str) -> str:
        """Return a hint for a name that has no length."""

    def single_note_for(self, name: str) -> str | None:
        """If a name plays a built-in tune, return the name of that instrument's single note."""
