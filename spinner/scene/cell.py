"""A cell: its text, and what is known about it from reading and running it."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError
from spinner.base.files import too_large
from spinner.base.source import Source, Span, shorten
from spinner.engine.machine import Checkpoint
from spinner.language import tree
from spinner.language.parse.parser import parse
from spinner.language.symbols import Function, Variable
from spinner.scene.magic import MagicLine, Magics, Role
from spinner.scene.parts import Part, split


class LastRun(NamedTuple):
    before: Checkpoint
    #: After a failure, this only tells which files were read.
    after: Checkpoint
    failure: SpinnerError | None = None


class Cell:
    """One version of a cell. A program's file is a cell too, for which `magics` is None."""

    def __init__(self, source: Source, magics: Magics | None, id: str | None = None) -> None:
        self.source = source
        self.id = source.cell_id = id
        self.path: Path | None = None
        #: The last heading between the code cell before it and this one.
        self.heading = ""
        self._magics = magics
        #: Its parts with the code pickled, or why it cannot be read.
        self._parsed: list[MagicLine | bytes] | SpinnerError | None = None

        # Known once it has been parsed.
        self.magic_lines: list[MagicLine] = []
        self.has_code = False
        self.resets = self.starts_with_reset = False
        #: Whether what it does to the scene is the same wherever it stands.
        self.stands_alone = False
        self.only_declares = False
        #: In the words of `Diagnostic.needs`.
        self.provides: set[str] = set()

        # Known once it has run.
        #: Whether it has a place in the scene. A cell that only looks is kept all the same, since
        #: a function that it calls may come to change things.
        self.changes_scene = False
        self.calls_functions = False
        #: For the editor, which must not wait for a replay.
        self.symbols: dict[tuple[type, str], Variable | Function] = {}
        self.last_run: LastRun | None = None
        #: The name of a later version of this cell that failed, so that this one stayed.
        self.failed_version: str | None = None

    @property
    def first_line(self) -> str:
        return shorten(self.source.text.lstrip().partition("\n")[0], 50)

    def has(self, *roles: Role) -> bool:
        return any(line.role in roles for line in self.magic_lines)

    def is_up_to_date(self, before: Checkpoint) -> bool:
        """Say whether its last run began from this checkpoint, with its files as they are now."""
        last = self.last_run
        return last is not None and last.before is before and last.after.is_current

    def outcome(self) -> Checkpoint:
        """Return the scene after its last run, or raise what stopped that."""
        assert self.last_run
        before, after, failure = self.last_run
        if failure:
            raise SpinnerError(*failure.diagnostics)
        return after if self.changes_scene else before

    def forget_run(self) -> None:
        """Free all that can be made again from the text."""
        self.last_run = self._parsed = None

    def can_be_read(self) -> bool:
        """Parse it if that has not been done, and say whether it went well."""
        if self._parsed is None:
            with suppress(SpinnerError):
                self.parse()
        return isinstance(self._parsed, list)

    def parse(self) -> list[Part]:
        """Return fresh trees, because checking ties a tree to one state of the scene."""
        if self._magics is None:
            return self._parse_text()
        import pickle  # Its copy of a tree costs far less than parsing. A file runs only once.

        if isinstance(self._parsed, SpinnerError):
            raise SpinnerError(*self._parsed.diagnostics)
        with limits.room_to_nest():
            if self._parsed is not None:
                return [pickle.loads(p) if isinstance(p, bytes) else p for p in self._parsed]
            try:
                parts = self._parse_text()
            except SpinnerError as failure:
                self._parsed = SpinnerError(*failure.diagnostics)
                raise
            self._parsed = [pickle.dumps(p) if isinstance(p, list) else p for p in parts]
        return parts

    def _parse_text(self) -> list[Part]:
        source = self.source
        if len(source.text) > limits.SOURCE_BYTES:
            raise too_large(source.name, limits.SOURCE_BYTES)
        if self._magics is None:
            parts: list[Part] = [parse(Span(source, 0, len(source.text)))]
        else:
            parts = split(source, self._magics)
        self._note_outline(parts)
        return parts

    def _note_outline(self, parts: list[Part]) -> None:
        statements = [each for part in parts if isinstance(part, list) for each in part]
        self.magic_lines = [part for part in parts if isinstance(part, MagicLine)]
        changing = [line for line in self.magic_lines if line.role is Role.CHANGES]
        self.resets = self.has(Role.RESETS)
        self.starts_with_reset = any(
            isinstance(part, MagicLine) and part.role is Role.RESETS for part in parts[:1]
        )
        self.stands_alone = self.has(Role.RESETS, Role.COMPUTES)
        self.provides |= _declared_by(statements)
        self.provides |= {" ".join([line.magic.name, *line.words[:1]]) for line in changing}
        is_guest = any(line.magic.takes_cell for line in self.magic_lines)
        self.has_code = bool(statements) or is_guest
        self.only_declares = not (self.resets or is_guest) and all(map(_is_declaration, statements))
        self.changes_scene |= self.resets or bool(self.provides)

    def note_symbols(self, checked: Iterable[tree.Statement]) -> None:
        """Note what its checked code declares, also through imports."""
        declarations = [each for each in checked if isinstance(each, tree.Declare | tree.Define)]
        self.provides |= _declared_by(declarations)
        for each in declarations:
            symbol = each.function if isinstance(each, tree.Define) else each.name.variable
            self.symbols[type(symbol), symbol.name] = symbol


def since_reset(cells: list[Cell]) -> list[Cell]:
    return cells[max((index for index, cell in enumerate(cells) if cell.resets), default=0) :]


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
