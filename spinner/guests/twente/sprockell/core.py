"""One core, and what each instruction does to it."""

import operator
from collections import deque
from collections.abc import Callable

from spinner.guests.twente.sprockell.console import CoreFault
from spinner.guests.twente.sprockell.instructions import (
    CORE_NUMBER,
    LOCAL_WORDS,
    PC,
    REGISTERS,
    SP,
    ZERO,
    Term,
    wrap,
)
from spinner.guests.twente.sprockell.listing import CoreActivity
from spinner.guests.twente.sprockell.memory import REQUEST_DELAY, Request


class Core:
    def __init__(
        self, number: int, actions: list["Action"], activities: dict[int, CoreActivity]
    ) -> None:
        self.number = number
        #: Its list, by address.
        self.actions, self.activities = actions, activities
        self.registers = [0] * len(REGISTERS)
        self.registers[CORE_NUMBER], self.registers[SP] = number, LOCAL_WORDS
        self.memory = [0] * LOCAL_WORDS
        self.activity = activities[0]
        #: For the `Receive` of this cycle.
        self.reply: int | None = None
        #: False while its instruction would change nothing, so that it can be passed over.
        self.is_awake = self.activity is not CoreActivity.ENDED

    @property
    def address(self) -> int:
        """The address of the instruction that the core executes next."""
        return self.registers[PC]

    def read(self, word: int) -> int:
        if not 0 <= word < LOCAL_WORDS:
            hint = f"Local memory has the words 0 to {LOCAL_WORDS - 1}."
            if word == self.registers[SP] == LOCAL_WORDS:
                hint += " The stack is empty."
            raise CoreFault(f"reads local word {word}, which does not exist", hint)
        return self.memory[word]

    def write(self, word: int, value: int) -> None:
        if 0 <= word < LOCAL_WORDS:
            self.memory[word] = value


#: Executes one instruction on a core in some cycle, and returns the address of the next.
Action = Callable[[Core, int], int]


def _shift_count(count: int) -> int:
    if count < 0:
        raise CoreFault(f"shifts by {count} bits", "A shift cannot be negative.")
    return min(count, 64)


_OPERATIONS: dict[str, Callable[[int, int], int]] = {
    "Add": operator.add,
    "Sub": operator.sub,
    "Mul": operator.mul,
    "Incr": lambda x, _: x + 1,
    "Decr": lambda x, _: x - 1,
    "Equal": lambda x, y: 1 if x == y else 0,
    "NEq": lambda x, y: 1 if x != y else 0,
    "Gt": lambda x, y: 1 if x > y else 0,
    "Lt": lambda x, y: 1 if x < y else 0,
    "GtE": lambda x, y: 1 if x >= y else 0,
    "LtE": lambda x, y: 1 if x <= y else 0,
    "And": operator.and_,
    "Or": operator.or_,
    "Xor": operator.xor,
    "LShift": lambda x, y: x << _shift_count(y),
    "RShift": lambda x, y: x >> _shift_count(y),
}


def has_result(instruction: Term) -> bool:
    """Say whether it sets a register. A result for `reg0` or `regPC` is dropped."""
    sets_one = instruction.name in ("Compute", "Load", "Pop", "Receive")
    return sets_one and instruction.arguments[-1] not in (ZERO, PC)


def action_for(instruction: Term, here: int, requests: deque[Request]) -> Action:
    """Decode an instruction once, so that running it again and again is quick."""
    onward, is_kept = here + 1, has_result(instruction)
    match instruction.name, *instruction.arguments:
        case "Compute", Term(name), int(x), int(y), int(result) if is_kept:
            return _compute(_OPERATIONS[name], x, y, result, onward)
        case "Jump", Term() as target:
            base, offset = _base_and_offset(target, here)
            return lambda core, _: core.registers[base] + offset
        case "Branch", int(condition), Term() as target:
            return _branch(condition, *_base_and_offset(target, here), onward)
        case "Load", Term("ImmValue", (int(value),)), int(result) if is_kept:
            return _set(value, result, onward)
        case "Load", Term() as address, int(result) if is_kept:
            return _load(*_base_and_offset(address, here), result, onward)
        case "Store", int(source), Term("DirAddr" | "IndAddr") as address:
            return _store(source, *_base_and_offset(address, here), onward)
        case "Push", int(source):
            return _push(source, onward)
        case "Pop", int(result):
            return _pop(result if is_kept else None, onward)
        case "ReadInstr" | "TestAndSet", Term("DirAddr" | "IndAddr") as address:
            return _request(instruction.name, ZERO, address, here, requests)
        case "WriteInstr", int(source), Term("DirAddr" | "IndAddr") as address:
            return _request(instruction.name, source, address, here, requests)
        case "Receive", int(result):
            return _receive(result if is_kept else None, here)
        case ("EndProg",):
            return lambda core, _: here
    return lambda core, _: onward


def _base_and_offset(place: Term, here: int) -> tuple[int, int]:
    """Return an address or a target as a register, and a number to add to its content."""
    (number,) = place.arguments
    assert isinstance(number, int)
    if place.name in ("IndAddr", "Ind"):
        return number, 0
    return ZERO, (wrap(here + number) if place.name == "Rel" else number)


def _compute(
    operate: Callable[[int, int], int], x: int, y: int, result: int, onward: int
) -> Action:
    def compute(core: Core, _: int) -> int:
        registers = core.registers
        value = operate(registers[x], registers[y])
        registers[result] = value if -(2**63) <= value < 2**63 else wrap(value)
        return onward

    return compute


def _branch(condition: int, base: int, offset: int, onward: int) -> Action:
    return lambda core, _: core.registers[base] + offset if core.registers[condition] else onward


def _set(value: int, result: int, onward: int) -> Action:
    def set_register(core: Core, _: int) -> int:
        core.registers[result] = value
        return onward

    return set_register


def _load(base: int, offset: int, result: int, onward: int) -> Action:
    def load(core: Core, _: int) -> int:
        core.registers[result] = core.read(core.registers[base] + offset)
        return onward

    return load


def _store(source: int, base: int, offset: int, onward: int) -> Action:
    def store(core: Core, _: int) -> int:
        core.write(core.registers[base] + offset, core.registers[source])
        return onward

    return store


def _push(source: int, onward: int) -> Action:
    def push(core: Core, _: int) -> int:
        top = wrap(core.registers[SP] - 1)
        core.write(top, core.registers[source])
        core.registers[SP] = top
        return onward

    return push


def _pop(result: int | None, onward: int) -> Action:
    def pop(core: Core, _: int) -> int:
        top = core.registers[SP]
        value = 0 if result is None else core.read(top)
        core.registers[SP] = wrap(top + 1)
        if result is not None:
            core.registers[result] = value
        return onward

    return pop


def _request(name: str, source: int, address: Term, here: int, requests: deque[Request]) -> Action:
    base, offset = _base_and_offset(address, here)

    def request(core: Core, cycle: int) -> int:
        word, value = core.registers[base] + offset, core.registers[source]
        requests.append((cycle + REQUEST_DELAY, core.number, name, word, value, here))
        return here + 1

    return request


def _receive(result: int | None, here: int) -> Action:
    def receive(core: Core, _: int) -> int:
        reply, core.reply = core.reply, None
        if result is not None:
            core.registers[result] = reply or 0  # The real one also clears it while it waits.
        core.is_awake = reply is not None
        return here + 1 if core.is_awake else here

    return receive
