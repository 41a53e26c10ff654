"""A cell magic for each guest language."""

from spinner.base.arguments import Arguments
from spinner.guests.table import GUESTS, Guest, GuestCell
from spinner.magics.table import magic
from spinner.scene.magic import MagicLine, Role
from spinner.scene.step import Run


def _host(guest: Guest) -> None:
    def role(arguments: Arguments) -> Role:
        return Role.CHANGES if guest.changes_scene(arguments) else Role.COMPUTES

    @magic(f"%%{guest.name}", guest.help, guest.example, role, options=guest.cell_options)
    def run_cell(line: MagicLine, run: Run) -> None:
        header = line.span
        body = header._replace(start=header.end, end=len(header.source.text))
        guest.run_cell(GuestCell(line.arguments, header, body, run.machine(), run.output))


for _guest in GUESTS:
    _host(_guest)
