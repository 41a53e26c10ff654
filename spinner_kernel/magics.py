"""Carries out the magics that only look. `spinner.scene.magics` has their forms and help."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from spinner.diagnostics import error
from spinner.engine.machine import Machine
from spinner.files import user_path
from spinner.importing import finish_import
from spinner.scene.loading import is_notebook, is_script, read_document
from spinner.scene.magics import Magic
from spinner.scene.scene import Run
from spinner.spinscript.writer import write_script
from spinner.timeline.timeline import Timeline
from spinner.views.export import export, is_view
from spinner.views.options import PANELS, Studio, select
from spinner_kernel import help, listings
from spinner_kernel.interrupts import Interrupts
from spinner_kernel.output import Output
from spinner_kernel.plots import plot

if TYPE_CHECKING:
    from spinner_kernel.interact import Preview


class Preferences:
    """What magics keep from cell to cell, outside the scene."""

    def __init__(self) -> None:
        self.autoplot = True
        #: By cell id, so that running a cell again can close its old sliders.
        self.previews: dict[str, list[Preview]] = {}


class Magics:
    """Serves one run of a cell. The magic `%name` is the method `_name`."""

    def __init__(self, preferences: Preferences, interrupts: Interrupts, output: Output) -> None:
        #: If so, the cell needs no small plot.
        self.has_shown_scene = False
        self._preferences = preferences
        self._interrupts = interrupts
        self._output = output
        self._previews: list[Preview] = []

    def carry_out(self, magic: Magic, run: Run) -> None:
        method: Callable[[Magic, Run], None] = getattr(self, f"_{magic.name}")
        method(magic, run)

    def _machine(self, run: Run) -> Machine:
        """Return the scene so far, after the warnings that go with looking at it."""
        machine = run.machine()
        self._output.warn(run.warnings())
        return machine

    def _finished_timeline(self, run: Run) -> Timeline:
        """Return the timeline for a view that takes the scene to end here."""
        simulator = self._machine(run).simulator
        self._output.warn(simulator.closing_warnings())
        return simulator.timeline()

    def _studio(self) -> Studio:
        return Studio(note=self._output.print, progress=self._output.set_progress)

    def _plot(self, magic: Magic, run: Run) -> None:
        selection = select(magic.words, magic.options)
        timeline = self._machine(run).simulator.timeline()
        if "--save" in magic.options:
            path = user_path(magic.options["--save"])
            if path.suffix.lower() not in (".png", ".svg"):
                raise error("E503", f"a plot is saved as .png or .svg, which `{path}` is not")
            export(timeline, path, selection, self._studio())
            self._output.tell(f"Wrote {path}")
        self._output.display(plot(timeline, selection))
        self.has_shown_scene = True

    def _play(self, magic: Magic, run: Run) -> None:
        selection, timeline = select([], magic.options), self._finished_timeline(run)
        finish_import("spinner.views.stage.page")
        from spinner.views.stage.page import build

        # The stage shows its own notes.
        stage = build(timeline, selection, Studio(progress=self._output.set_progress))
        self._output.display({"text/html": stage.html, "text/plain": stage.text})
        self.has_shown_scene = True

    def _script(self, magic: Magic, run: Run) -> None:
        for piece in write_script(self._finished_timeline(run)):
            for line in piece.splitlines():
                self._output.print(line)

    def _export(self, magic: Magic, run: Run) -> None:
        end = len(magic.words)
        while end > 1 and magic.words[end - 1] in PANELS:
            end -= 1
        path, panels = user_path(" ".join(magic.words[:end])), magic.words[end:]
        selection, timeline = select(panels, magic.options), self._finished_timeline(run)
        export(timeline, path, selection, self._studio())
        kind = "" if is_view(path) else f": SPINscript for {selection.window(timeline).description}"
        self._output.tell(f"Wrote {path}{kind}")

    def _interact(self, magic: Magic, run: Run) -> None:
        finish_import("spinner_kernel.interact")
        from spinner_kernel.interact import Preview

        self._output.warn(run.warnings())
        preview = Preview(magic, run, self._interrupts)
        if run.cell.id and not self._previews:
            for old in self._preferences.previews.get(run.cell.id, []):
                old.close()
            self._preferences.previews[run.cell.id] = self._previews
        self._previews.append(preview)
        self._output.display(preview.bundle)
        self.has_shown_scene = True

    def _autoplot(self, magic: Magic, run: Run) -> None:
        match magic.words:
            case []:
                self._output.tell(f"Autoplot is {'on' if self._preferences.autoplot else 'off'}.")
            case ["on" | "off" as word]:
                self._preferences.autoplot = word == "on"
            case [word]:
                raise error("E503", f"`%autoplot` takes `on` or `off`, not `{word}`")

    def _vars(self, magic: Magic, run: Run) -> None:
        self._output.display(listings.variables(self._machine(run)))

    def _scene(self, magic: Magic, run: Run) -> None:
        self._output.display(listings.cells(run))

    def _limit(self, magic: Magic, run: Run) -> None:
        self._output.display(listings.limits(run.machine().simulator.limits))

    def _load(self, magic: Magic, run: Run) -> None:
        from spinner.spinscript.decompiler import decompile
        from spinner.spinscript.reader import read_script

        source = read_document(user_path(" ".join(magic.words)))
        if is_notebook(source):
            raise error("E601", f"`{source.name}` is a notebook", hint="Open it in Jupyter.")
        text = source.text
        if is_script(source):
            # A script is a whole scene, which makes its own discs.
            text = "%reset\n" * bool(run.machine().simulator.motions) + decompile(
                read_script(source)
            )
        self._output.payloads.append({"source": "set_next_input", "text": text, "replace": False})
        self._output.tell(f"The next cell now holds {source.name}. Run it when you are ready.")

    def _help(self, magic: Magic, run: Run) -> None:
        if not magic.words:
            self._output.display(help.overview())
            return
        page = {"text/plain": help.explain(magic.words[0], run.scene)}
        if "?" in magic.span.text:
            self._output.payloads.append({"source": "page", "data": page, "start": 0})
        else:
            self._output.display(page)
