"""Built-ins for arrays and files, and the library's ready-made moves."""

from spinner.base.source import Span
from spinner.runtime.builtins import motion
from spinner.runtime.builtins.table import Effect, builtin
from spinner.runtime.requests import Routine
from spinner.runtime.simulator import Simulator
from spinner.runtime.values import ALL, Array, Disc, Fault

_TIME_TO_GO_HOME = 2000.0


@builtin(
    "double getSize(array array)",
    "Gives the number of elements in an array, or of rows if it has several dimensions.",
    "double notes[8]; print(getSize(notes));",
)
def get_size(simulator: Simulator, array: Array) -> float:
    return float(len(array))


@builtin(
    "void import(text file)",
    "Runs another SPINNER file at this place, once however often it is named. The path is "
    "relative to the importing file or the notebook.",
    'import("moves.spinner");',
)
def import_file(simulator: Simulator, name: str) -> None:
    """Nothing is left to do at run time: the checker has put the file's statements in place."""


@builtin(
    "void Rtz(disc disc)",
    "Returns a disc to position 0 in 2000 milliseconds, and waits for that.",
    "Rtz(all);",
    Effect.WAITS,
    library=True,
)
def return_to_zero(simulator: Simulator, place: Span, disc: Disc) -> Routine:
    simulator.seek(place, disc, 0.0, _TIME_TO_GO_HOME)
    yield simulator.wait(place, _TIME_TO_GO_HOME)


@builtin(
    "void seekMany(disc disc, numbers positions, numbers times)",
    "Seeks to each position in turn, in the time (milliseconds) that stands at the same index, "
    "and waits for each.",
    "double to[2] := {1, 0}; double ms[2] := {500, 2000}; seekMany(1, to, ms);",
    Effect.WAITS,
    library=True,
)
def seek_many(
    simulator: Simulator, place: Span, disc: Disc, positions: Array, times: Array
) -> Routine:
    if len(positions) != len(times):
        message = f"the arrays differ in size: {len(positions)} and {len(times)}"
        raise Fault("E401", message, "Each position needs its own time.", 2)
    for index in range(len(positions)):
        position, time = _number_at(positions, index, 1), _number_at(times, index, 2)
        motion.seek(simulator, place, disc, position, time)
        yield simulator.wait(place, time)


def _number_at(array: Array, index: int, argument: int) -> float:
    value = array[index]
    if value is None:
        raise Fault("E202", f"element {index + 1} of this array is not set", argument=argument)
    if not isinstance(value, float):
        raise Fault("E101", f"element {index + 1} of this array is no number", argument=argument)
    return value


@builtin(
    "void setup()", "Makes the installation's six discs.", "setup();", Effect.CHANGES, library=True
)
def set_up(simulator: Simulator, place: Span) -> None:
    motion.create_discs(simulator, place, 6.0)


@builtin(
    "void cleanup()",
    "Starts every disc home within 2000 milliseconds, and sets master gain and reverb to 0.",
    "cleanup(); wait(2000);",
    Effect.CHANGES,
    library=True,
)
def clean_up(simulator: Simulator, place: Span) -> None:
    simulator.seek(place, ALL, 0.0, _TIME_TO_GO_HOME)
    for target, verb in ("master", "gain"), ("reverb", "send"), ("reverb", "return"):
        simulator.set_on_system(place, target, verb, 0.0)
