"""Makes the picture in docs/vinl.md from that page's first program."""

import re
import sys
import tempfile
from pathlib import Path

from spinner.cli import main

_DOCS = Path(__file__).parents[1] / "docs"

with tempfile.TemporaryDirectory() as folder:
    page = (_DOCS / "vinl.md").read_text(encoding="utf-8")
    program = Path(folder, "tree.vs")
    program.write_text(re.findall(r"(?s)```vinl\n%%vinl\n(.*?)```", page)[0], encoding="utf-8")
    sys.exit(main(["run", str(program), "-o", str(_DOCS / "pictures" / "vinl.png")]))
