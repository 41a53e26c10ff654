"""Random Twente programs, each with a direct interpretation that uses nothing of the compiler.

A generated part is its text and a Python function that does what it means. Threads touch shared
variables only under the lock, and only by adding, so running them one by one gives the result.
"""

import operator
import random
from collections import ChainMap, defaultdict
from typing import Any, NamedTuple

from support.twente_lists import signed

LEVELS = {"<": 0, ">": 0, "==": 0, "!=": 0, "||": 1, "&&": 2, "*": 3, "+": 4, "-": 4}
OPERAND = 5
MEANINGS = {"<": operator.lt, ">": operator.gt, "==": operator.eq, "!=": operator.ne}
MEANINGS |= {"*": operator.mul, "+": operator.add, "-": operator.sub}
NUMBERS = [0, 0, 1, 1, 2, 3, 7, 100, 2**31, 2**63 - 1]


class OutOfRange(Exception):
    pass


class Part(NamedTuple):
    text: str
    #: From a thread to the value or the effect.
    run: Any
    level: int = OPERAND


class Known(NamedTuple):
    base: str
    length: int | None = None
    #: "free", "counter" (only read), "sum" (only added to, under the lock) or "hidden".
    use: str = "free"
    is_shared: bool = False


class Thread(NamedTuple):
    core: int
    variables: ChainMap
    free_workers: set
    #: By core, the numbers printed.
    output: dict


def checked(array, index):
    if not 0 <= index < len(array):
        raise OutOfRange(index)
    return index


def binary(left, sign, right):
    def run(thread):
        first = left.run(thread)
        if sign in ("&&", "||"):
            return right.run(thread) if first == (sign == "&&") else first
        result = MEANINGS[sign](first, right.run(thread))
        return signed(result) if sign in "*+-" else result

    level = LEVELS[sign]
    before = left.text if left.level >= level else f"({left.text})"
    after = right.text if right.level > level else f"({right.text})"
    return Part(f"{before} {sign} {after}", run, level)


def constant(value):
    return Part(str(value), lambda thread: value)


def variable(name):
    return Part(name, lambda thread: thread.variables[name][0])


def element(name, index):
    def run(thread):
        array = thread.variables[name][0]
        return array[checked(array, index.run(thread))]

    return Part(f"{name}[{index.text}]", run)


def block(parts):
    def run(thread):
        inner = thread._replace(variables=thread.variables.new_child())
        for part in parts:
            part.run(inner)

    return Part("{\n" + "\n".join(part.text for part in parts) + "\n}", run)


def assign(name, value):
    def run(thread):
        thread.variables[name][0] = value.run(thread)

    return Part(f"{name} = {value.text};", run)


def declare(name, known, value):
    def run(thread):
        thread.variables[name] = [value.run(thread)]

    type = known.base + "[]" * (known.length is not None)
    return Part(f"{'Shared' if known.is_shared else 'Local'} {type} {name} = {value.text};", run)


def show(value):
    return Part(
        f"printf({value.text});",
        lambda thread: thread.output[thread.core].append(value.run(thread)),
    )


class Author:
    def __init__(self, seed, workers):
        self.chance = random.Random(seed)
        self.workers = self.free_workers = workers
        self.names = ChainMap()
        self.local_words, self.shared_words = 20, 7 - workers
        self.is_in_thread = False

    def pick(self, fits, uses=("free", "counter")):
        names = sorted(name for name, k in self.names.items() if k.use in uses and fits(k))
        return self.chance.choice(names) if names else None

    def index(self, length):
        inside = constant(self.chance.randrange(length))
        if not self.workers and self.chance.random() < 0.03:
            return binary(self.value("Int", 1), "-", constant(1))
        return self.chance.choice([inside, binary(inside, "+", constant(0))])

    def value(self, base, depth):
        chance = self.chance
        if depth <= 0 or chance.random() < 0.1:
            name = self.pick(lambda known: known.base == base and known.length != 0)
            if name and chance.random() < 0.75:
                length = self.names[name].length
                return element(name, self.index(length)) if length else variable(name)
            if base == "Int" and chance.random() < 0.15:
                return Part("Thread.id", lambda thread: thread.core)
            return constant(chance.choice(NUMBERS if base == "Int" else [True, False]))
        sign = chance.choice(["+", "-", "*"] if base == "Int" else [*"<>!", "==", "!=", "&&", "||"])
        if sign == "!":
            inner = self.value("Bool", depth - 1)
            text = inner.text if inner.level == OPERAND else f"({inner.text})"
            return Part(f"!{text}", lambda thread: not inner.run(thread))
        side = "Bool" if sign in ("&&", "||") else "Int"
        if sign in ("==", "!="):
            side = chance.choice(["Int", "Bool", "Bool"])
            if chance.random() < 0.4:
                length = chance.randrange(4)
                left, right = self.array(side, length), self.array(side, length + (depth == 3))
                return binary(left, sign, chance.choice([left, right, right]))
        # Deep on the right, where the registers run out.
        return binary(self.value(side, min(depth - 1, 1)), sign, self.value(side, depth - 1))

    def array(self, base, length):
        name = self.pick(lambda known: known[:2] == (base, length))
        if name and self.chance.random() < 0.4:
            return Part(name, lambda thread: list(thread.variables[name][0]))
        items = [self.value(base, self.chance.choice([0, 0, 0, 1])) for _ in range(length)]
        text = f"[{', '.join(item.text for item in items)}]"
        return Part(text, lambda thread: [item.run(thread) for item in items])

    def fitting(self, known):
        if known.length is None:
            return self.value(known.base, self.chance.choice([0, 1, 2, 7]))
        return self.array(known.base, known.length)

    def declaration(self, _):
        chance = self.chance
        length = chance.choice([None, None, None, 0, 1, 2, 3, 6])
        words = 1 if length is None else length
        is_shared = not self.is_in_thread and words <= self.shared_words and chance.random() < 0.6
        name = chance.choice("abcdefg")
        if name in self.names.maps[0] or (not is_shared and words > self.local_words):
            return block([])
        known = Known(chance.choice(["Int", "Int", "Bool"]), length, "free", is_shared)
        part = declare(name, known, self.fitting(known))
        self.names[name] = known
        self.shared_words -= words * is_shared
        self.local_words -= words * (not is_shared)
        return part

    def assignment(self, _):
        if not (name := self.pick(lambda known: True, ["free"])):
            return block([])
        known = self.names[name]
        if not known.length or self.chance.random() < 0.5:
            return assign(name, self.fitting(known))
        index, value = self.index(known.length), self.fitting(Known(known.base))

        def run(thread):
            array = thread.variables[name][0]
            place = checked(array, index.run(thread))
            array[place] = value.run(thread)

        return Part(f"{name}[{index.text}] = {value.text};", run)

    def addition(self, _):
        if not (name := self.pick(lambda known: True, ["sum"])):
            return block([])
        adding = assign(name, binary(variable(name), "+", self.value("Int", 2)))
        return adding._replace(text=f"lock(); {adding.text} unlock();")

    def printing(self, _):
        return show(self.value("Int", self.chance.choice([0, 2, 7])))

    def choice(self, depth):
        condition = self.value("Bool", self.chance.choice([1, 2, 3, 6]))
        yes, no = self.body(depth), self.chance.choice([self.body, self.choice])(depth - 1)
        text = f"if ({condition.text}) {yes.text} else {no.text}"
        return Part(text, lambda thread: (yes if condition.run(thread) else no).run(thread))

    def loop(self, depth):
        if not self.local_words:
            return block([])
        counter, known, rounds = f"n{depth}", Known("Int", use="counter"), self.chance.randrange(4)
        self.names, self.local_words = self.names.new_child({counter: known}), self.local_words - 1
        step = assign(counter, binary(variable(counter), "+", constant(1)))
        body = block([self.body(depth), step])
        self.names, self.local_words = self.names.parents, self.local_words + 1

        def run(thread):
            while thread.variables[counter][0] < rounds:
                body.run(thread)

        looping = Part(f"while ({counter} < {rounds}) {body.text}", run)
        return block([declare(counter, known, constant(0)), looping])

    def threads(self, depth):
        count = self.chance.randint(0, min(self.free_workers, 3))
        outside = self.names, self.local_words, self.free_workers, self.is_in_thread
        self.names = ChainMap({name: self.seen_by_threads(k) for name, k in self.names.items()})
        self.local_words, self.is_in_thread = 20, True
        self.free_workers -= count
        body = self.body(depth)
        self.names, self.local_words, self.free_workers, self.is_in_thread = outside

        def run(thread):
            workers = sorted(thread.free_workers)[:count]
            thread.free_workers.difference_update(workers)
            for worker in workers:
                body.run(thread._replace(core=worker))
                thread.free_workers.add(worker)

        return Part(f"@Threaded({count}) {body.text}", run)

    def seen_by_threads(self, known):
        if not known.is_shared:
            return known._replace(use="hidden")
        return known._replace(use="sum" if known[:2] == ("Int", None) else "counter")

    def everything(self):
        """Return statements that print each variable in sight."""
        parts = []
        for name, known in sorted(self.names.items()):
            places = range(known.length or 0)
            values = [element(name, constant(place)) for place in places]
            for value in [variable(name)] if known.length is None else values:
                if known.use == "free" and known.base == "Int":
                    parts.append(show(value))
                elif known.use == "free":
                    parts.append(self.when(value, show(constant(1))))
        return parts

    def when(self, condition, then):
        text = f"if ({condition.text}) {then.text}"
        return Part(text, lambda thread: condition.run(thread) and then.run(thread))

    def body(self, depth, first=()):
        outside = self.names, self.local_words, self.shared_words
        self.names = self.names.new_child()
        kinds = [self.declaration, self.assignment, self.assignment, self.printing]
        kinds += [self.addition] * 2 * self.is_in_thread
        if depth > 0:
            kinds += [self.choice, self.loop, *[self.threads] * 3 * bool(self.free_workers)]
        chosen = [*first, *self.chance.choices(kinds, k=self.chance.randint(1, 3 + max(depth, 0)))]
        parts = [kind(depth - 1) for kind in chosen] + self.everything()
        self.names, self.local_words, self.shared_words = outside
        return block(parts)

    def total(self, _):
        known = self.names["total"] = Known("Int", is_shared=True)
        self.shared_words -= 1
        return declare("total", known, constant(0))


def random_program(seed, workers):
    """Return a program, what each core should print, and the index that should stop it, if any."""
    author = Author(seed, workers)
    body = author.body(3, [author.total, *[author.declaration] * 4])
    main, bad_index = Thread(0, ChainMap(), set(range(1, workers + 1)), defaultdict(list)), None
    try:
        body.run(main)
    except OutOfRange as stop:
        (bad_index,) = stop.args
    output = {core: numbers for core, numbers in main.output.items() if numbers}
    return f"@Threaded({workers})\nclass main {body.text}\n", output, bad_index
