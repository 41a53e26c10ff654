"""The public Python API. The compiler is imported on first use, so `import spinner` is instant."""

import math
from collections.abc import Callable
from functools import cached_property, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from spinner.base.diagnostics import Diagnostic, count_of, error
from spinner.base.disk.paths import as_stored
from spinner.base.display.output import Bundle, Output, metadata_of
from spinner.base.limits import Limits
from spinner.base.source import Source
from spinner.base.units import format_time
from spinner.spinscript.writer import write_script
from spinner.timeline.motion import Track
from spinner.timeline.timeline import Timeline

if TYPE_CHECKING:
    from spinner.engine.machine import Machine


class Result:
    """A finished scene, as `run` and `run_file` give it. Times are in milliseconds."""

    def __init__(self, timeline: Timeline, printed: list[str], warnings: list[Diagnostic]) -> None:
        self._timeline = timeline
        self.duration: int = timeline.end
        self.disc_count: int = timeline.disc_count
        #: One line for each call of `print`.
        self.printed: list[str] = printed
        self.warnings: list[str] = [warning.render() for warning in warnings]

    @cached_property
    def script(self) -> str:
        """The SPINscript."""
        return "".join(write_script(self._timeline))

    def position(self, disc: int, time: float) -> float:
        """Return a disc's position in revolutions. After the end, its last motion goes on."""
        return self._track(disc, time).position(time)

    def speed(self, disc: int, time: float) -> float:
        """Return a disc's speed in revolutions per second."""
        return self._track(disc, time).speed(time)

    def __repr__(self) -> str:
        discs, length = count_of(self.disc_count, "disc"), format_time(self.duration)
        return f"<spinner.Result: {discs}, {length}>"

    def _repr_mimebundle_(
        self, include: object = None, exclude: object = None
    ) -> tuple[Bundle, dict[str, object]]:
        """In a notebook, show the plot."""
        from spinner.views.options import Selection
        from spinner.views.plot.bundle import plot

        picture = plot(self._timeline, Selection()) if self.disc_count else {}
        return picture | {"text/plain": repr(self)}, metadata_of(picture)

    def _track(self, disc: int, time: float) -> Track:
        if not 0 <= time < math.inf:
            raise error("E503", f"a time must be a finite number, 0 or more, not {time}")
        if disc not in self._timeline.tracks:
            hint = f"The scene has {count_of(self.disc_count, 'disc')}, numbered from 1."
            raise error("E501", f"there is no disc {disc}", hint=hint)
        return self._timeline.tracks[disc]


def run(source: str, *, folder: str | PathLike[str] = ".") -> Result:
    """Run a program whose imports are in `folder`. Raise `SpinnerError` if it has an error."""
    return _run(Source("<program>", source, Path(folder)))


def run_file(path: str | PathLike[str]) -> Result:
    """Run a program or a notebook. Raise `SpinnerError` if it has an error."""
    from spinner.base.disk.documents import read_document

    return _run(read_document(as_stored(Path(path))))


def result_of(machine: "Machine", run: Callable[[Output], Timeline]) -> Result:
    """Collect what `run` shows. It must leave the machine at its end. This is not public."""
    output = _Collected()
    timeline = run(output)
    return Result(timeline, output.printed, output.warnings + machine.simulator.closing_warnings())


class _Collected(Output):
    def __init__(self) -> None:
        self.printed: list[str] = []
        self.warnings: list[Diagnostic] = []

    def print(self, line: str) -> None:
        self.printed.append(line)

    def warn(self, warning: Diagnostic) -> None:
        self.warnings.append(warning)


def _run(source: Source) -> Result:
    from spinner.documents.document import run_document
    from spinner.engine.machine import Machine

    machine = Machine(Limits())
    return result_of(machine, partial(run_document, machine, source))
