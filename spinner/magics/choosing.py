"""The part of the scene that the line of `%plot`, `%play` or `%interact` asks for."""

import re
from collections.abc import Sequence

from spinner.base.arguments import Option
from spinner.base.diagnostics import WARNING, Diagnostic
from spinner.base.display.output import Output
from spinner.scene.magic import MagicLine
from spinner.timeline.timeline import Timeline
from spinner.views.options import Selection, select

CELL_OPTION = {
    "--cell": Option("", "only this cell's time, or that of the nearest one above that takes time")
}

_TIME_OPTIONS = ("--from", "--to", "--at")
#: In a scene of seconds, nobody means so few milliseconds.
_SMALL_BARE_NUMBER = re.compile(r"[1-9][0-9]?(\.[0-9]*)?|0?\.[0-9]*[1-9][0-9]*")


def chosen_part(line: MagicLine, panels: Sequence[str], timeline: Timeline) -> Selection:
    selection = select([], line.options)
    selection = selection._replace(
        panels=tuple(dict.fromkeys(x.replace("[]", "") for x in panels)) or selection.panels
    )
    if "--cell" in line.options and timeline.sections:
        section = timeline.sections[-1]
        if "--from" not in line.options:
            selection = selection._replace(start=section.start)
        if "--to" not in line.options:
            selection = selection._replace(end=section.end)
    return selection


def warn_of_bare_seconds(line: MagicLine, scene_end: int, output: Output) -> None:
    times = {flag: line.options[flag] for flag in _TIME_OPTIONS if flag in line.options}
    small = {flag: text for flag, text in times.items() if _SMALL_BARE_NUMBER.fullmatch(text)}
    is_meant_so = any(text != "0" for flag, text in times.items() if flag not in small)
    if small and not is_meant_so and not 0 < scene_end < 1000:
        given = " ".join(f"{flag} {text}" for flag, text in small.items())
        mended = " ".join(f"{flag} {text}s" for flag, text in small.items())
        message = f"times are milliseconds, so `{given}` is less than a tenth of a second"
        output.warn(Diagnostic(WARNING, message, line.span, f"For seconds, write `{mended}`."))
