"""Times and counts as people type and read them."""

import re

from spinner.base.diagnostics import did_you_mean, error
from spinner.base.limits import HIGHEST_SETTING, Limits

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?"
_MILLISECONDS_IN = {"": 1, "ms": 1, "s": 1000, "m": 60_000, "min": 60_000, "h": 3_600_000}


def parse_time(text: str) -> int:
    """Return the milliseconds in `1500`, `1.5s`, `2min`, `1h`, `2:30` or `1:02:30`."""
    if match := re.fullmatch(rf"({_NUMBER})(|ms|s|m|min|h)", text):
        time = float(match[1]) * _MILLISECONDS_IN[match[2]]
    elif match := re.fullmatch(r"(?:([0-9]+):)?([0-9]+):([0-5]?[0-9](?:\.[0-9]*)?)", text):
        hours, minutes, seconds = (float(part or 0) for part in match.groups())
        time = ((hours * 60 + minutes) * 60 + seconds) * 1000
    else:
        hint = "Write milliseconds (`1500`), seconds (`1.5s`) or minutes and seconds (`2:30`)."
        raise error("E503", f"`{text}` is not a time", hint=hint)
    return _whole(time, text)


def parse_count(text: str) -> int:
    """Return the number in `5000000`, `5_000_000`, `5,000,000` or `5e6`."""
    digits = re.sub(r"[_,](?=[0-9]{3})", "", text)
    if not re.fullmatch(_NUMBER, digits):
        raise error("E503", f"`{text}` is not a count", hint="Write it as `2000000` or `2e6`.")
    return _whole(float(digits), text)


def with_limit(limits: Limits, name: str, value: str) -> Limits:
    """Return the limits with one of them changed, from what the user typed."""
    if name not in Limits._fields:
        hint = did_you_mean(name, Limits._fields) or "The limits are length, commands and steps."
        raise error("E503", f"there is no limit `{name}`", hint=hint)
    number = parse_time(value) if name == "length" else parse_count(value)
    if number < 1:
        raise error("E503", "a limit must be at least 1")
    return limits._replace(**{name: number})


def _whole(number: float, text: str) -> int:
    if number > HIGHEST_SETTING:
        raise error("E503", f"`{text}` is too large")
    return round(number)


def rounded(number: float, decimals: int = 9) -> str:
    """Return at most ten digits, which stay the same when another machine's last bit differs."""
    number *= 1 + 3e-13  # This moves numbers such as 0.0625 off the edge between two roundings.
    if abs(number) < 10 ** (9 - decimals):
        return f"{number:z.{decimals}f}".rstrip("0").rstrip(".")
    return f"{number:.10g}"


def format_time(time: int) -> str:
    """Return `1.5 s`, `2:30` or `1:02:30.25`."""
    seconds, milliseconds = divmod(time, 1000)
    fraction = f".{milliseconds:03}".rstrip("0").rstrip(".")
    if seconds < 60:
        return f"{seconds}{fraction} s"
    minutes, seconds = divmod(seconds, 60)
    if minutes < 60:
        return f"{minutes}:{seconds:02}{fraction}"
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}{fraction}"
