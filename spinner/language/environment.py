"""The global names that earlier cells have declared."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path

from spinner.language import tree
from spinner.language.symbols import Effects, Function, Variable
from spinner.runtime.builtins import Effect


class Environment:
    """The global names. Every change to these tables goes through a journal."""

    def __init__(self) -> None:
        self.variables: dict[str, Variable] = {}
        self.functions: dict[str, Function] = {}
        #: By slot, also the functions whose names have been hidden.
        self.definitions: dict[str, tree.Define] = {}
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
            callee = self.definitions[unvisited.pop()].function.effects
            unvisited += callee.calls - total.calls
            total.include(callee)
        return total
