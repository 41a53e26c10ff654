"""Types and variables, and the words of memory that variables take."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from spinner.base.diagnostics import count_of, did_you_mean, error
from spinner.guests.twente.language import tree
from spinner.guests.twente.sprockell.instructions import LOCAL_WORDS, SHARED_WORDS


class TwenteType(NamedTuple):
    #: "Int" or "Bool", or "" for `[]`, which fits both.
    base: str
    #: None unless it is an array.
    length: int | None = None

    def __str__(self) -> str:
        if not self.base:
            return "an empty array"
        brackets = "" if self.length is None else "[]"
        return f"{'an' if self.base == 'Int' else 'a'} `{self.base}{brackets}`"

    @property
    def words(self) -> int:
        return 1 if self.length is None else self.length

    def is_like(self, other: "TwenteType") -> bool:
        """Say whether the two are one type, whatever their lengths."""
        if (self.length is None) != (other.length is None):
            return False
        return self.base == other.base or not (self.base and other.base)


INT, BOOL = TwenteType("Int"), TwenteType("Bool")


@dataclass(eq=False)
class StoredVariable:
    name: tree.Name
    type: TwenteType
    is_shared: bool
    address: int


@dataclass
class _Thread:
    """The main program, or the body of a threaded block."""

    scopes: list[dict[str, StoredVariable]] = field(default_factory=list)
    free_word: int = 0


class Scopes:
    """The variables that are in sight while a program is read from top to bottom."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._threads = [_Thread()]
        self._free_shared_word = 1 + workers  # The lock and the mailboxes come first.

    @contextmanager
    def block(self) -> Iterator[None]:
        thread = self._threads[-1]
        free_word, free_shared_word = thread.free_word, self._free_shared_word
        thread.scopes.append({})
        yield
        thread.scopes.pop()
        thread.free_word = free_word
        if len(self._threads) == 1:  # Among threads, another one may still be in this block.
            self._free_shared_word = free_shared_word

    @contextmanager
    def threaded_block(self) -> Iterator[None]:
        with self.block():
            self._threads.append(_Thread())
            yield
            self._threads.pop()

    def declare(self, name: tree.Name, type: TwenteType, is_shared: bool) -> StoredVariable:
        """Add a variable. If memory has no room for it, add it all the same and then raise."""
        thread = self._threads[-1]
        scope = thread.scopes[-1]
        if earlier := scope.get(name.text):
            message = f"`{name.text}` is already declared in this block, on line "
            hint = "Choose another name, or leave out the type to assign to it."
            raise error("E204", f"{message}{earlier.name.span.line}", name.span, hint)
        address = self._free_shared_word if is_shared else thread.free_word
        variable = scope[name.text] = StoredVariable(name, type, is_shared, address)
        self._check_room(variable)
        if is_shared:
            self._free_shared_word += type.words
        else:
            thread.free_word += type.words
        return variable

    def find(self, name: tree.Name) -> StoredVariable:
        for thread in reversed(self._threads):
            for scope in reversed(thread.scopes):
                if not (variable := scope.get(name.text)):
                    continue
                if variable.is_shared or thread is self._threads[-1]:
                    return variable
                hint = f"Make it `Shared` on line {variable.name.span.line}, or declare one here."
                raise error("E201", f"`{name.text}` is `Local` to another thread", name.span, hint)
        known = [text for thread in self._threads for scope in thread.scopes for text in scope]
        hint = did_you_mean(name.text, [*known, "True", "False", "Thread.id"], name.span.start)
        raise error("E201", f"there is no variable `{name.text}`", name.span, hint)

    def _check_room(self, variable: StoredVariable) -> None:
        room = (SHARED_WORDS if variable.is_shared else LOCAL_WORDS) - variable.address
        if variable.type.words <= room:
            return
        hint = f"A thread has {LOCAL_WORDS} local words. A variable gives its own back at its `}}`."
        if variable.is_shared:
            words = count_of(SHARED_WORDS - 1 - self._workers, "shared word")
            hint = (
                f"`@Threaded({self._workers})` leaves {words}. Each worker fewer leaves one more."
            )
        memory = "shared" if variable.is_shared else "local"
        needs = f"`{variable.name.text}` needs {count_of(variable.type.words, 'word')}"
        message = f"{needs} of {memory} memory, which has {room or 'none'} left"
        raise error("E506", message, variable.name.span, hint)
