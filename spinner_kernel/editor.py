"""Completion, Shift-Tab, and whether a console's input is finished. None of it runs any code."""

import os
import re
import textwrap
from pathlib import Path

from spinner.base.diagnostics import SpinnerError
from spinner.base.disk.paths import folded
from spinner.base.parsing.lexemes import WORD
from spinner.base.source import Source, Span
from spinner.guests.table import GUESTS, Guest
from spinner.language.parse.scanner import LEXEMES, RESERVED, SOFT_KEYWORDS
from spinner.language.symbols import Function
from spinner.magics import MAGICS, help
from spinner.runtime.builtins import BUILTINS, Effect, Kind
from spinner.scene.parts import bracket_step, cell_magic_line, magic_lines, split
from spinner.scene.place import KnownNames
from spinner.spinscript.writer import UNSAFE
from spinner.views.sound.finding import SampleFinder, is_recording
from spinner.views.sound.instruments import BUILT_IN_NAMES

#: Each completion's text, and its kind for the editor's icons.
Matches = dict[str, str]

_TOKEN = re.compile(rf"{LEXEMES} | (?P<word>{WORD}) | \S", re.VERBOSE)
_DECLARED = re.compile(rf"\b(?:(func)|double|boolean|text)\s+(?!(?:func|and|or)\b)({WORD})")
#: What could finish a statement that is merely unfinished.
_ENDINGS = ("0", "x", "{}", "(0) {}", "until (0)")
_GUESTS = {f"%%{guest.name}": guest for guest in GUESTS}
#: Two empty lines end any input, so that nobody is trapped by a stray bracket.
_GIVEN_UP = re.compile(r"\n[ \t]*\n[ \t]*\n[ \t]*\Z")


def complete(typed: str, code: str, names: KnownNames) -> tuple[int, Matches]:
    """Return where the word at the end of `typed` starts, and what it could become."""
    line = typed.rpartition("\n")[2].lstrip()
    tokens = list(_TOKEN.finditer(typed))
    touching = tokens[-1] if tokens and tokens[-1].end() == len(typed) else None
    header = cell_magic_line(Source("", typed))
    if header and header.end < len(header.source.text):
        word, offers = _guest_offers(header, touching, typed, code, names)
    elif line.startswith("%") and _is_in_magic(typed):
        word, offers = _magic_offers(line, names, is_first=typed.lstrip() == line)
    elif touching and touching.lastgroup not in ("word", None):  # A comment or a text.
        text = touching["unclosed"] or ""
        word = text[1:]
        offers = _text_offers(_open_call(tokens), word) if text.startswith(('"', "'")) else {}
    else:
        word = (touching and touching["word"]) or ""
        others = code[: len(typed) - len(word)] + " " + code[len(typed) :]
        offers = _words(names) | dict.fromkeys(_selectors(_open_call(tokens)), "keyword")
        offers |= {
            name: "function" if func else "instance" for func, name in _DECLARED.findall(others)
        }
    matches = [text for text in offers if text.startswith(word)] or [
        text for text in offers if folded(text).startswith(folded(word))
    ]
    return len(typed) - len(word), {text: offers[text] for text in sorted(matches)}


def inspect(code: str, cursor: int, names: KnownNames) -> str:
    """Return help on the word at the cursor, or else on the call or magic that it is in."""
    header = cell_magic_line(Source("", code))
    if header and cursor <= header.end:
        return help.look_up(header.text.split()[0], names)
    start = code.rfind("\n", 0, cursor) + 1
    line = code[start:].partition("\n")[0]
    if not header and _is_in_magic(code[:start] + line):
        return help.look_up(line.split()[0], names)
    candidates = _words_to_explain(code, cursor)
    if not header:
        pages = (help.look_up(word, names) for word in candidates)
    else:
        pages = (_guest_help(header, word, names) for word in candidates)
    return next(filter(None, pages), "")


def _words_to_explain(code: str, cursor: int) -> list[str]:
    """Return the word at the cursor, and the name of the call that the cursor is in or ends."""
    tokens = [token for token in _TOKEN.finditer(code) if token.start() <= cursor]
    here = [token for token in tokens if token["word"] and token.end() >= cursor]
    if here and code[here[0].end() :].lstrip(" ").startswith("("):
        return [here[0][0]]  # It names a call of its own.
    before = [token for token in tokens if token.end() <= cursor]
    if not _open_call(before) and (closer := re.search(r"\);?\Z", code[:cursor])):
        before = [token for token in before if token.start() < closer.start()]
    return [*(token[0] for token in here), _open_call(before)]


def _guest_help(header: Span, word: str, names: KnownNames) -> str:
    guest = _GUESTS.get(header.text.split()[0])
    if guest and word in guest.words:
        return textwrap.fill(guest.words[word], 72)
    return help.look_up(word, names) if guest and word in _callable_from(guest, names) else ""


def _callable_from(guest: Guest, names: KnownNames) -> list[str]:
    """Return SPINNER's functions that a guest can call. None of them may let time pass."""
    if not guest.calls_scene:
        return []
    own = [each.name for each in names.symbols if isinstance(each, Function)]
    builtins = [name for name, each in BUILTINS.items() if Effect.WAITS not in each.effect]
    return [name for name in own + builtins if name != "import"]


def completeness(code: str) -> dict[str, str]:
    header = cell_magic_line(Source("", code))
    if header and not header.text.rstrip().endswith("?"):
        return _guest_completeness(header) if _parses(code) else {"status": "invalid"}
    if _parses(code):
        return {"status": "complete"}
    blanked = Source("", code).text
    for line in magic_lines(Source("", code), MAGICS):
        blanked = blanked[: line.start] + " " * len(line.text) + blanked[line.end :]
    lexemes = list(_TOKEN.finditer(blanked))
    tokens = [token[0] for token in lexemes]
    depth = sum(map(bracket_step, tokens))
    is_in_comment = any((token["unclosed"] or "").startswith("/*") for token in lexemes)
    has_open_text = any(token["unclosed"] for token in lexemes) and not is_in_comment
    if not (_GIVEN_UP.search(code) or has_open_text) and (
        depth > 0 or is_in_comment or any(_parses(f"{code}\n{ending}") for ending in _ENDINGS)
    ):
        return {"status": "incomplete", "indent": "    " * max(depth, 0)}
    return {"status": "invalid"}


def _guest_completeness(header: Span) -> dict[str, str]:
    """A guest's program ends at an empty line outside its brackets, as a cell magic's does."""
    body = header.source.text[header.end :]
    lexemes = list(_TOKEN.finditer(body))
    depth = sum(bracket_step(token[0]) for token in lexemes)
    is_open = depth > 0 or any((token["unclosed"] or "").startswith("/*") for token in lexemes)
    has_ended = body.strip() and not is_open and re.search(r"\n[ \t]*\Z", body)
    if has_ended or _GIVEN_UP.search(body):
        return {"status": "complete"}
    return {"status": "incomplete", "indent": "    " * max(depth, 0)}


def _guest_offers(
    header: Span, touching: re.Match[str] | None, typed: str, code: str, names: KnownNames
) -> tuple[str, Matches]:
    """Offer the guest's words, the cell's own, and the SPINNER functions that it can call."""
    if touching and touching.lastgroup not in ("word", None):  # A comment or a text.
        return "", {}
    word = (touching and touching["word"]) or ""
    others = f"{typed.removesuffix(word)} {code[len(typed) :]}".lstrip().partition("\n")[2]
    own = {token["word"]: "instance" for token in _TOKEN.finditer(others) if token["word"]}
    if guest := _GUESTS.get(header.text.split()[0]):
        own |= dict.fromkeys(_callable_from(guest, names), "function")
        own |= dict.fromkeys(guest.words, "keyword")
    return word, own


def _parses(code: str) -> bool:
    try:
        split(Source("", code), MAGICS)
    except SpinnerError:
        return False
    return True


def _is_in_magic(typed: str) -> bool:
    source = Source("", typed)
    return any(line.end == len(source.text) for line in magic_lines(source, MAGICS))


def _open_call(tokens: list[re.Match[str]]) -> str:
    """Return the name of the innermost call whose bracket is still open."""
    names, previous = [], ""
    for token in tokens:
        if token[0] == "(":
            names.append(previous)
        elif token[0] == ")":
            del names[-1:]
        elif token[0] == ";" and names[-1:] != ["for"]:  # A `)` is missing before it.
            names.clear()
        previous = token["word"] or ""
    return next(filter(None, reversed(names)), "")


def _words(names: KnownNames) -> Matches:
    own = {
        each.name: "function" if isinstance(each, Function) else "instance"
        for each in names.symbols
    }
    return (
        dict.fromkeys([*RESERVED, *SOFT_KEYWORDS, "continue"], "keyword")
        | dict.fromkeys(BUILTINS, "function")
        | own
    )


def _selectors(function: str) -> list[str]:
    parameters = BUILTINS[function].parameters if function in BUILTINS else ()
    return [word for each in parameters if each.kind is Kind.SELECTOR for word in each.choices]


def _text_offers(function: str, word: str) -> Matches:
    if function == "import":
        return _paths(word)
    if function.startswith("setFile") or function == "sampleLength":
        return _sample_offers(word)
    return dict.fromkeys(_selectors(function), "keyword")


def _sample_offers(typed: str) -> Matches:
    """Offer recordings and folders. The instruments give way to those once a name is begun."""
    above = typed[: typed.rfind("/") + 1]
    offers = {
        above + name: "path"
        for folder in SampleFinder(Path()).folders(above)
        for name in _paths("", folder)
        if (name.endswith("/") or is_recording(name)) and not UNSAFE.search(name)
    }
    recordings = (folded(name) for name in offers if is_recording(name))
    if typed and any(name.startswith(folded(typed)) for name in recordings):
        return offers
    return offers | dict.fromkeys(BUILT_IN_NAMES, "instance")


def _magic_offers(line: str, names: KnownNames, is_first: bool) -> tuple[str, Matches]:
    magics = {f"%{name}": "magic" for name in MAGICS}
    *before, word = re.split(r"\s+", line)
    if not before:
        return word, {each: "magic" for each in magics if is_first or not each.startswith("%%")}
    name = before[0][1:]
    if name not in MAGICS:
        return word, {}
    form = MAGICS[name]
    options = dict.fromkeys(form.options, "param")
    if word.startswith("-"):
        return word, options
    if before[-1] == "--save" or ("FILE" in form.arguments and len(before) == 1):
        return word.lstrip("\"'"), _paths(word.lstrip("\"'"))
    if name == "load":  # A name with spaces.
        path = line.split(None, 1)[1].lstrip("\"'")
        return path, _paths(path)
    if name == "samples":
        return word, {text: kind for text, kind in _paths(word).items() if text.endswith("/")}
    if name == "help":
        return word, _words(names) | magics
    variables = {text: kind for text, kind in _words(names).items() if kind == "instance"}
    if name == "interact":
        return word, variables
    named = variables if "NAME" in form.arguments else {}
    return word, named | dict.fromkeys(form.offers, "keyword") | options


def _paths(typed: str, base: str | Path = ".") -> Matches:
    folder = typed[: typed.rfind("/") + 1]
    try:
        with os.scandir(os.path.join(base, os.path.expanduser(folder))) as entries:  # noqa: PTH111, PTH118
            names = [f"{entry.name}/" if entry.is_dir() else entry.name for entry in entries]
    except (OSError, ValueError):
        return {}
    is_hiding = not typed.startswith(f"{folder}.")
    shown = (name for name in names if not (is_hiding and name.startswith(".")))
    return {folder + name: "path" for name in shown if not re.search("[\ud800-\udfff]", name)}
