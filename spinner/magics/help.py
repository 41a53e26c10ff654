"""Help on built-ins, magics, keywords, error codes and the user's own names."""

import re
import textwrap
from collections import defaultdict

from spinner.base.diagnostics import did_you_mean, error
from spinner.base.display.output import Bundle, unchecked
from spinner.base.display.tables import Table, show_tables
from spinner.base.source import Span
from spinner.language.symbols import Function, Variable
from spinner.magics.error_codes import explain_code, looks_like_code
from spinner.magics.keywords import KEYWORD_HELP
from spinner.magics.table import MAGICS, magic
from spinner.runtime.builtins import BUILTINS, Builtin
from spinner.scene.magic import MagicLine, Role
from spinner.scene.place import KnownNames, Place

_TOPICS = {"routines": "arrays, files, moves"} | dict.fromkeys(
    ("motion", "simulator", "timing"), "motion and time"
)


@magic(
    "%help [NAME]",
    "Lists the magics and built-ins, or explains one of them, or an error code such as `E505`.",
    "%help",
    Role.LOOKS,
    most=1,
)
def show_help(line: MagicLine, place: Place) -> None:
    if not line.words:
        place.output.display(unchecked(_overview()))
        return
    page = _explain(line.words[0], place.known_names())
    if "?" in line.span.text:
        place.output.show_help(page)
    else:
        place.output.display(unchecked({"text/plain": page}))


def _overview() -> Bundle:
    names = defaultdict(list)
    for builtin in BUILTINS.values():
        names[_TOPICS.get(builtin.topic, builtin.topic)].append(builtin.name)
    magics = [
        [f"%{name} {each.arguments}".strip(), _plain(each.help)] for name, each in MAGICS.items()
    ]
    topics = [[topic, " ".join(each)] for topic, each in names.items()]
    return show_tables(
        Table(
            "Magics: each on a line of its own. %plot? explains one.",
            ["magic", "what it does"],
            magics,
        ),
        Table(
            "Built-ins: seek? or Shift-Tab explains one.",
            ["topic", "names"],
            topics,
            footnote="Errors: each has a code in its first line. %help E505 or E505? explains one.",
        ),
    )


def _explain(name: str, names: KnownNames) -> str:
    """Return the help on a name, or raise an error with the nearest one."""
    if text := look_up(name, names):
        return text
    if looks_like_code(name):
        return explain_code(name)
    known = [*BUILTINS, *KEYWORD_HELP, *(each.name for each in names.symbols)]
    hint = did_you_mean(name, known + [f"%{each}" for each in MAGICS])
    raise error(
        "E301", f"there is no help on `{name}`", hint=hint or "`%help` lists what there is."
    )


def look_up(name: str, names: KnownNames) -> str:
    """Return the help on a name, or "". A function and a variable may share one."""
    own = {type(each): each for each in names.symbols if each.name == name}
    pages = [_own(each, names) for each in own.values()]
    if name in BUILTINS and Function not in own:
        pages.append(_builtin(BUILTINS[name]))
    if name in KEYWORD_HELP:
        pages.append(_page(name, *KEYWORD_HELP[name]))
    bare = name.lstrip("%")
    return "\n\n".join(pages or [_magic(each) for each in (bare, f"%{bare}") if each in MAGICS])


def comment_above(place: Span) -> str:
    """Return the text of the comments that stand directly above a line."""
    lines: list[str] = []
    is_in_block = False
    for number in reversed(range(place.source.first_line, place.line)):
        line = place.source.line_text(number).strip()
        is_in_block |= line.endswith("*/") and (line.startswith("/*") or "/*" not in line)
        if not is_in_block and not line.startswith("//"):
            break
        is_in_block &= "/*" not in line
        lines.append(re.sub(r"^(//+|/\*+|\*+(?!/))|\*+/$", "", line).strip())
    return "\n".join(reversed(lines)).strip()


def _own(symbol: Variable | Function, names: KnownNames) -> str:
    if isinstance(symbol, Function):
        head = symbol.signature
    else:
        head = f"{symbol.type} {symbol.name}"
        if value := names.value_of(symbol):
            head += f" is {value}"
    return "\n\n".join(
        filter(None, [head, comment_above(symbol.span), f"From {symbol.span.where}."])
    )


def _builtin(builtin: Builtin) -> str:
    result = "" if builtin.result == "void" else f"{builtin.result} "
    return _page(result + builtin.signature, builtin.help, builtin.example)


def _magic(name: str) -> str:
    found = MAGICS[name]
    width = max(map(len, found.options), default=0)
    options = "".join(f"\n  {flag:<{width}}  {each.help}" for flag, each in found.options.items())
    return _page(found.form, found.help, found.example, options)


def _page(head: str, text: str, example: str, details: str = "") -> str:
    return f"{head}\n\n{textwrap.fill(_plain(text), 72)}{details}\n\nExample: {example}"


def _plain(text: str) -> str:
    return text.replace("`", "")
