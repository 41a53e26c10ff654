"""Says in words how two records of a cell's commands differ."""

from itertools import zip_longest

from spinner.base.diagnostics import count_of
from spinner.base.units import format_time
from spinner.timeline.commands import COMMENT, LINE, READFILE, SPEED, STOP_LINE, STOP_SPEED
from spinner_kernel.checking.record import OTHERS, Record

_KINDS_NAMED = 4
_NOUNS = {
    LINE: "seeks",
    SPEED: "speed",
    READFILE: "sample",
    "spinmult": "spin multiplier",
    "sampstart": "sample start",
    "len": "loop length",
    "slideup": "slide up",
    "slidedown": "slide down",
}


def script_difference(saved: Record | None, new: Record | None) -> str:
    """Return "" if both write the same script."""
    if not (saved and new):
        return _one_sided(saved, new)
    if (saved["above"], saved["start"]) != (new["above"], new["start"]):
        moved = _pair(*(f"this cell starts at {format_time(x['start'])}" for x in (saved, new)))
        return (
            "The script above this cell differs. A cell there was added, removed or moved, "
            "or has changed and has no saved output."
        ) + (moved if saved["start"] != new["start"] else "")
    if words := _in_lines(saved, new) or _in_stretches(saved, new):
        return words
    if saved["end"] != new["end"]:
        ends = (f"this cell ends at {format_time(each['end'])}" for each in (saved, new))
        return f"This cell takes another time.{_pair(*ends)}"
    return ""


def _pair(saved: str, new: str) -> str:
    return f"\n  saved: {saved}\n  now:   {new}"


def _one_sided(saved: Record | None, new: Record | None) -> str:
    def begins(record: Record | None) -> str:
        if not record:
            return "this cell adds nothing to the script"
        lines = _without_stops(record["lines"]) or record["lines"]
        return _command(lines[0]) if lines else f"this cell ends at {format_time(record['end'])}"

    if not (saved or new):
        return ""
    hint = "" if saved else "\nIf an older version saved this notebook, run it and save it again."
    return f"This cell's commands differ.{_pair(begins(saved), begins(new))}{hint}"


def _in_lines(saved: Record, new: Record) -> str:
    """Name a command that the user wrote, rather than the stop that comes with it."""
    for choose in _without_stops, list:
        for old, now in zip_longest(choose(saved["lines"]), choose(new["lines"])):
            is_cut_off = (not old and saved["stretches"]) or (not now and new["stretches"])
            if old != now and not is_cut_off:
                return f"This cell's commands differ.{_pair(_command(old), _command(now))}"
    return ""


def _in_stretches(saved: Record, new: Record) -> str:
    pairs = zip_longest(saved["stretches"], new["stretches"])
    differing = next((pair for pair in pairs if pair[0] != pair[1]), None)
    if not differing:
        return ""
    times = [time for stretch in differing if stretch for time in stretch[:2]]
    first, last = format_time(min(times)), format_time(max(times))
    when = f"at {first}" if first == last else f"between {first} and {last}"
    kinds = _changed_kinds(saved, new) if saved["kinds"] and new["kinds"] else []
    return "\n  ".join([f"This cell's commands begin to differ {when}.", *kinds[:_KINDS_NAMED]])


def _changed_kinds(saved: Record, new: Record) -> list[str]:
    changed = []
    for kind in {**saved["kinds"], **new["kinds"]}:
        old, now = (record["kinds"].get(kind, [0, 0]) for record in (saved, new))
        if old != now and kind != OTHERS:
            count = count_of(now[0], "command")
            how = "with other values or times" if old[0] == now[0] else f"and {old[0]:,} when saved"
            target, verb = kind.split("\t")
            changed.append(f"{_subject(target, verb)}: {count}, {how}")
    return changed


def _without_stops(lines: list[str]) -> list[str]:
    return [line for line in lines if line.split("\t")[2] not in (STOP_LINE, STOP_SPEED)]


def _command(line: str | None) -> str:
    if not line:
        return "no further command"
    time, target, verb, duration, value = line.split("\t", 4)
    who, subject = _who(target), _subject(target, verb)
    words = {
        LINE: f"{who} seeks to {value} in {duration} ms",
        SPEED: f"{subject} goes to {value} rev/s in {duration} ms",
        STOP_LINE: f"{who} leaves its seek at {value}",
        STOP_SPEED: f"{who} gets ready for a seek",
        READFILE: f'{subject} becomes "{value}"',
        COMMENT: f'the comment "{value}"',
    }
    return f"at {format_time(int(time))}, {words.get(verb, f'{subject} becomes {value}')}"


def _who(target: str) -> str:
    if target == "all":
        return "every disc"
    return f"disc {target}" if target.isdecimal() else f"the {target}"


def _subject(target: str, verb: str) -> str:
    return "the comments" if verb == COMMENT else f"{_who(target)}'s {_NOUNS.get(verb, verb)}"
