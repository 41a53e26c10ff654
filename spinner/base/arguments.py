"""The words and options after a magic's name, read as a shell would but more forgivingly."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from spinner.base.diagnostics import did_you_mean, error

# These are compiled on first use, which a program without magics never comes to.
_WORD = r"""(?:["“”][^"“”]*["“”]|(?<![^\s=])['‘’][^'‘’]*['‘’]|\S)+"""
_QUOTED = r"""["“”]([^"“”]*)["“”]|(?<![^=])['‘’]([^'‘’]*)['‘’]"""
#: What is left of `1, 3-5` after its first word.
_REST_OF_A_LIST = r"[0-9,-]+"


class Option(NamedTuple):
    #: What follows it, such as TIME or LIST, or "" for a switch.
    value: str
    help: str


class Arguments(NamedTuple):
    words: list[str]
    #: Each option with its value, in the order given. A switch has the value "".
    pairs: list[tuple[str, str]]

    @property
    def options(self) -> dict[str, str]:
        """Each option's last value."""
        return dict(self.pairs)


def split_words(line: str) -> Iterator[str]:
    """Split at spaces outside quotes, which stay. A backslash is plain text, as in a path."""
    for match in re.finditer(_WORD, line.rstrip().removesuffix(";")):
        if match[0].startswith("//"):
            return
        yield match[0]


def unquoted(word: str) -> str:
    return re.sub(_QUOTED, lambda quoted: quoted[1] or quoted[2] or "", word)


def read_arguments(words: list[str], known: Mapping[str, Option], form: str) -> Arguments:
    """Tell the options from the other words. `form` is the magic's, for hints."""
    arguments = Arguments([], [])
    rest = words.copy()
    while rest:
        is_quoted = re.fullmatch(_QUOTED, rest[0])
        word = unquoted(rest.pop(0))
        # A word processor turns two hyphens into a dash.
        option, has_value, value = re.sub("^[–—]", "--", word).partition("=")
        if option not in known:
            if is_quoted or not re.fullmatch(r"--.*|-[a-z][\w-]*", option):
                arguments.words.append(word)
                continue
            hint = did_you_mean(option, known) or f"Its form is `{form}`."
            raise error("E100", f"`{form.split()[0]}` has no option `{option}`", hint=hint)
        if has_value and not known[option].value:
            raise error("E307", f"`{option}` takes no value")
        if known[option].value and not has_value:
            value = _take_value(option, known[option], rest)
        arguments.pairs.append((option, value))
    return arguments


def describe_options(known: Mapping[str, Option]) -> list[str]:
    """Return the options as a form shows them, such as `[--to TIME]`."""
    return [
        f"[{name} {option.value}]" if option.value else f"[{name}]"
        for name, option in known.items()
    ]


def _take_value(name: str, option: Option, rest: list[str]) -> str:
    if not rest or rest[0].startswith("--"):
        raise error("E307", f"`{name}` needs a value", hint=f"{name}: {option.help}.")
    value = unquoted(rest.pop(0))
    while option.value == "LIST" and rest and re.fullmatch(_REST_OF_A_LIST, unquoted(rest[0])):
        value += f",{unquoted(rest.pop(0))}"
    return value
