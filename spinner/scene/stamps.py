"""Tells, without running anything, which of a page's outputs are out of date.

A cell's stamp sums up all that its output depends on. An output is current while the stamp that
it was made with is still its cell's.
"""

from collections.abc import Iterator, Sequence
from hashlib import blake2b
from pathlib import Path

from spinner.base.files import fingerprint
from spinner.scene.magic import Role
from spinner.scene.page_cell import PageCell
from spinner.views.sound.finding import SampleFinder


def stamps_of(cells: Sequence[PageCell]) -> Iterator[str]:
    above = all_above = ""
    finder = SampleFinder(cells[0].current.source.folder if cells else Path())
    for cell in cells:
        if cell.edits_list:  # `%undo` can go back past a `%reset`.
            above = all_above
        files = [*cell.files, *filter(None, map(finder.find, set(cell.samples)))]
        facts = _digest(cell.entry, cell.is_stuck, [fingerprint(path) for path in sorted(files)])
        own = _digest("" if _is_independent(cell) else above, facts)
        if cell.may_matter_below:
            above = own if cell.resets else _digest(above, facts)
            all_above = _digest(all_above, facts)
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


def _digest(*facts: object) -> str:
    return blake2b(ascii(facts).encode(), digest_size=12).hexdigest()


def _is_independent(cell: PageCell) -> bool:
    """Say whether a cell is known to need nothing from above. A failing `%reset` resets nothing."""
    version = cell.current
    if cell.is_skipped or not version.stands_alone or not version.last_run:
        return False
    if version.has(Role.COMPUTES):
        return True
    return version.starts_with_reset and not version.last_run.failure
