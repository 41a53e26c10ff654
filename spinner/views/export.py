"""Writes a scene to a file of the kind that its ending names."""

import importlib
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from spinner.base.diagnostics import WARNING, Diagnostic, error
from spinner.base.disk import kinds
from spinner.base.disk.reads import version_of
from spinner.base.disk.writing import Content, replacing, write_text
from spinner.base.source import Span
from spinner.spinscript.writer import write_script
from spinner.timeline.commands import READFILE
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Selection
from spinner.views.ring_out import rung_out
from spinner.views.sound.finding import SampleFinder


class _View(NamedTuple):
    name: str
    #: It has a function `write(file, ending, timeline, selection, context)`.
    module: str
    endings: str


_VIEWS = (
    _View("sound", "spinner.views.sound.encoding", ".wav .flac .mp3 .ogg .aiff .aif"),
    _View("video", "spinner.views.stage.video", ".mp4 .mov"),
    _View("the stage", "spinner.views.stage.page", ".html"),
    _View("an animation", "spinner.views.stage.pictures", ".gif"),
    _View("a plot", "spinner.views.plot.figure", ".png .svg .pdf .jpg .jpeg"),
    _View("a table", "spinner.views.table", ".csv"),
)
_MODULES = {ending: view.module for view in _VIEWS for ending in view.endings.split()}

#: The files that this process has exported, as they were then.
_written: dict[Path, object] = {}

#: For help and hints.
ENDINGS = ", ".join(f"{view.name} ({view.endings})" for view in _VIEWS)


def is_view(path: Path) -> bool:
    return path.suffix.lower() in _MODULES


def export(timeline: Timeline, path: Path, selection: Selection, context: RenderContext) -> None:
    """Write the file whole, or leave what was there. An unknown ending means SPINscript."""
    ending = path.suffix.lower()
    inputs = inputs_of(timeline, context, path)
    is_empty = context.is_notebook and _is_empty(timeline, path)
    if ending in _MODULES:
        if selection.rings_out:
            timeline, selection = rung_out(timeline, selection)
        with replacing(path, inputs, Content(is_empty_scene=is_empty)) as file:
            from spinner.base.background_import import finish_import  # Threads slow every start.

            finish_import(_MODULES[ending])
            writer = importlib.import_module(_MODULES[ending])
            writer.write(file, ending, timeline, selection, context)
    elif promised := kinds.promised_by(path):
        hint = f"The endings are for {ENDINGS}. For SPINscript, use `{path.stem}.spinscript`."
        message = (
            f"cannot write `{path}`: a `{ending}` file is {promised}, in a format not made here"
        )
        raise error("E601", message, hint=hint)
    elif selection != Selection():
        raise error("E503", "SPINscript always holds the whole scene, so it takes no options")
    else:
        write_text(path, write_script(timeline), inputs, Content(kinds.SCRIPT, is_empty))
        warn_of_typos(timeline, context)
    _written[path.absolute()] = version_of(path)


def is_own_export(path: Path) -> bool:
    """Say whether this process has written a file, and nobody has changed it since."""
    return path.absolute() in _written and _written[path.absolute()] == version_of(path)


def _is_empty(timeline: Timeline, path: Path) -> bool:
    """Discs that do nothing count as a scene only for a file that has followed it all along."""
    if timeline.commands or timeline.end:
        return False
    return not timeline.disc_count or not is_own_export(path)


def inputs_of(timeline: Timeline, context: RenderContext, output: Path) -> list[Path]:
    """Return the files that a scene reads, and those that it would read once `output` exists."""
    return [*timeline.sources, *sample_files(samples_used(timeline), context.folder, output)]


def sample_files(names: Iterable[str], folder: Path, output: Path) -> list[Path]:
    """Return the files that these names mean, now and once `output` exists."""
    finders = SampleFinder(folder), SampleFinder(folder, planned=output)
    return [path for name in names for finder in finders if (path := finder.find(name))]


def warn_of_typos(timeline: Timeline, context: RenderContext) -> None:
    """A missing sample is worth a word only if a file is near: the installation has its own."""
    finder = SampleFinder(context.folder)
    for name, place in sample_names(timeline).items():
        if not finder.find(name) and (hint := finder.hint_for(name)):
            context.warn(Diagnostic(WARNING, f'there is no sample "{name}" here', place, hint))


def samples_used(timeline: Timeline) -> list[str]:
    """Return the names of the samples that a scene plays or measures."""
    return [*sample_names(timeline), *timeline.measured]


def sample_names(timeline: Timeline) -> dict[str, Span]:
    return {str(each.value): each.place for each in timeline.commands if each.verb == READFILE}
