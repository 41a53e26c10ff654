"""The list of cells, and how running a cell changes it.

The promise: whatever was edited and run again, the scene is what its cells give from top to bottom.
"""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from operator import attrgetter, indexOf
from typing import NamedTuple

from spinner.diagnostics import WARNING, Diagnostic, SpinnerError, count_of, error
from spinner.engine.machine import Checkpoint, Machine
from spinner.language import tree
from spinner.limits import Limits
from spinner.runtime.simulator import Listener, Snapshot
from spinner.scene.cell import Cell, Part, sets_limit
from spinner.scene.magics import Magic
from spinner.scene.replay import Replayer, ReplayError, apply_limit, since_reset, would_change

_UNDO_DEPTH = 50
_LIST_EDITS = ("undo", "drop", "move")


class Change(NamedTuple):
    before: Snapshot
    after: Snapshot


class Audience(NamedTuple):
    """Receives what a cell shows when it is run, but not when it is replayed."""

    listener: Listener = Listener()
    show: Callable[[str], None] = lambda value: None
    tell: Callable[[str], None] = lambda message: None
    #: Carries out the magics that only look.
    look: Callable[[Magic, "Run"], None] = lambda magic, run: None
    #: The last thing before a run takes effect. If it raises, the scene stays as it was.
    conclude: Callable[[Change | None, "Run"], None] = lambda change, run: None


class Scene:
    def __init__(self, limits: Limits, only_checks: bool = False) -> None:
        self.machine = Machine(limits)
        self.replayer = Replayer(self.machine)
        self.only_checks = only_checks
        #: Never changed in place: a run works on a copy, which takes its place when all went well.
        self.cells: list[Cell] = []
        self.history: list[list[Cell]] = []
        #: Each cell id's position in the notebook, if the front end tells.
        self.ranks: dict[str | None, int] = {}
        self._order: Sequence[str] | None = None

    def arrange(self, order: Sequence[str] | None, deleted: Collection[str] = ()) -> None:
        """Follow the notebook. Where its order is known, that also tells which cells are gone."""
        if order == self._order and not deleted:
            return
        self._order = None if order is None else list(order)
        self.ranks = {id: rank for rank, id in enumerate(order or ())}
        ids = {cell.id for cell in self.cells} - {None}
        gone = ids - self.ranks.keys() if order is not None else set(deleted)
        if gone:
            self.history = [[c for c in cells if c.id not in gone] for cells in self.history]
        self.cells = self.in_order([cell for cell in self.cells if cell.id not in gone])

    def in_order(self, cells: list[Cell]) -> list[Cell]:
        """Sort by the notebook's order. A cell from elsewhere stays behind the one before it."""
        rank = -1
        ranks = {cell: (rank := self.ranks.get(cell.id, rank)) for cell in cells}
        return sorted(cells, key=ranks.__getitem__)

    def seen_from(self, id: str | None) -> list[Cell]:
        """Return the cells that a look from the cell with this id takes in."""
        if id not in self.ranks:
            return self.cells
        return [cell for cell in self.cells if self.ranks.get(cell.id, -1) <= self.ranks[id]]

    def run(self, cell: Cell, audience: Audience) -> None:
        """Run a cell in its place, whole or not at all."""
        previous = _with_id(self.cells, cell.id)
        if previous:
            # Said first, so that it also holds after an interrupt. Success replaces `previous`.
            previous.failed_version = cell.source.name
        Run(self, cell, audience).finish(previous)

    def at_end(self) -> Machine:
        self.machine.go_to(self.replayer.catch_up(self.cells))
        return self.machine


class Run:
    """One run of a cell. Magics that only look use it to see the scene at their line."""

    def __init__(self, scene: Scene, cell: Cell, audience: Audience) -> None:
        self.scene = scene
        self.cell = cell
        #: The scene's list as it will be, with this cell in its place.
        self.cells = scene.cells.copy()
        self._history = scene.history.copy()
        self._audience = audience
        self._machine = scene.machine
        self._is_ordered = cell.id in scene.ranks
        self._before: Checkpoint | None = None
        self._so_far: Checkpoint | None = None
        self._hoisted: set[tuple[Cell, Cell]] = set()

    @property
    def earlier(self) -> list[Cell]:
        return self.cells[: self.cells.index(self.cell)]

    def machine(self) -> Machine:
        """Return the machine in the state at this point of the cell."""
        self._machine.go_to(self._so_far or self._start())
        return self._machine

    def warnings(self) -> list[Diagnostic]:
        """Return a warning for each cell in view whose last edit did not get into the scene."""
        return [
            Diagnostic(
                WARNING,
                f"{cell.failed_version} failed, so the scene still has that cell's previous "
                f"version, {cell.source.name}",
                hint="Mend the cell and run it again.",
            )
            for cell in since_reset(self.earlier)
            if cell.failed_version and cell.changes_scene
        ]

    def finish(self, previous: Cell | None) -> None:
        cell, scene = self.cell, self.scene
        parts = cell.parse()
        cell.survey(parts)
        self._edit_list(parts)
        unchanged = self.cells.copy()
        has_code = any(isinstance(part, list) for part in parts)
        self._take_place(has_code)
        while not self._try(parts):
            parts = cell.parse()
        self._audience.conclude(self._change(), self)
        if cell.resets and not (self._is_ordered or has_code or cell.provides):
            self.cells = []  # Or the cells that are run again next would stay hidden behind it.
        elif cell.resets and not cell.id:
            self.cells = self.cells[self.cells.index(cell) :]
        elif not has_code and not cell.changes_scene:
            self.cells.remove(cell)
        is_edit = not previous or previous.source.text != cell.source.text
        if is_edit and (cell.changes_scene or (previous and previous.changes_scene)):
            self._history.append(unchanged)
        scene.cells, scene.history = self.cells, self._history[-_UNDO_DEPTH:]
        if previous:
            previous.failed_version = None

    def _change(self) -> Change | None:
        if not (self.cell.changes_scene and self._so_far and self._so_far.parent):
            return None
        return Change(self._so_far.parent.snapshot, self._so_far.snapshot)

    # Finding the place

    def _take_place(self, has_code: bool) -> None:
        cell, cells = self.cell, self.cells
        index = len(cells)
        if old := _with_id(cells, cell.id):
            index = cells.index(old)
            cells.remove(old)
        if self._is_ordered and not old:
            ranks = self.scene.ranks
            later = (n for n, other in enumerate(cells) if ranks.get(other.id, -1) > ranks[cell.id])
            index = next(later, len(cells))
        elif old and not self._keeps_place(old, index, has_code):
            index = len(cells)
        cells.insert(index, cell)

    def _keeps_place(self, old: Cell, index: int, has_code: bool) -> bool:
        """Without an order, a cell that now only looks gives up its place and sees everything."""
        if self._is_ordered or not old.changes_scene:
            return self._is_ordered
        if self.cell.changes_scene or not has_code:
            return self.cell.changes_scene
        with suppress(ReplayError):  # The run itself will mend or report that.
            for cells in self.cells[:index], self.cells:
                changes = would_change(
                    self._machine, self.cell, self.scene.replayer.catch_up(cells)
                )
                if changes is not None:
                    return changes
        return True

    def _hoist(self, needy: Cell, failure: SpinnerError) -> bool:
        """Without an order, move a cell that only declares ahead of one that needs it."""
        if self._is_ordered or self.cell.id is None:
            return False
        needs = {diagnostic.needs for diagnostic in failure.diagnostics}
        index = self.cells.index(needy)
        for helper in self.cells[index + 1 :]:
            if (
                helper.only_declares
                and helper.provides & needs
                and (helper, needy) not in self._hoisted
            ):
                self._hoisted.add((helper, needy))
                self.cells.remove(helper)
                self.cells.insert(index, helper)
                return True
        return False

    # Running

    def _try(self, parts: list[Part]) -> bool:
        """Run the parts. Return False if the cells were reordered, so that it must start over."""
        self._before = self._so_far = None
        try:
            for part in parts:
                if isinstance(part, Magic):
                    self._magic(part)
                else:
                    self._code(part)
        except SpinnerError as failure:
            if self._hoist(
                failure.cell if isinstance(failure, ReplayError) else self.cell, failure
            ):
                return False
            raise
        if self._before and self._so_far:
            after = self._so_far if self.cell.changes_scene else self._before
            self.cell.last_run = self._before, after
        return True

    def _start(self) -> Checkpoint:
        self._before = self._before or self.scene.replayer.catch_up(self.earlier)
        return self._before

    def _open(self) -> None:
        if self._so_far:
            self._machine.reopen(self._so_far)
        else:
            self._machine.begin(self._start())
        self._machine.simulator.listen(self._audience.listener)

    def _code(self, statements: list[tree.Statement]) -> None:
        cell, machine = self.cell, self._machine
        self._open()
        if cell.path:
            machine.count_as_imported(cell.path)
        checked = machine.check(cell.source, statements)
        cell.changes_scene |= checked.effects.changes_scene
        cell.note_symbols(statement for _, statement in checked.statements)
        shown = None if self.scene.only_checks else machine.run(checked)
        self._so_far = machine.commit()
        if shown is not None:
            self._audience.show(shown)

    def _magic(self, magic: Magic) -> None:
        try:
            if magic.name == "reset":
                self._before, self._so_far = self._machine.beginning, None
                self._open()
                self._so_far = self._machine.commit()
            elif sets_limit(magic):
                self._open()
                apply_limit(self._machine, magic)
                self._so_far = self._machine.commit()
            elif magic.name not in _LIST_EDITS:
                self._audience.look(magic, self)
        except ReplayError:
            raise
        except SpinnerError as failure:
            raise failure.placed_at(magic.span) from None

    # %undo, %drop and %move

    def _edit_list(self, parts: list[Part]) -> None:
        for index, magic in enumerate(parts):
            if not isinstance(magic, Magic) or magic.name not in _LIST_EDITS:
                continue
            if not all(isinstance(p, Magic) and p.name in _LIST_EDITS for p in parts[:index]):
                raise error("E100", f"`%{magic.name}` must stand first in its cell", magic.span)
            if magic.name == "undo":
                self._undo(magic)
            else:
                self._history.append(self.cells.copy())
                (self._drop if magic.name == "drop" else self._move)(magic)

    def _undo(self, magic: Magic) -> None:
        if not self._history:
            raise error("E503", "there is nothing to undo", magic.span)
        self.cells = self.scene.in_order(self._history.pop())
        self._audience.tell(f"Undone. The scene has {count_of(len(placed(self.cells)), 'cell')}.")

    def _drop(self, magic: Magic) -> None:
        for cell in dict.fromkeys(self._numbered(magic)):
            self.cells.remove(cell)
            self._audience.tell(f"Dropped {cell.source.name}. Running it again brings it back.")

    def _move(self, magic: Magic) -> None:
        if self._is_ordered:
            hint = "Move the cell itself, and the scene follows."
            raise error("E503", "here the notebook decides the order", magic.span, hint)
        cell, other = self._numbered(magic)
        index = self.cells.index(other)
        self.cells.remove(cell)
        self.cells.insert(index, cell)
        self._audience.tell(f"Moved {cell.source.name} to place {magic.words[1]}.")

    def _numbered(self, magic: Magic) -> list[Cell]:
        numbered = {str(number): cell for number, cell in enumerate(placed(self.cells), 1)}
        for word in magic.words:
            if word not in numbered:
                hint = f"The scene has {count_of(len(numbered), 'cell')}. `%scene` lists them."
                raise error("E503", f"the scene has no cell number {word}", magic.span, hint)
        return [numbered[word] for word in magic.words]


def _with_id(cells: Sequence[Cell], id: str | None) -> Cell | None:
    with suppress(ValueError):
        return cells[indexOf(map(attrgetter("id"), cells), id)] if id else None
    return None


def placed(cells: Sequence[Cell]) -> list[Cell]:
    """Return the cells that have a place in the scene, as `%scene` numbers them."""
    return [cell for cell in cells if cell.changes_scene]
