"""Writes a timeline as a SPINNER program that makes the same commands at the same times."""

import re

from spinner.base.units import format_time
from spinner.spinscript.writer import spell
from spinner.timeline.commands import COMMENT, LINE, SPEED, Command
from spinner.timeline.timeline import Timeline

_CALLS = {
    LINE: "seek({target}, {value}, {duration})",
    SPEED: "setSpeed({target}, {value}, {duration})",
    COMMENT: "comment({value})",
    "gain": "setGain({target}, {value})",
    "spinmult": "setSpinMult({target}, {value})",
    "sampstart": "setSampleStart({target}, {value})",
    "len": "setLength({target}, {value})",
    "slideup": "setSlide({target}, up, {value})",
    "slidedown": "setSlide({target}, down, {value})",
    "readfile": "setFile({target}, {value})",
    "send": "set{effect}(send, {value})",
    "return": "set{effect}(return, {value})",
}


def decompile(timeline: Timeline) -> str:
    """Return the program for a timeline from `read_script`, with a paragraph for each moment."""
    lines = [f"createDiscs({timeline.disc_count});"]
    now = 0
    for command in timeline.commands:
        if command.time != now:
            lines += f"wait({command.time - now});", "", f"// at {format_time(command.time)}"
            now = command.time
        lines.append(_statement(command))
    if timeline.end != now:
        lines.append(f"wait({timeline.end - now});")
    return "\n".join(lines) + "\n"


def _statement(command: Command) -> str:
    call = _CALLS[command.verb].format(
        target=command.target,
        effect=str(command.target).title(),
        value=_literal(command.value),
        duration=_literal(command.duration),
    )
    return f"{call};"


def _literal(value: float | str) -> str:
    if not isinstance(value, str):
        return spell(value).removesuffix(".0")
    one_line = re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", value)
    return '"' + one_line.replace('"', '""') + '"'
