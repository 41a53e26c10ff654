"""The one table of magics, and how a magic's line is read."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from spinner.diagnostics import SpinnerError, did_you_mean, error
from spinner.limits import Limits
from spinner.source import Span
from spinner.units import parse_count, parse_time
from spinner.views.options import OPTIONS, PANELS, Option

ANY_NUMBER = 1000

MAGIC_OPTIONS = OPTIONS | {"--save": Option("FILE", "also write the plot to a .png or .svg file")}
_WINDOW = ("--discs", "--from", "--to")


class MagicForm(NamedTuple):
    #: What follows the name, without the options.
    arguments: str
    help: str
    example: str
    fewest: int = 0
    most: int = 0
    options: tuple[str, ...] = ()
    #: Words for the editor to offer.
    words: tuple[str, ...] = ()


MAGICS = {
    "plot": MagicForm(
        " ".join(f"[{panel}]" for panel in PANELS),
        "Draws the scene so far: position and speed, or the plots that you name.",
        "%plot speed --discs 1,2 --from 0.5s",
        most=ANY_NUMBER,
        options=(*_WINDOW, "--save"),
        words=PANELS,
    ),
    "play": MagicForm(
        "",
        "Shows the scene on the stage, with sound.",
        "%play --to 2s",
        options=(*_WINDOW, "--mute"),
    ),
    "script": MagicForm("", "Shows the SPINscript so far.", "%script"),
    "export": MagicForm(
        "FILE",
        "Writes sound (.wav .flac .mp3), the stage (.html .gif), a plot (.png .svg), a table "
        "(.csv), or with any other ending the SPINscript.",
        "%export scene.spinscript",
        1,
        ANY_NUMBER,
        tuple(OPTIONS),
    ),
    "interact": MagicForm(
        "NAME[=LOW:HIGH[:STEP]] …",
        "Gives sliders and checkboxes for the initial values of globals, as a preview.",
        "%interact RATE=100:1000:50 mirrored",
        1,
        ANY_NUMBER,
        _WINDOW,
    ),
    "autoplot": MagicForm(
        "[on|off]",
        "Turns the small plot after each cell on or off.",
        "%autoplot off",
        most=1,
        words=("on", "off"),
    ),
    "vars": MagicForm("", "Shows the variables, the functions and each disc's state.", "%vars"),
    "scene": MagicForm("", "Lists the scene's cells with their times.", "%scene"),
    "undo": MagicForm("", "Takes back the last change to the scene's list of cells.", "%undo"),
    "drop": MagicForm(
        "NUMBER …",
        "Takes cells out of the scene, by their numbers in `%scene`.",
        "%drop 2",
        1,
        ANY_NUMBER,
    ),
    "move": MagicForm(
        "NUMBER PLACE", "Moves a cell to another place in `%scene`'s list.", "%move 2 1", 2, 2
    ),
    "reset": MagicForm("", "Starts again, with no discs, variables or time.", "%reset"),
    "limit": MagicForm(
        "[length|commands|steps VALUE]",
        "Changes a limit from here on, or shows the limits.",
        "%limit length 48h",
        most=2,
        words=Limits._fields,
    ),
    "load": MagicForm(
        "FILE",
        "Puts a file into the next cell. SPINscript is turned into SPINNER first.",
        "%load moves.spinner",
        1,
        ANY_NUMBER,
    ),
    "help": MagicForm(
        "[NAME]", "Lists the magics and built-ins, or explains one.", "%help", most=1
    ),
}

_WORD = re.compile(r"""(?:["“”][^"“”]*["“”]|(?<![^\s=])['‘’][^'‘’]*['‘’]|\S)+""")
_QUOTED = re.compile(r"""["“”]([^"“”]*)["“”]|(?<![^=])['‘’]([^'‘’]*)['‘’]""")


class Magic(NamedTuple):
    name: str
    words: list[str]
    #: A switch has the value "".
    options: dict[str, str]
    span: Span


def usage(name: str) -> str:
    form = MAGICS[name]
    options = (f"[{f'{each} {MAGIC_OPTIONS[each].value}'.strip()}]" for each in form.options)
    return " ".join(filter(None, [f"%{name}", form.arguments, *options]))


def parse_magic(span: Span) -> Magic:
    """Read a line that starts with `%`."""
    try:
        return _parse(span)
    except SpinnerError as failure:
        raise failure.placed_at(span) from None


def _parse(span: Span) -> Magic:
    first, *rest = _words(span.text)
    name = first.removeprefix("%")
    if name.endswith("?") and name[:-1] in MAGICS:
        return Magic("help", [f"%{name[:-1]}"], {}, span)
    if name not in MAGICS:
        hint = did_you_mean(first, [f"%{each}" for each in MAGICS]) or "`%help` lists them."
        raise error("E100", f"there is no magic `{first}`", hint=hint)
    magic = Magic(name, [], {}, span)
    while rest:
        word = rest.pop(0)
        # A word processor turns two hyphens into a dash.
        option, has_value, value = re.sub("^[–—]", "--", word).partition("=")
        if not re.match("--|-[a-z]", option):
            magic.words.append(word)
        else:
            _add_option(magic, option, value if has_value else None, rest)
    form = MAGICS[name]
    if not form.fewest <= len(magic.words) <= form.most:
        problem = "needs more" if len(magic.words) < form.fewest else "cannot use all of this"
        raise error("E307", f"`%{name}` {problem}", hint=f"Its form is `{usage(name)}`.")
    return magic


def _add_option(magic: Magic, option: str, value: str | None, rest: list[str]) -> None:
    known = MAGICS[magic.name].options
    if option not in known:
        hint = did_you_mean(option, known) or f"Its form is `{usage(magic.name)}`."
        raise error("E100", f"`%{magic.name}` has no option `{option}`", hint=hint)
    if not MAGIC_OPTIONS[option].value:
        if value is not None:
            raise error("E307", f"`{option}` takes no value")
    elif value is None:
        if not rest or rest[0].startswith("--"):
            raise error(
                "E307", f"`{option}` needs a value", hint=f"{option}: {MAGIC_OPTIONS[option].help}."
            )
        value = rest.pop(0)
        while option == "--discs" and rest and re.fullmatch(r"[0-9,-]+", rest[0]):
            value += f",{rest.pop(0)}"
    magic.options[option] = value or ""


def _words(line: str) -> Iterator[str]:
    """Split at spaces outside quotes. A backslash is plain text, as in a Windows path."""
    for match in _WORD.finditer(line.rstrip().removesuffix(";")):
        if match[0].startswith("//"):
            return
        yield _QUOTED.sub(lambda quoted: quoted[1] or quoted[2] or "", match[0])


def with_limit(limits: Limits, name: str, value: str) -> Limits:
    """Return the limits with one of them changed, from what the user typed."""
    if name not in Limits._fields:
        hint = did_you_mean(name, Limits._fields) or "The limits are length, commands and steps."
        raise error("E503", f"there is no limit `{name}`", hint=hint)
    number = parse_time(value) if name == "length" else parse_count(value)
    if number < 1:
        raise error("E503", "a limit must be at least 1")
    return limits._replace(**{name: number})
