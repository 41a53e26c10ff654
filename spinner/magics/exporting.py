"""The magics that take the scene out of the notebook, or bring a file in."""

import re
from collections.abc import Iterator

from spinner.base.diagnostics import error
from spinner.base.documents import is_notebook, is_script, read_document
from spinner.base.paths import user_path
from spinner.magics.choosing import warn_of_bare_seconds
from spinner.magics.table import ANY_NUMBER, magic
from spinner.magics.viewing import finished_timeline, render_context
from spinner.scene.magic import MagicLine, Role
from spinner.scene.run import Run
from spinner.scene.sample_names import samples_named_in
from spinner.spinscript.decompiler import decompile
from spinner.spinscript.reader import read_script
from spinner.spinscript.writer import write_script
from spinner.views.export import ENDINGS, export, is_view
from spinner.views.options import OPTIONS, PANELS, select


@magic("%script", "Shows the SPINscript so far.", "%script", Role.LOOKS)
def show_script(line: MagicLine, run: Run) -> None:
    for piece in write_script(finished_timeline(run)):
        for text in piece.splitlines():
            run.output.print(text)


@magic(
    "%export FILE",
    f"Writes the SPINscript, or what the ending names: {ENDINGS}.",
    "%export scene.spinscript",
    Role.ACTS,
    fewest=1,
    most=ANY_NUMBER,
    options=OPTIONS,
)
def export_file(line: MagicLine, run: Run) -> None:
    run.surroundings.require_whole()
    end = len(line.words)
    while end > 1 and line.words[end - 1] in PANELS:
        end -= 1
    path, panels = user_path(" ".join(line.words[:end])), line.words[end:]
    selection, timeline = select(panels, line.options), finished_timeline(run)
    warn_of_bare_seconds(line, timeline, run.output)
    context = render_context(run)._replace(later_samples=tuple(_samples_below(line, run)))
    export(timeline, path, selection, context)
    kind = "" if is_view(path) else f": SPINscript for {selection.window(timeline).description}"
    run.output.tell(f"Wrote {path}{kind}")


def _samples_below(line: MagicLine, run: Run) -> Iterator[str]:
    texts = [cell.source.text for cell in run.surroundings.later()]
    for text in [line.span.source.text[line.span.end :], *texts]:
        this_scene, *later_scenes = re.split(r"(?m)^[ \t]*%reset\b", text)
        yield from samples_named_in(this_scene)
        if later_scenes:
            return


@magic(
    "%load FILE",
    "Puts a file into the next cell. SPINscript is turned into SPINNER first.",
    "%load moves.spinner",
    Role.ACTS,
    fewest=1,
    most=ANY_NUMBER,
)
def load_file(line: MagicLine, run: Run) -> None:
    source = read_document(user_path(" ".join(line.words)))
    if is_notebook(source):
        raise error("E601", f"`{source.name}` is a notebook", hint="Open it in Jupyter.")
    text = source.text
    if is_script(source):
        text = decompile(read_script(source))
        if run.machine().simulator.motions:  # A script is a whole scene, with discs of its own.
            text = f"%reset\n{text}"
    run.output.fill_next_cell(text)
    run.output.tell(f"The next cell now holds {source.name}. Run it when you are ready.")
