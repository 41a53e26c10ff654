"""What names stand for, and what running a piece of code may do."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple

from spinner.language import tree
from spinner.language.types import Type
from spinner.runtime.builtins import Effect
from spinner.source import Span


class Variable:
    """`slot` is its name in Python, unique so that SPINNER's scopes need no Python ones."""

    def __init__(self, type: Type, slot: str, span: Span, is_global: bool) -> None:
        self.type = type
        self.slot = slot
        self.span = span
        self.is_global = is_global

    @property
    def name(self) -> str:
        return self.span.text


class Effects:
    """What a piece of code does itself, and which functions it calls. Sets hold slots."""

    def __init__(self) -> None:
        self.flags = Effect.NONE
        self.calls: set[str] = set()
        self.written_globals: set[str] = set()
        #: Global arrays that are handed to a function.
        self.lent_arrays: set[str] = set()

    def include(self, other: "Effects") -> None:
        self.flags |= other.flags
        self.calls |= other.calls
        self.written_globals |= other.written_globals
        self.lent_arrays |= other.lent_arrays

    @property
    def may_write(self) -> set[str]:
        lent = self.lent_arrays if Effect.STORES in self.flags else set()
        return self.written_globals | lent

    @property
    def changes_scene(self) -> bool:
        return bool(self.flags & (Effect.CHANGES | Effect.WAITS) or self.may_write)

    @property
    def is_pure(self) -> bool:
        return not self.flags and not self.written_globals


class Watched(NamedTuple):
    """A condition that is evaluated once every millisecond, and what that may do."""

    condition: tree.Expression
    effects: Effects


class Function:
    """A function that the program defines."""

    def __init__(self, result: Type, slot: str, span: Span, definition: tree.Define) -> None:
        self.result = result
        self.slot = slot
        self.span = span
        self.definition = definition
        self.parameter_types = [parameter.type for parameter in definition.parameters]
        self.effects = Effects()

    @property
    def name(self) -> str:
        return self.definition.name.name

    @property
    def signature(self) -> str:
        parameters = ", ".join(
            f"{type.base} {name.name}{'[]' * type.dimensions}"
            for type, name in self.definition.parameters
        )
        return f"{self.result} func {self.name}({parameters})"


class Environment:
    """The global names. Every change to these tables goes through a journal."""

    def __init__(self) -> None:
        self.variables: dict[str, Variable] = {}
        self.functions: dict[str, Function] = {}
        #: By slot, also the functions whose names have been hidden.
        self.definitions: dict[str, Function] = {}
        #: The slots of the functions that are generators, because they can wait.
        self.waiting: dict[str, bool] = {}
        self.imported: dict[Path, bool] = {}
        self._numbers: Iterator[int] = count()

    def new_slot(self, name: str) -> str:
        return f"{name[:20]}_{next(self._numbers)}"

    def can_wait(self, effects: Effects) -> bool:
        return Effect.WAITS in effects.flags or not self.waiting.keys().isdisjoint(effects.calls)

    def with_callees(self, effects: Effects) -> Effects:
        """Return these effects together with those of every function that they can reach."""
        total = Effects()
        total.include(effects)
        unvisited = list(effects.calls)
        while unvisited:
            callee = self.definitions[unvisited.pop()].effects
            unvisited += callee.calls - total.calls
            total.include(callee)
        return total
