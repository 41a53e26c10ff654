"""Random racy SprIL lists, and a slow model of the machine that takes no short cuts."""

import operator
import random

OPERATIONS = {
    "Add": operator.add,
    "Sub": operator.sub,
    "Mul": operator.mul,
    "Incr": lambda x, y: x + 1,
    "Decr": lambda x, y: x - 1,
    "Equal": operator.eq,
    "NEq": operator.ne,
    "Gt": operator.gt,
    "Lt": operator.lt,
    "GtE": operator.ge,
    "LtE": operator.le,
    "And": operator.and_,
    "Or": operator.or_,
    "Xor": operator.xor,
    "LShift": lambda x, y: x << min(y, 200),
    "RShift": lambda x, y: x >> min(y, 200),
}


def random_list(seed):
    """Return instructions as nested tuples. Most such lists run for a while before any fault."""
    chance = random.Random(seed)
    rarely = chance.choice([0, 0.02, 0.1])

    def pick(usual, odd):
        return chance.choice(odd if chance.random() < rarely else usual)

    def source():
        return chance.randrange(10)

    def result():
        return pick(range(2, 8), [0, 1, 8, 9])

    def place(size):
        odd = [("DirAddr", -1), ("DirAddr", size), ("IndAddr", source()), ("ImmValue", 1)]
        return pick([("DirAddr", 0), ("DirAddr", 1), ("DirAddr", size - 1), ("IndAddr", 1)], odd)

    def piece():
        operation = pick(list(OPERATIONS)[:-2], ["LShift", "RShift"])
        number = chance.choice([0, 1, 2, 5, 63, 64, -1, -(2**63), 2**63 - 1])
        wait = pick([[("Receive", result())]], [[], [("Nop",), ("Receive", 9)]])
        read = (chance.choice(["ReadInstr", "ReadInstr", "TestAndSet"]), place(8))
        return chance.choice(
            [
                [("Compute", (operation,), source(), source(), result())],
                [("Compute", ("Incr",), 2, 0, 2), ("WriteInstr", 2, place(8))],
                [("Load", ("ImmValue", number), result())],
                [("Store", source(), place(32)), ("Load", place(32), result())],
                [("Push", source()), *[("Pop", result())] * pick([1], [0, 2])],
                [read, *wait],
                [read, read, *wait, *wait],
                [("WriteInstr", source(), place(8))],
                [("WriteInstr", source(), pick([("DirAddr", 65536)], [("DirAddr", 65537)]))],
                [("Branch", source(), ("Rel", 2)), ("Nop",)],
                [pick([("Nop",)], [("Jump", ("Ind", source())), ("Branch", 2, ("Ind", 3))])],
            ]
        )

    body = [instruction for _ in range(chance.randint(4, 25)) for instruction in piece()]
    return [*body, ("Branch", source(), ("Abs", 0)), pick([("EndProg",)], [("Nop",)])]


def haskell(instructions):
    def spell(item):
        return f"({' '.join(map(spell, item))})" if isinstance(item, tuple) else atom(item)

    def atom(item):
        return f"({item})" if isinstance(item, int) else item

    return "[" + ",\n".join(map(spell, instructions)) + "]"


def state_of(simulator):
    return [*(core.registers + core.memory for core in simulator.cores), [*simulator.memory.words]]


class Model:
    """Every core steps in every cycle, and requests and replies move along their wires."""

    def __init__(self, instructions, cores):
        self.instructions = dict(enumerate(instructions))
        self.registers = [[0, number, 0, 0, 0, 0, 0, 0, 32, 0] for number in range(cores)]
        self.local = [dict.fromkeys(range(32), 0) for _ in range(cores)]
        self.shared = dict.fromkeys(range(8), 0)
        self.outward = [[] for _ in range(5)]
        self.queue = []
        self.inward = [{} for _ in range(4)]
        self.output = ""
        self.has_faulted = False

    def state(self):
        cores = zip(self.registers, self.local, strict=True)
        return [*([*r, *memory.values()] for r, memory in cores), [*self.shared.values()]]

    def has_ended(self):
        at_end = all(self.instructions[r[9]] == ("EndProg",) for r in self.registers)
        return at_end and not any(self.outward) and not self.queue

    def cycle(self):
        replies = self.inward.pop(0)
        self.queue += self.outward.pop(0)
        self.outward.append([])
        self.inward.append({})
        for core in range(len(self.registers)):
            self.attempt(self.execute, core, replies.get(core))
        if self.queue:
            self.attempt(self.serve, *self.queue.pop(0))

    def attempt(self, work, *arguments):
        try:
            work(*arguments)
        except (KeyError, ValueError, OverflowError):
            self.has_faulted = True

    def execute(self, core, reply):
        r, memory = self.registers[core], self.local[core]
        name, *arguments = self.instructions[r[9]]
        onward, top, value = r[9] + 1, r[8], None
        kind, n = next((a for a in arguments if isinstance(a, tuple) and len(a) == 2), ("", 0))
        place = r[n] if kind.startswith("Ind") else r[9] + n if kind == "Rel" else n
        is_kept = name in ("Compute", "Load", "Pop", "Receive") and 1 <= arguments[-1] <= 8
        if name == "Compute" and is_kept:
            value = OPERATIONS[arguments[0][0]](r[arguments[1]], r[arguments[2]])
        elif name == "Load" and is_kept:
            value = n if kind == "ImmValue" else memory[place]
        elif name == "Pop":
            value, r[8] = is_kept and memory[top], signed(top + 1)
        elif name == "Push":
            memory.update({top - 1: r[arguments[0]]} if top - 1 in memory else {})
            r[8] = signed(top - 1)
        elif name == "Store" and kind != "ImmValue" and place in memory:
            memory[place] = r[arguments[0]]
        elif name in ("ReadInstr", "TestAndSet", "WriteInstr") and kind != "ImmValue":
            self.outward[-1].append((core, name, place, name == "WriteInstr" and r[arguments[0]]))
        elif name == "Receive":
            value, onward = reply or 0, onward - (reply is None)
        elif name == "Jump" or (name == "Branch" and r[arguments[0]]):
            onward = place
        elif name == "EndProg":
            onward -= 1
        if is_kept:
            r[arguments[-1]] = signed(value)
        r[9] = onward
        ignores_reply = is_kept and reply is not None and name != "Receive"
        self.has_faulted |= ignores_reply or onward not in self.instructions

    def serve(self, core, name, place, value):
        if name == "ReadInstr":
            self.inward[-1][core] = self.shared[place]
        elif name == "TestAndSet":
            self.inward[-1][core] = int(self.shared[place] == 0)
            self.shared[place] = self.shared[place] or 1
        elif place == 65536:
            self.output += f"Sprockell {core} says {value}\n"
        elif place == 65537:
            self.output += chr(value).encode().decode()
        elif place in self.shared:
            self.shared[place] = value


def signed(number):
    return int.from_bytes((number & (2**64 - 1)).to_bytes(8), signed=True)
