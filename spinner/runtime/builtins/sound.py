"""Built-ins that set and read how the discs sound."""

from spinner.base.source import Span
from spinner.runtime.builtins.table import Effect, add_variant, builtin
from spinner.runtime.requests import Routine
from spinner.runtime.simulator import Simulator
from spinner.runtime.values import ALL, MASTER, Disc, Fault, finite, show, whole_time
from spinner.spinscript.writer import UNSAFE
from spinner.timeline.commands import READFILE

Setting = float | str | None

_UNSET = "or null if it has not been set."

# SPINscript has no ramp for a gain, so a fade is a staircase. A long one gets longer steps.
_FADE_STEP = 20
_MOST_FADE_STEPS = 1000


@builtin(
    "void setGain(disc disc, number gain)",
    "Sets how loud a disc is, or with `master` the whole installation: from 0 (silent) to 1.",
    "setGain(1, 0.7);",
    Effect.CHANGES,
)
def set_gain(simulator: Simulator, place: Span, disc: Disc, gain: float) -> None:
    finite(gain, "a gain", -1)
    if disc is MASTER:
        simulator.set_on_system(place, "master", "gain", gain)
    else:
        simulator.set_on_discs(place, disc, "gain", gain)
    _warn_outside_range(simulator, place, "gain", gain)


@builtin(
    "void fade(disc disc, number from, number to, number time)",
    "Changes the gain of a disc, of `all` or of `master` steadily within `time` milliseconds, and "
    "waits for that.",
    "fade(1, 0, 0.8, 2000);",
    Effect.WAITS,
    library=True,
)
def fade(
    simulator: Simulator, place: Span, disc: Disc, first: float, last: float, time: float
) -> Routine:
    change = finite(last, "a gain", 2) - finite(first, "a gain", 1)
    duration = whole_time(time, 3)
    step = max(_FADE_STEP, duration // _MOST_FADE_STEPS)
    for gain in first, last:
        _warn_outside_range(simulator, place, "gain", gain)
    for elapsed in range(0, duration, step):
        set_gain(simulator, place, disc, first + change * elapsed / duration)
        yield simulator.wait(place, min(step, duration - elapsed))
    set_gain(simulator, place, disc, last)


@builtin(
    "double getGain(disc disc)",
    f"Gives the gain of a disc or of `master`, {_UNSET}",
    "print(getGain(1));",
)
def get_gain(simulator: Simulator, disc: Disc) -> Setting:
    target = "master" if disc is MASTER else simulator.one_disc(disc)
    return simulator.settings.get((target, "gain"))


@builtin(
    "void setFile(disc disc, text name)",
    "Chooses the sound file that a disc plays. The ending may be left out.",
    'setFile(1, "bells");',
    Effect.CHANGES,
)
def set_file(simulator: Simulator, place: Span, disc: Disc, name: str) -> None:
    if not name.strip():
        raise Fault("E503", "a file name cannot be empty", argument=-1)
    if unsafe := UNSAFE.search(name):
        hint = 'The installation cannot read names with , ; \\ $ " or control characters.'
        raise Fault("E503", f"a file name cannot hold {unsafe[0]!r}", hint, -1)
    simulator.set_on_discs(place, disc, READFILE, name)
    if " " in name:
        message = "this file name holds a space, so the script has it in quotes"
        simulator.warn_once_per_line(place, message, "A name without spaces is safer.")


@builtin(
    "boolean isFileSet(disc disc)",
    "Gives true once `setFile` has chosen a sound for the disc.",
    "print(isFileSet(1));",
)
def is_file_set(simulator: Simulator, disc: Disc) -> bool:
    return (simulator.one_disc(disc), READFILE) in simulator.settings


@builtin(
    "void setSlide(disc disc, selector up|down, number amount)",
    "Softens the start and stop of a disc's seeks, `up` for clockwise and `down` for "
    "anticlockwise. 0 is none, and 10000 lags by about 227 ms. `getPosition` does not show it.",
    "setSlide(1, up, 10000);",
    Effect.CHANGES,
)
def set_slide(simulator: Simulator, place: Span, disc: Disc, way: str, amount: float) -> None:
    simulator.set_on_discs(place, disc, f"slide{way}", finite(amount, "a slide", -1))


@builtin(
    "double getSlide(disc disc, selector up|down)",
    f"Gives a disc's slide, {_UNSET}",
    "print(getSlide(1, up));",
)
def get_slide(simulator: Simulator, disc: Disc, way: str) -> Setting:
    return simulator.settings.get((simulator.one_disc(disc), f"slide{way}"))


def _add_disc_setting(name: str, verb: str, parameter: str, meaning: str, example: int) -> None:
    @builtin(
        f"void set{name}(disc disc, number {parameter})",
        f"Sets {meaning}.",
        f"set{name}(1, {example});",
        Effect.CHANGES,
    )
    def set_value(simulator: Simulator, place: Span, disc: Disc, value: float) -> None:
        simulator.set_on_discs(place, disc, verb, finite(value, f"the {parameter}", -1))

    @builtin(
        f"double get{name}(disc disc)",
        f"Gives what `set{name}` set for a disc, {_UNSET}",
        f"print(get{name}(1));",
    )
    def get_value(simulator: Simulator, disc: Disc) -> Setting:
        return simulator.settings.get((simulator.one_disc(disc), verb))


def _add_effect(name: str, meaning: str) -> None:
    target = name.lower()

    @builtin(
        f"void set{name}(selector send|return, number level)",
        f"Sets how much sound goes to {meaning} (`send`) or how much of it is heard (`return`), "
        "from 0 to 1.",
        f"set{name}(send, 0.3);",
        Effect.CHANGES,
    )
    def set_level(simulator: Simulator, place: Span, way: str, level: float) -> None:
        simulator.set_on_system(place, target, way, finite(level, "a level", -1))
        if target == "sub":
            _warn_outside_range(simulator, place, "sub level", level)

    @builtin(
        f"double get{name}(selector send|return)",
        f"Gives a level of {meaning}, {_UNSET}",
        f"print(get{name}(send));",
    )
    def get_level(simulator: Simulator, way: str) -> Setting:
        return simulator.settings.get((target, way))


def _warn_outside_range(simulator: Simulator, place: Span, what: str, level: float) -> None:
    if not 0 <= level <= 1:
        message = f"the {what} {show(level)} is outside 0 to 1"
        simulator.warn_once_per_line(place, message, "The script has it as given.")


_add_disc_setting(
    "SpinMult",
    "spinmult",
    "factor",
    "how many seconds of its sound a disc plays in one revolution: 2 is an octave higher, "
    "and a negative factor plays backwards",
    2,
)
_add_disc_setting(
    "SampleStart",
    "sampstart",
    "start",
    "where in its sound file a disc's loop starts, in milliseconds",
    500,
)
_add_disc_setting(
    "Length", "len", "length", "how much of its sound file a disc loops, in milliseconds", 1000
)
_add_effect("Reverb", "the reverb")
_add_effect("Sub", "the subwoofer")

for _name in "setGain", "setSpinMult", "setSampleStart", "setLength", "setSlide", "setFile":
    add_variant(f"{_name}All", _name, ALL)
add_variant("setGainMaster", "setGain", MASTER)
add_variant("getGainMaster", "getGain", MASTER)
