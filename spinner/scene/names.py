"""The names that a scene declares, for help and completion, which never wait for a replay."""

from typing import NamedTuple

from spinner.engine.machine import Machine
from spinner.language.symbols import Function, Variable
from spinner.runtime.values import show
from spinner.scene.cell import Cell


class KnownNames(NamedTuple):
    symbols: list[Variable | Function]
    machine: Machine

    def value_of(self, variable: Variable) -> str | None:
        """Return a variable's value as text, if the machine happens to hold it."""
        live = self.machine.environment.variables.get(variable.name)
        if live and live.span == variable.span and live.slot in self.machine.namespace:
            return show(self.machine.namespace[live.slot])
        return None


def known_names(cells: list[Cell], machine: Machine) -> KnownNames:
    symbols = [symbol for cell in cells for symbol in cell.symbols.values()]
    return KnownNames(symbols, machine)
