"""A cell: its text and tags, and what follows from those alone."""

import pickle
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError
from spinner.base.source import Source
from spinner.language import tree
from spinner.scene.magic import MagicLine, Magics, Role
from spinner.scene.parts import Part, split
from spinner.scene.sections import last_heading

SKIP_TAG = "skip-execution"
MAY_FAIL_TAG = "raises-exception"


class Written(NamedTuple):
    """A cell of any kind, as a notebook's file or its front end has it."""

    id: str
    kind: str
    text: str
    tags: tuple[str, ...] = ()
    #: What messages call it.
    name: str = ""
    #: The last heading between the code cell before it and this one.
    heading: str = ""
    #: Above 1 if the cell is a part of a longer file.
    first_line: int = 1


def code_cells(cells: Iterable[Written], prefix: str = "") -> Iterator[Written]:
    """Give each code cell its heading, and a name by its place among all cells."""
    heading = ""
    for number, (id, kind, text, tags, *_) in enumerate(cells, 1):
        if kind == "markdown":
            heading = last_heading(text) or heading
        elif kind == "code":
            yield Written(id, kind, text, tags, f"{prefix}cell {number}", heading)
            heading = ""


class Outline(NamedTuple):
    """What reading a cell tells about it."""

    failure: SpinnerError | None = None
    magic_lines: Sequence[MagicLine] = ()
    has_code: bool = False
    starts_with_reset: bool = False
    only_declares: bool = False
    #: In the words of `Diagnostic.needs`.
    provides: frozenset[str] = frozenset()


class Cell:
    """One version of a code cell. An edit of its text makes a new one. No run changes it."""

    def __init__(self, source: Source, magics: Magics, id: str | None = None) -> None:
        self.source = source
        self.id = source.cell_id = id
        self.tags: Sequence[str] = ()
        self._magics = magics

    @property
    def is_skipped(self) -> bool:
        return SKIP_TAG in self.tags

    @property
    def may_fail(self) -> bool:
        return MAY_FAIL_TAG in self.tags

    def parts(self) -> list[Part]:
        """Return fresh trees, because checking ties a tree to one state of the scene."""
        if failure := self.outline.failure:
            raise SpinnerError(*failure.diagnostics)
        with limits.room_to_nest():
            return [pickle.loads(each) if isinstance(each, bytes) else each for each in self._kept]

    def free_trees(self) -> None:
        """Save memory. They are made again if they are needed."""
        vars(self).pop("_kept", None)

    @cached_property
    def _kept(self) -> list[MagicLine | bytes]:
        return _pickled(split(self.source, self._magics))

    @cached_property
    def outline(self) -> Outline:
        try:
            parts = split(self.source, self._magics)
        except SpinnerError as failure:
            return Outline(SpinnerError(*failure.diagnostics))
        self._kept = _pickled(parts)
        return _outline_of(parts)

    @cached_property
    def magic_lines(self) -> Sequence[MagicLine]:
        """Most cells have none, which is seen without parsing them."""
        return self.outline.magic_lines if "%" in self.source.text else ()

    def has(self, role: Role) -> bool:
        return any(line.role is role for line in self.magic_lines)

    @cached_property
    def resets(self) -> bool:
        return self.has(Role.RESETS)

    @cached_property
    def edits_list(self) -> bool:
        return self.has(Role.EDITS_LIST)

    @cached_property
    def computes(self) -> bool:
        return self.has(Role.COMPUTES)

    @property
    def surely_changes_scene(self) -> bool:
        return self.resets or bool(self.outline.provides)

    @property
    def does_work(self) -> bool:
        """Whether anything in it runs where nobody watches. A cell of views alone does not."""
        return self.outline.has_code or self.surely_changes_scene

    @cached_property
    def may_matter_below(self) -> bool:
        """Whether it could change or break the scene."""
        return bool(self.does_work or self.edits_list or self.outline.failure)

    @property
    def mentions_limit(self) -> bool:
        return "%limit" in self.source.text

    @property
    def title(self) -> str:
        return f"{self.source.name} (`{self.source.first_words}`)"


def since_reset(cells: Sequence[Cell]) -> Sequence[Cell]:
    return cells[max((index for index, cell in enumerate(cells) if cell.resets), default=0) :]


def _pickled(parts: list[Part]) -> list[MagicLine | bytes]:
    """Pickle's copy of a tree costs far less than parsing."""
    with limits.room_to_nest():
        return [pickle.dumps(each) if isinstance(each, list) else each for each in parts]


def _outline_of(parts: list[Part]) -> Outline:
    statements = [each for part in parts if isinstance(part, list) for each in part]
    lines = [part for part in parts if isinstance(part, MagicLine)]
    resets = [line for line in lines if line.role is Role.RESETS]
    is_guest = any(line.magic.takes_cell for line in lines)
    declared = {
        f"{'function' if isinstance(each, tree.Define) else 'variable'} {each.name.name}"
        for each in statements
        if isinstance(each, tree.Declare | tree.Define)
    }
    changing = (line for line in lines if line.role is Role.CHANGES)
    return Outline(
        magic_lines=lines,
        has_code=bool(statements) or is_guest,
        starts_with_reset=bool(resets) and parts[0] is resets[0],
        only_declares=not (resets or is_guest) and all(map(_is_declaration, statements)),
        provides=frozenset(declared | {" ".join([x.magic.name, *x.words[:1]]) for x in changing}),
    )


def _is_declaration(statement: tree.Statement) -> bool:
    match statement:
        case tree.Evaluate(expression=tree.Call(name=tree.Name(name="import"))):
            return True
        case tree.Block(statements=[]):
            return True
    return isinstance(statement, tree.Declare | tree.Define)
