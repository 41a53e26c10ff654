"""Everything that running code can read or change."""

from spinner.base.limits import Limits
from spinner.engine.namespace import new_namespace
from spinner.language.environment import Environment
from spinner.runtime.simulator import Simulator


class MachineState:
    def __init__(self, initial_limits: Limits, records_activity: bool = True) -> None:
        self.simulator = Simulator(initial_limits, records_activity)
        self.environment = Environment()
        self.namespace = new_namespace(self.simulator)
