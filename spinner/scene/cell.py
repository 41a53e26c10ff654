"""A cell: its text, split into code and magics, and what is known from running it."""

import re
from collections.abc import Iterable
from pathlib import Path

from spinner import limits
from spinner.engine.machine import Checkpoint
from spinner.files import too_large
from spinner.language import tree
from spinner.language.parser import parse
from spinner.language.scanner import LEXEMES, WORD
from spinner.language.symbols import Function, Variable
from spinner.scene.magics import MAGICS, Magic, parse_magic
from spinner.source import Source, Span, shorten

_HELP_REQUEST = re.compile(rf"\s*(?:\?+\s*(%?{WORD})|(%?{WORD})(?:\(\))?\s*\?+|\?)\s*")
_MAGIC_LINE = r"(?m)^[^\S\n]*(?P<magic>%(?P<name>\w*)[^\n]*)"

Part = Magic | list[tree.Statement]


class Cell:
    """One version of a cell. A file is a cell too, but has no magics."""

    def __init__(self, source: Source, id: str | None = None, is_file: bool = False) -> None:
        self.source = source
        self.id = id
        self.is_file = is_file
        self.path: Path | None = None
        #: Whether it has a place in the scene. A cell that only looks is kept all the same, since
        #: a function that it calls may come to change things.
        self.changes_scene = False
        self.resets = False
        self.only_declares = False
        #: In the words of `Diagnostic.needs`.
        self.provides: set[str] = set()
        #: For the editor, which must not wait for a replay.
        self.symbols: list[Variable | Function] = []
        #: The name of a later version of this cell that failed, so that this one stayed.
        self.failed_version: str | None = None
        #: The checkpoints before and after its last run.
        self.last_run: tuple[Checkpoint, Checkpoint] | None = None

    @property
    def first_line(self) -> str:
        return shorten(self.source.text.lstrip().partition("\n")[0], 50)

    def parse(self) -> list[Part]:
        """Return fresh trees, because checking ties a tree to one state of the scene."""
        text = self.source.text
        if len(text) > limits.SOURCE_BYTES:
            raise too_large(self.source.name, limits.SOURCE_BYTES)
        whole = Span(self.source, 0, len(text))
        if self.is_file:
            return [parse(whole)]
        if asked := _HELP_REQUEST.fullmatch(text):
            return [Magic("help", list(filter(None, asked.groups())), {}, whole)]
        parts: list[Part] = []
        start = 0
        for line in magic_lines(self.source):
            parts += parse(Span(self.source, start, line.start), is_cell=True), parse_magic(line)
            start = line.end
        parts.append(parse(whole._replace(start=start), is_cell=True))
        return [part for part in parts if part]

    def survey(self, parts: list[Part]) -> None:
        """Note what can be told without running."""
        statements = [each for part in parts if isinstance(part, list) for each in part]
        magics = [part for part in parts if isinstance(part, Magic)]
        new_limits = {f"limit {magic.words[0]}" for magic in magics if sets_limit(magic)}
        self.resets = any(magic.name == "reset" for magic in magics)
        self.provides = new_limits | _declared_by(statements)
        self.only_declares = not self.resets and all(map(_is_declaration, statements))
        self.changes_scene = self.resets or bool(self.provides)

    def note_symbols(self, checked: Iterable[tree.Statement]) -> None:
        """Note what its checked code declares, also through imports."""
        for statement in checked:
            self.provides |= _declared_by([statement])
            if isinstance(statement, tree.Declare):
                self.symbols.append(statement.name.variable)
            elif isinstance(statement, tree.Define):
                self.symbols.append(statement.function)


def magic_lines(source: Source) -> list[Span]:
    """Find the magics. In the middle of an expression, `%` at a line's start is the operator."""
    if not re.search(_MAGIC_LINE, source.text):
        return []
    tokens = re.compile(rf"{_MAGIC_LINE} | {LEXEMES} | (?P<code>\w+|\S)", re.VERBOSE)
    lines = []
    position, depth, last = 0, 0, ";"
    while match := tokens.search(source.text, position):
        position = match.end()
        if match["magic"]:
            is_named = match["name"] in MAGICS and ";" not in match["magic"]
            if not depth and (last in (";", "}") or is_named):
                lines.append(Span(source, *match.span("magic")))
                last = ";"
            else:
                position, last = match.start("magic") + 1, "%"
        elif not match["comment"]:
            last = match[0]
            depth = max(0, depth + (last in ("{", "(", "[")) - (last in ("}", ")", "]")))
    return lines


def sets_limit(magic: Magic) -> bool:
    return magic.name == "limit" and bool(magic.words)


def _declared_by(statements: Iterable[tree.Statement]) -> set[str]:
    return {
        f"{'function' if isinstance(each, tree.Define) else 'variable'} {each.name.name}"
        for each in statements
        if isinstance(each, tree.Declare | tree.Define)
    }


def _is_declaration(statement: tree.Statement) -> bool:
    match statement:
        case tree.Evaluate(expression=tree.Call(name=tree.Name(name="import"))):
            return True
        case tree.Block(statements=[]):
            return True
    return isinstance(statement, tree.Declare | tree.Define)
