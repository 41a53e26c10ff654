"""What compiled code can ask of the scheduler, by yielding it.

- An `int` asks to sleep until that time.
- A `Routine` asks to call it. The answer is its result.
- A tuple of a `Routine` and a place does the same for a call that stands in the program.
- A `Watch` asks to wait for a condition. The answer is the time that took.
- A list of `Start`s asks to run these branches to their ends.
- A `Race` of them asks to run them until the first has ended.
"""

from collections.abc import Callable, Generator
from typing import Any, NamedTuple

from spinner.base.source import Span

Routine = Generator[Any, Any, Any]


class Watch(NamedTuple):
    #: A generator function, if the condition itself can wait.
    condition: Callable[[], Any]
    place: Span
    since: int
    deadline: int | None


#: A branch to start: its code, its place and its label.
Start = tuple[Routine, Span, str]


class Race(list[Start]):
    pass
