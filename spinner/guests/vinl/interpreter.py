"""Runs a program, and the files that it loads."""

import sys
from collections.abc import Callable
from pathlib import Path

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError, error, shorten_chain
from spinner.base.disk.files import read_source
from spinner.base.disk.paths import real_path, user_path
from spinner.base.source import Span
from spinner.guests.vinl.parser import parse
from spinner.guests.vinl.statements import Exit, Load, Program
from spinner.guests.vinl.world import Scope, World

#: Each call may stand in the deepest blocks and brackets. Python keeps these frames on the heap.
_PYTHON_FRAMES = limits.CALL_DEPTH * limits.NESTING * 5


class Interpreter:
    def __init__(self, world: World, before_reading: Callable[[Path], None]) -> None:
        self._scope = Scope(world, world.globals)
        self._before_reading = before_reading
        #: The real path of each file that is running, with the `load` that started it.
        self._running: dict[Path, Span | None] = {}

    def run(self, whole: Span, file: Path | None = None) -> None:
        """Check and run some text. `file` is its real path, if it has one."""
        program = parse(whole)
        self._running = {file: None} if file else {}
        try:
            with limits.room_to_nest():
                sys.setrecursionlimit(_PYTHON_FRAMES)
                self._run(program)
        except RecursionError:
            place = [whole, *self._scope.world.calls][-1]
            raise error("E506", "these calls are nested too deeply", place) from None
        except SpinnerError as failure:
            notes = self._way_here()
            raise SpinnerError(*(e._replace(notes=notes) for e in failure.diagnostics)) from None

    def _run(self, program: Program) -> bool:
        """Return False after an `exit`."""
        for part in program:
            if isinstance(part, Exit):
                return False
            if not isinstance(part, Load):
                part.run(self._scope)
            elif not self._load(part.file):
                return False
        return True

    def _load(self, name: Span) -> bool:
        try:
            path = user_path(name.text, name.source.folder)
            self._before_reading(path)
            real = real_path(path)
            if real in self._running:
                raise error("E601", f"`{path}` would load itself in a circle")
            source = read_source(path)
        except SpinnerError as failure:
            raise failure.placed_at(name) from None
        self._running[real] = name
        goes_on = self._run(parse(Span(source, 0, len(source.text))))
        del self._running[real]
        return goes_on

    def _way_here(self) -> tuple[str, ...]:
        """Name the calls and loads that were under way, innermost first."""
        calls = [f"in `{call.text}`, called at {call.where}" for call in self._scope.world.calls]
        loads = [f"loaded at {load.where}" for load in self._running.values() if load]
        return tuple(shorten_chain(reversed(loads + calls)))
