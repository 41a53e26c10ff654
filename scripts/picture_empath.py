"""Makes the picture in docs/empath.md from the first pet on that page."""

import re
from base64 import b64decode
from io import BytesIO
from pathlib import Path

from PIL import Image

from spinner.base.display.output import Bundle, Output
from spinner.base.limits import Limits
from spinner.base.source import Source
from spinner.engine.machine import Machine
from spinner.magics import MAGICS
from spinner.scene.cell import Cell
from spinner.scene.log import Log
from spinner.scene.walk import Walk

_DOCS = Path(__file__).parents[1] / "docs"
_OPTIONS = "--ticks 26 --event 3:feed:2 --event 11:feed:1 --event 19:feed:1"
_GAP = 16


class _Pictures(Output):
    shows_views = True

    def __init__(self) -> None:
        self.images: list[Image.Image] = []

    def display(self, bundle: Bundle) -> None:
        self.images.append(Image.open(BytesIO(b64decode(bundle["image/png"]))))


page = (_DOCS / "empath.md").read_text(encoding="utf-8")
owl = re.findall(r"(?s)```empath\n%%empath\n(.*?)```", page)[0]
output = _Pictures()
Log(Walk(Machine(Limits()))).run(Cell(Source("owl", f"%%empath {_OPTIONS}\n{owl}"), MAGICS), output)
diagram, plot = output.images
size = diagram.width + _GAP + plot.width, max(diagram.height, plot.height)
both = Image.new("RGB", size, "white")
both.paste(diagram)
both.paste(plot, (diagram.width + _GAP, 0))
both.save(_DOCS / "pictures" / "empath.png", optimize=True)
