"""SprIL, the instructions of the Sprockell, and the sizes of the machine."""

from enum import Enum
from typing import NamedTuple

LOCAL_WORDS = 32
SHARED_WORDS = 8
MOST_CORES = 256

REGISTERS = ("reg0", "regSprID", "regA", "regB", "regC", "regD", "regE", "regF", "regSP", "regPC")
ZERO, CORE_NUMBER, A, B, C, D, E, F, SP, PC = range(len(REGISTERS))

OPERATORS = (
    *("Add", "Sub", "Mul", "Incr", "Decr"),
    *("Equal", "NEq", "Gt", "Lt", "GtE", "LtE"),
    *("And", "Or", "Xor", "LShift", "RShift"),
)


class Term(NamedTuple):
    """An instruction, or an address, target or operator in it, such as `Abs 3`."""

    name: str
    #: A register is its number. A text is as Haskell spells it, with its quotes.
    arguments: tuple["Term | int | str", ...]


def term(name: str, *arguments: Term | int | str) -> Term:
    return Term(name, arguments)


class TermKind(Enum):
    """What may stand at some place in a list."""

    INSTRUCTION = "an instruction"
    OPERATOR = "an operator"
    ADDRESS = "an address"
    TARGET = "a target"
    REGISTER = "a register"
    NUMBER = "a number"
    TEXT = "a text"


#: The terms of each kind, and the arguments that they take.
FORMS: dict[TermKind, dict[str, tuple[TermKind, ...]]] = {
    TermKind.INSTRUCTION: {
        "Compute": (TermKind.OPERATOR, TermKind.REGISTER, TermKind.REGISTER, TermKind.REGISTER),
        "Jump": (TermKind.TARGET,),
        "Branch": (TermKind.REGISTER, TermKind.TARGET),
        "Load": (TermKind.ADDRESS, TermKind.REGISTER),
        "Store": (TermKind.REGISTER, TermKind.ADDRESS),
        "Push": (TermKind.REGISTER,),
        "Pop": (TermKind.REGISTER,),
        "ReadInstr": (TermKind.ADDRESS,),
        "WriteInstr": (TermKind.REGISTER, TermKind.ADDRESS),
        "TestAndSet": (TermKind.ADDRESS,),
        "Receive": (TermKind.REGISTER,),
        "Nop": (),
        "Debug": (TermKind.TEXT,),
        "EndProg": (),
    },
    TermKind.OPERATOR: dict.fromkeys(OPERATORS, ()),
    TermKind.ADDRESS: {
        "ImmValue": (TermKind.NUMBER,),
        "DirAddr": (TermKind.NUMBER,),
        "IndAddr": (TermKind.REGISTER,),
    },
    TermKind.TARGET: {
        "Abs": (TermKind.NUMBER,),
        "Rel": (TermKind.NUMBER,),
        "Ind": (TermKind.REGISTER,),
    },
}
ARGUMENTS = {name: kinds for forms in FORMS.values() for name, kinds in forms.items()}

NUMBER_IO = 65536
CHAR_IO = 65537
NAMED_ADDRESSES = {"numberIO": term("DirAddr", NUMBER_IO), "charIO": term("DirAddr", CHAR_IO)}

#: A whole number without a sign, as Haskell writes it.
NATURAL = r"0[xX][0-9a-fA-F]+|0[oO][0-7]+|[0-9]+"


def wrap(number: int) -> int:
    """Wrap a number round to a signed 64-bit word."""
    return (number + 2**63) % 2**64 - 2**63


def word_of(natural: str) -> int:
    """Return the word for a text that matches `NATURAL`, however long it is."""
    base = {"0x": 16, "0o": 8}.get(natural[:2].lower(), 10)
    digits = natural if base == 10 else natural[2:]
    return wrap(int(digits[-64:], base))  # The digits before those add multiples of 2^64.
