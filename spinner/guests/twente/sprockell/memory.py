"""Shared memory: one queue of requests, and the replies on their way back."""

from collections import deque

from spinner.guests.twente.sprockell.console import Console, CoreFault
from spinner.guests.twente.sprockell.instructions import CHAR_IO, NUMBER_IO, SHARED_WORDS

REQUEST_DELAY = 5
REPLY_DELAY = 4

#: The first cycle in which it can be served, the core, the instruction's name, the word's address,
#: the value to write, and the instruction's address. A plain tuple, since a run makes millions.
Request = tuple[int, int, str, int, int, int]
#: The cycle in which it arrives, the core, and the value.
Reply = tuple[int, int, int]


class SharedMemory:
    def __init__(self, console: Console) -> None:
        self.words = [0] * SHARED_WORDS
        self.requests: deque[Request] = deque()
        self.replies: deque[Reply] = deque()
        #: By word, the core that took it with `TestAndSet`, and that instruction's address.
        self.holders: dict[int, tuple[int, int]] = {}
        #: The latest cycle with input or output.
        self.last_contact = -1
        self._console = console

    def serve(self, request: Request, cycle: int) -> None:
        _, core, name, address, value, origin = request
        reply = None
        if address in (NUMBER_IO, CHAR_IO):
            self.last_contact = cycle
            reply = self._use_console(core, name, address, value)
        elif not 0 <= address < SHARED_WORDS:
            if name != "WriteInstr":
                hint = f"Shared memory has the words 0 to {SHARED_WORDS - 1}."
                raise CoreFault(f"asks for shared word {address}, which does not exist", hint)
        elif name == "ReadInstr":
            reply = self.words[address]
        elif name == "WriteInstr":
            self.words[address] = value
            if not value:
                self.holders.pop(address, None)
        else:
            reply = int(not self.words[address])
            if reply:
                self.words[address] = 1
                self.holders[address] = core, origin
        if reply is not None:
            self.replies.append((cycle + REPLY_DELAY, core, reply))

    def state(self, cycle: int) -> object:
        """Return a value that is equal for memories that will act alike from `cycle` on."""
        requests = [(max(due - cycle, 0), *rest) for due, *rest, _ in self.requests]
        replies = [(due - cycle, *rest) for due, *rest in self.replies]
        return self.words.copy(), requests, replies

    def _use_console(self, core: int, name: str, address: int, value: int) -> int | None:
        console = self._console
        if name == "TestAndSet":
            hint = "Compiled Twente code stops this way when an index is out of range."
            raise CoreFault("uses `TestAndSet` on input or output", hint)
        if name == "ReadInstr":
            return console.read_number(core) if address == NUMBER_IO else console.read_character()
        if address == NUMBER_IO:
            console.write_number(core, value)
        else:
            console.write_character(value)
        return None
