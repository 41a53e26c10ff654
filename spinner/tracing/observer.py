"""What all the watchers of a second run have in common."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from spinner.engine.machine import Machine
from spinner.language.generate import probes
from spinner.language.generate.python_code import Probe
from spinner.runtime.scheduler import LISTENER, Scheduler
from spinner.runtime.values import Array
from spinner.timeline.commands import Branch


class SeenEnough(Exception):
    """An observer raises this to end the run."""


class Observer:
    """Notes nothing. Each kind of trace overrides what it needs to hear of."""

    #: That of the code which runs, or which ran last.
    scheduler: Scheduler

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.simulator = machine.simulator
        #: The names of the variables that the code declares or sets, whether it gets there or not.
        self.names_met: set[str] = set()
        #: While this is false, what the probes report does not count.
        self.is_listening = True

    def entries(self) -> dict[str, object]:
        """Return what the run is to find in its namespace."""
        return {
            LISTENER: self,
            probes.FOLLOWS: self._meet,
            probes.DECLARED: self.declared,
            probes.ASSIGNED: self.assigned,
            probes.WRITTEN_TO: self.written_to,
            probes.WATCHED: self._unheard_if_pure,
        }

    def begin(self, scheduler: Scheduler) -> None:
        self.scheduler = scheduler

    def before_time_passes(self, until: int) -> None:
        pass

    def dropped(self, winner: Branch) -> None:
        pass

    def end(self, failure: Exception | None) -> None:
        """Hear that the run is over, unless this observer has ended it."""

    # Probes

    def follows(self, probe: Probe) -> bool:
        """Say whether the code is to call the three methods below at this probe."""
        return False

    def declared(self, probe: Probe, value: Any) -> Any:
        return value

    def assigned(self, probe: Probe, value: Any, old: Any) -> Any:
        return value

    def written_to(self, probe: Probe, array: Array) -> Any:
        return array

    def _meet(self, probe: Probe) -> bool:
        self.names_met.add(probe.variable.name)
        return self.follows(probe)

    def _unheard_if_pure(self, condition: Callable[[], Any]) -> Callable[[], Any]:
        """How often a pure condition is tried, and for which times, is no fact about the scene."""

        @wraps(condition)
        def unheard() -> Any:
            was_listening, self.is_listening = self.is_listening, False
            try:
                return condition()
            finally:
                self.is_listening = was_listening

        return unheard if self.scheduler.is_pure(condition.__name__) else condition
