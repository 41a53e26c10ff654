"""Completion, Shift-Tab, and whether a console's input is finished. None of it runs any code."""

import os
import re

from spinner.base.diagnostics import SpinnerError
from spinner.base.source import Source
from spinner.language.parse.scanner import LEXEMES, RESERVED, WORD
from spinner.language.symbols import Function
from spinner.magics import MAGICS, help
from spinner.runtime.builtins import BUILTINS, Kind
from spinner.scene.cell import Cell
from spinner.scene.names import KnownNames
from spinner.scene.parts import bracket_step, magic_lines

#: Each completion's text, and its kind for the editor's icons.
Matches = dict[str, str]

_TOKEN = re.compile(rf"{LEXEMES} | (?P<word>{WORD}) | \S", re.VERBOSE)
_DECLARED = re.compile(rf"\b(?:(func)|double|boolean)\s+(?!func\b)({WORD})")
#: What could finish a statement that is merely unfinished.
_ENDINGS = ("0", "x", "{}", "(0) {}", "until (0)")


def complete(typed: str, code: str, names: KnownNames) -> tuple[int, Matches]:
    """Return where the word at the end of `typed` starts, and what it could become."""
    line = typed.rpartition("\n")[2].lstrip()
    tokens = list(_TOKEN.finditer(typed))
    touching = tokens[-1] if tokens and tokens[-1].end() == len(typed) else None
    if line.startswith("%") and _is_in_magic(typed):
        word, offers = _magic_offers(line, names)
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
        text for text in offers if text.lower().startswith(word.lower())
    ]
    return len(typed) - len(word), {text: offers[text] for text in sorted(matches)}


def inspect(code: str, cursor: int, names: KnownNames) -> str:
    """Return help on the word at the cursor, or else on the call or magic around it."""
    start = code.rfind("\n", 0, cursor) + 1
    line = code[start:].partition("\n")[0]
    if _is_in_magic(code[:start] + line):
        return help.look_up(line.split()[0], names)
    tokens = [token for token in _TOKEN.finditer(code) if token.start() <= cursor]
    here = [token[0] for token in tokens if token["word"] and token.end() >= cursor]
    before = [token for token in tokens if token.end() <= cursor]
    last_word = [token[0] for token in before if token["word"]][-1:]
    candidates = [*here, _open_call(before), *last_word]
    return next(filter(None, (help.look_up(name, names) for name in candidates)), "")


def completeness(code: str) -> dict[str, str]:
    if _parses(code):
        return {"status": "complete"}
    blanked = Source("", code).text
    for line in magic_lines(Source("", code), MAGICS):
        blanked = blanked[: line.start] + " " * len(line.text) + blanked[line.end :]
    lexemes = list(_TOKEN.finditer(blanked))
    tokens = [token[0] for token in lexemes]
    depth = sum(map(bracket_step, tokens))
    is_in_comment = any((token["unclosed"] or "").startswith("/*") for token in lexemes)
    # Two empty lines end any input, so that nobody is trapped by a stray bracket.
    is_given_up = re.search(r"\n[ \t]*\n[ \t]*\n[ \t]*\Z", code)
    has_open_text = any(token["unclosed"] for token in lexemes) and not is_in_comment
    if not (is_given_up or has_open_text) and (
        depth > 0 or is_in_comment or any(_parses(f"{code}\n{ending}") for ending in _ENDINGS)
    ):
        return {"status": "incomplete", "indent": "    " * max(depth, 0)}
    return {"status": "invalid"}


def _parses(code: str) -> bool:
    try:
        Cell(Source("", code), MAGICS).parse()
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
        previous = token["word"] or ""
    return next(filter(None, reversed(names)), "")


def _words(names: KnownNames) -> Matches:
    own = {
        each.name: "function" if isinstance(each, Function) else "instance"
        for each in names.symbols
    }
    return (
        dict.fromkeys([*RESERVED, "continue"], "keyword")
        | dict.fromkeys(BUILTINS, "function")
        | own
    )


def _selectors(function: str) -> list[str]:
    parameters = BUILTINS[function].parameters if function in BUILTINS else ()
    return [word for each in parameters if each.kind is Kind.SELECTOR for word in each.choices]


def _text_offers(function: str, word: str) -> Matches:
    if function == "import":
        return _paths(word)
    if function.startswith("setFile"):
        return _paths(word) | _paths(word, "samples")
    return dict.fromkeys(_selectors(function), "keyword")


def _magic_offers(line: str, names: KnownNames) -> tuple[str, Matches]:
    magics = {f"%{name}": "magic" for name in MAGICS}
    *before, word = re.split(r"\s+", line)
    if not before:
        return word, magics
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
    if name == "help":
        return word, _words(names) | magics
    if name == "interact":
        return word, {text: kind for text, kind in _words(names).items() if kind == "instance"}
    return word, dict.fromkeys(form.offers, "keyword") | options


def _paths(typed: str, base: str = ".") -> Matches:
    folder = typed[: typed.rfind("/") + 1]
    try:
        with os.scandir(os.path.join(base, os.path.expanduser(folder))) as entries:  # noqa: PTH111, PTH118
            names = [f"{entry.name}/" if entry.is_dir() else entry.name for entry in entries]
    except (OSError, ValueError):
        return {}
    is_hiding = not typed.startswith(f"{folder}.")
    return {folder + name: "path" for name in names if not (is_hiding and name.startswith("."))}
