"""Writes a timeline as SPINscript. One stray `,` or `;` can make Max refuse the whole file."""

import re
from collections.abc import Iterator

from spinner.timeline.commands import COMMENT, LINE, SPEED, STOP_LINE, STOP_SPEED
from spinner.timeline.timeline import Timeline

#: What Max would take for syntax, and every control or line-ending character.
#: With the last two inside the class, compiling it would add a millisecond to every start.
#: Their brackets keep `re` from moving them there.
UNSAFE = re.compile(r'[,;\\$"\x00-\x1f\x7f-\x9f]|(\u2028)|(\u2029)')

_COMMANDS_PER_PIECE = 10_000


def write_script(timeline: Timeline) -> Iterator[str]:
    """Yield the script in pieces of whole lines."""
    yield "1, ----- Time: 0;\n"
    now = 0
    for first in range(0, len(timeline.commands), _COMMANDS_PER_PIECE):
        lines = []
        piece = timeline.commands[first : first + _COMMANDS_PER_PIECE]
        for time, target, verb, value, duration, _, _ in piece:
            if time != now:
                lines.append(_wait(now, time))
                now = time
            if isinstance(value, str):
                lines.append(_text_line(target, verb, value))
            elif verb == SPEED:
                ramp = spell(duration) if duration else "0.0"
                lines.append(f"1, {target}-speed {spell(value)} {ramp};\n")
            elif verb == STOP_SPEED:
                lines.append(f"1, {target}-speed 0.0 0.0;\n")
            elif verb in (LINE, STOP_LINE):
                lines.append(f"1, {target}-line {spell(value)} {int(duration)};\n")
            else:
                lines.append(f"1, {target}-{verb} {spell(value)};\n")
        yield "".join(lines)
    if timeline.end != now:
        yield _wait(now, timeline.end)
    yield "1, --end-- 999;\n"


def spell(number: float) -> str:
    """Return the shortest digits that read back exactly, with a point and no exponent."""
    if not number:
        return "0.0"
    digits = repr(number)
    if "e" not in digits:
        return digits
    from decimal import Decimal  # Rarely needed, and slow to import.

    digits = format(Decimal(digits), "f")
    return digits if "." in digits else f"{digits}.0"


def _wait(since: int, until: int) -> str:
    return f"1, --wait-- {until - since};\n1, ----- Time: {until};\n"


def _text_line(target: object, verb: str, text: str) -> str:
    if verb == COMMENT:
        return f"1, ----- {UNSAFE.sub(' ', text)};\n"
    return f'1, {target}-{verb} "{text}";\n' if " " in text else f"1, {target}-{verb} {text};\n"
