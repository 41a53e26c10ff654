"""Writes a scene to a file of the kind that its ending names."""

import importlib
import os
from contextlib import suppress
from pathlib import Path

from spinner.base.background_import import finish_import
from spinner.base.diagnostics import error
from spinner.base.writing import replacing, write_text
from spinner.spinscript.writer import write_script
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Selection

#: Each module has a function `write(file, ending, timeline, selection, context)`.
_WRITERS = {
    **dict.fromkeys((".wav", ".flac", ".mp3"), "spinner.views.sound.encoding"),
    **dict.fromkeys((".png", ".svg"), "spinner.views.plot.figure"),
    ".html": "spinner.views.stage.page",
    ".gif": "spinner.views.stage.pictures",
    ".csv": "spinner.views.table",
}


def is_view(path: Path) -> bool:
    return path.suffix.lower() in _WRITERS


def export(timeline: Timeline, path: Path, selection: Selection, context: RenderContext) -> None:
    """Write the file whole, or leave what was there. An unknown ending means SPINscript."""
    if not is_view(path):
        if selection != Selection():
            raise error("E503", "SPINscript always holds the whole scene, so it takes no options")
        check_destination(path)
        write_text(path, write_script(timeline))
        return
    ending = path.suffix.lower()
    finish_import(_WRITERS[ending])
    writer = importlib.import_module(_WRITERS[ending])
    with replacing(path) as file:
        writer.write(file, ending, timeline, selection, context)


def check_destination(path: Path) -> None:
    """Refuse to replace a program or a notebook with SPINscript."""
    if path.suffix.lower() in (".spinner", ".ipynb") and os.path.isfile(path):  # noqa: PTH113
        with suppress(OSError), path.open("rb") as file:
            if file.read(3) not in (b"", b"1, "):
                hint = f"Choose another name, such as `{path.stem}.spinscript`."
                raise error("E601", f"SPINscript would overwrite your `{path}`", hint=hint)
