"""The magics that take the scene out of the notebook, or bring a file in."""

import re
from collections.abc import Iterator
from pathlib import Path

from spinner.base.diagnostics import error
from spinner.base.disk.documents import is_notebook, is_script, read_document
from spinner.base.disk.paths import user_path
from spinner.base.disk.writing import spare_inputs
from spinner.language.parse.scanner import LEXEMES
from spinner.magics.choosing import warn_of_bare_seconds
from spinner.magics.table import ANY_NUMBER, magic
from spinner.magics.viewing import finished_timeline, render_context
from spinner.scene.magic import MagicLine, Role
from spinner.scene.place import Place
from spinner.spinscript.decompiler import decompile
from spinner.spinscript.reader import read_script
from spinner.spinscript.writer import write_script
from spinner.views.export import ENDINGS, export, is_own_export, is_view, sample_files, samples_used
from spinner.views.options import OPTIONS, PANELS, select
from spinner.views.sound.finding import is_recording

_NAMING_CALLS = ("setFile", "sampleLength")


@magic("%script", "Shows the SPINscript so far.", "%script", Role.LOOKS)
def show_script(line: MagicLine, place: Place) -> None:
    for piece in write_script(finished_timeline(place)):
        for text in piece.splitlines():
            place.output.print(text)


@magic(
    "%export FILE",
    f"Writes the SPINscript, or what the ending names: {ENDINGS}.",
    "%export scene.spinscript",
    Role.ACTS,
    fewest=1,
    most=ANY_NUMBER,
    options=OPTIONS,
)
def export_file(line: MagicLine, place: Place) -> None:
    place.require_whole()
    end = len(line.words)
    while end > 1 and line.words[end - 1] in PANELS:
        end -= 1
    path, panels = user_path(" ".join(line.words[:end])), line.words[end:]
    selection, timeline = select(panels, line.options), finished_timeline(place)
    warn_of_bare_seconds(line, timeline.end, place.output)
    _spare_later_samples(path, line, place)
    played = timeline if is_view(path) else None  # SPINscript holds only the samples' names.
    export(timeline, path, selection, render_context(place, played))
    kind = "" if is_view(path) else f": SPINscript for {selection.window(timeline).description}"
    place.output.tell(f"Wrote {path}{kind}")


def _spare_later_samples(path: Path, line: MagicLine, place: Place) -> None:
    """Raise if the scene plays this file below the line that exports it, or might."""
    names, trouble = [*_samples_written_below(line, place)], ""
    # Only a recording is worth running the rest for. The next scene may play what this one makes.
    if is_recording(path.name) and not place.run.resets_ahead:
        scene, trouble = place.whole_scene()
        names += samples_used(place.walk.timeline(scene._replace(failed=None)))
        trouble = f"{scene.failed[0].title} fails" if scene.failed else trouble
    spare_inputs(path, sample_files(names, place.cell.source.folder, path))
    if trouble and path.is_file() and not is_own_export(path):
        message = f"`{path}` was not replaced, because {trouble} and may be meant to play it"
        raise error("E601", message, hint="Mend that cell, or choose another name.")


def _samples_written_below(line: MagicLine, place: Place) -> Iterator[str]:
    """Code that does not run, such as a skipped cell's, leaves no record of what it would play."""
    texts = [line.span.source.text[line.span.end :], *(cell.source.text for cell in place.later())]
    for text in texts:
        this_scene, *later_scenes = re.split(r"(?m)^[ \t]*%reset\b", text)
        is_in_call = False
        for token in re.finditer("|".join([LEXEMES, *_NAMING_CALLS, ";"]), this_scene, re.VERBOSE):
            if is_in_call and (token["string"] or token["curly"]):
                yield token[0][1:-1]
            is_in_call = token[0] in _NAMING_CALLS or (is_in_call and token[0] != ";")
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
def load_file(line: MagicLine, place: Place) -> None:
    source = read_document(user_path(" ".join(line.words)))
    if is_notebook(source):
        raise error("E601", f"`{source.name}` is a notebook", hint="Open it in Jupyter.")
    text = source.text
    if is_script(source):
        text = decompile(read_script(source))
        if place.machine().simulator.motions:  # A script is a whole scene, with discs of its own.
            text = f"%reset\n{text}"
    place.output.fill_next_cell(text)
    place.output.tell(f"The next cell now holds {source.name}. Run it when you are ready.")
