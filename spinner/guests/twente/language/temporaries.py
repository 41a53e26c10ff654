"""Where values wait while others are worked out: in registers, and then in local memory."""

from typing import NamedTuple

from spinner.base.diagnostics import error
from spinner.guests.twente.language.assembler import Assembler
from spinner.guests.twente.sprockell.instructions import LOCAL_WORDS, A, E, F, term

#: Holds a value for a few instructions, during which nothing else is worked out.
SCRATCH = F


class Kept(NamedTuple):
    register: int
    #: The local word that holds it instead, if the registers have run out.
    word: int | None = None


class Temporaries:
    """A stack. Its first four values stay in `regA` to `regD`, and the rest pass through `regE`."""

    def __init__(self, code: Assembler) -> None:
        #: The first local word that no variable has.
        self.free_word = 0
        self.depth = 0
        self._code = code

    @property
    def working(self) -> int:
        """The register in which the next value is worked out."""
        return min(A + self.depth, E)

    def keep(self, register: int) -> Kept:
        """Protect the value just worked out, until `depth` is set back."""
        if register != self.working:  # `reg0` and `regSprID` never change.
            return Kept(register)
        word = self.free_word + self.depth - (E - A)
        self.depth += 1
        if register != E:
            return Kept(register)
        if word >= LOCAL_WORDS:
            message = "this statement needs more local memory than the variables leave"
            hint = f"A thread has {LOCAL_WORDS} words. Split the statement, or use fewer variables."
            raise error("E506", message, self._code.span, hint)
        self._code.emit("Store", register, term("DirAddr", word))
        return Kept(register, word)

    def fetch(self, kept: Kept, spare: int = SCRATCH) -> int:
        """Return a register that holds the value. It is `spare` if the value was in memory."""
        if kept.word is None:
            return kept.register
        self._code.emit("Load", term("DirAddr", kept.word), spare)
        return spare
