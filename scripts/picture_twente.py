"""Makes the timeline in docs/twente.md from the first example on that page."""

import re
from base64 import b64decode
from pathlib import Path

from spinner.base.display.output import Bundle, Output
from spinner.base.limits import Limits
from spinner.base.source import Source
from spinner.engine.machine import Machine
from spinner.magics import MAGICS
from spinner.scene.cell import Cell
from spinner.scene.log import Log
from spinner.scene.walk import Walk

_DOCS = Path(__file__).parents[1] / "docs"


class _SavePicture(Output):
    shows_views = True

    def display(self, bundle: Bundle) -> None:
        if "image/png" in bundle:
            (_DOCS / "pictures" / "twente.png").write_bytes(b64decode(bundle["image/png"]))


if __name__ == "__main__":
    page = (_DOCS / "twente.md").read_text(encoding="utf-8")
    example = re.findall(r"(?s)```twente\n(.*?)```", page)[0]
    Log(Walk(Machine(Limits()))).run(Cell(Source("example", example), MAGICS), _SavePicture())
