"""What a view does before it writes a file that may be huge."""

from typing import BinaryIO

from spinner.base.disk.files import format_size
from spinner.base.disk.writing import require_room
from spinner.views.options import RenderContext

_LARGE_BYTES = 100_000_000


def expect_size(file: BinaryIO, size: float, context: RenderContext) -> None:
    """Refuse what the disk cannot hold, and say how large a large file will be."""
    require_room(file, round(size))
    if size >= _LARGE_BYTES:
        context.note(
            f"The file will take about {format_size(size)}. --from and --to choose a part."
        )
