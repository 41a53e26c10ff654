"""What a kernel keeps from one cell to the next, and how it runs each."""

from collections.abc import Callable

from spinner.base.background_import import start_import
from spinner.base.limits import Limits
from spinner.base.source import Source
from spinner.engine.machine import Machine
from spinner.magics import MAGICS
from spinner.scene.cell import Cell
from spinner.scene.names import KnownNames, known_names
from spinner.scene.run import Run
from spinner.scene.scene import Scene
from spinner.views.plot.bundle import PLOTTING
from spinner_kernel.interrupts import Interrupts
from spinner_kernel.output import CellOutput
from spinner_kernel.summary import summarise


class Session:
    def __init__(self) -> None:
        self.scene = Scene(Machine(Limits()))
        self.interrupts = Interrupts()
        self._switches = {"autoplot": True}
        #: By cell id, what closes the widgets of its last output.
        self._closers: dict[str, list[Callable[[], None]]] = {}

    def known_names(self) -> KnownNames:
        return known_names(self.scene.cells, self.scene.machine)

    def execute(
        self, code: str, name: str, id: str | None, output: CellOutput
    ) -> BaseException | None:
        """Run a cell whole or not at all. Return what stopped it, if anything did."""
        machine = self.scene.machine
        output.switches, output.interrupts = self._switches, self.interrupts
        output.clock = lambda: machine.simulator.now
        if id:
            for close in self._closers.pop(id, []):
                close()
            self._closers[id] = output.closers
        cell = Cell(Source(name, code), MAGICS, id)
        failure = self.interrupts.attempt(lambda: self.scene.run(cell, output, self._conclude))
        machine.abandon()
        if self._switches["autoplot"]:
            start_import(PLOTTING)  # While the user types the next cell.
        return failure

    def _conclude(self, run: Run) -> None:
        summarise(run)
        self.interrupts.let_finish()
