"""Tells, without running anything, which of a page's outputs are out of date.

A cell's stamp sums up all that its output depends on. An output is current while the stamp that
it was made with is still its cell's.
"""

from collections.abc import Iterator, Sequence
from hashlib import blake2b

from spinner.base.files import fingerprint
from spinner.scene.magic import Role
from spinner.scene.page_cell import PageCell


def stamps_of(cells: Sequence[PageCell]) -> Iterator[str]:
    above = all_above = ""
    for cell in cells:
        if cell.edits_list:  # `%undo` can go back past a `%reset`.
            above = all_above
        own = _digest("" if _is_independent(cell) else above, cell)
        if cell.may_matter_below:
            above = own if cell.resets else _digest(above, cell)
            all_above = _digest(all_above, cell)
        yield own


def stamp_of_last(cells: Sequence[PageCell]) -> str:
    """Return the last cell's stamp, without parsing the scenes before its own."""
    top = 0
    for index in reversed(range(len(cells))):
        if cells[index].edits_list:
            break
        if cells[index].current.resets and _is_independent(cells[index]):
            top = index
            break
    *_, stamp = stamps_of(cells[top:])
    return stamp


def _digest(above: str, cell: PageCell) -> str:
    facts = cell.entry, cell.is_stuck, [fingerprint(path) for path in cell.files]
    return blake2b(ascii((above, facts)).encode(), digest_size=12).hexdigest()


def _is_independent(cell: PageCell) -> bool:
    """Say whether a cell is known to need nothing from above. A failing `%reset` resets nothing."""
    version = cell.current
    if cell.is_skipped or not version.stands_alone or not version.last_run:
        return False
    if version.has(Role.COMPUTES):
        return True
    return version.starts_with_reset and not version.last_run.failure
