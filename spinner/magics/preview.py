"""What `%interact` shows: the scene replayed with other initial values, which leaves it alone."""

import re
from collections.abc import Collection
from typing import Any

import ipywidgets

from spinner.base.diagnostics import SpinnerError, error
from spinner.base.display.output import Bundle, Output, metadata_of, unchecked
from spinner.base.display.widgets import bundle_of, close_all
from spinner.base.parsing.lexemes import WORD
from spinner.language.symbols import Variable
from spinner.magics.choosing import chosen_part, warn_of_bare_seconds
from spinner.magics.sliders import find_variable, new_control, settings_for, value_of
from spinner.magics.staging import stage, still_of_stage
from spinner.magics.values import add_curves, values_among
from spinner.magics.viewing import render_context
from spinner.runtime.values import show
from spinner.scene.magic import MagicLine
from spinner.scene.overrides import Overrides
from spinner.scene.place import Place
from spinner.scene.walk import Cells
from spinner.timeline.timeline import Timeline
from spinner.tracing.subject import Subject
from spinner.views.options import Selection
from spinner.views.plot.bundle import plot


class Preview:
    """Its controls outlive a refresh of its cell, so one can be held while the scene changes."""

    def __init__(self) -> None:
        self._output = ipywidgets.Output()
        self._box = ipywidgets.VBox([self._output])
        self._controls: dict[str, Any] = {}
        #: Each control's settings as the scene gives them, and its variable's own value.
        self._settings: dict[str, tuple[dict[str, Any], object]] = {}
        #: The controls that cannot show their variable's own value, and have not been moved.
        self._approximate: set[str] = set()
        #: The scene at which the user last moved a control.
        self._moved_at: Cells | None = None
        self._is_following = False
        self._views: list[Bundle] = []

    def close(self) -> None:
        close_all(self._box)

    def follow(self, line: MagicLine, place: Place) -> None:
        """Take on the scene of this run."""
        self._line, self._place = line, place
        self._attempt = place.output.attempt
        self._machine = place.look()
        known = self._machine.environment.variables
        sliders = [word for word in line.words if _is_slider(word, known)]
        self._panels = [word for word in line.words if word not in sliders]
        self._panels += [word for option, word in line.arguments.pairs if option == "--plot"]
        ranges = {name: text for name, _, text in (word.partition("=") for word in sliders)}
        if not ranges:
            for name in values_among(line.words)[:1]:
                find_variable(name, known)
            hint = f"Name a global too, as in `%interact RATE {self._panels[0]}`."
            raise error("E307", "`%interact` needs a variable to slide", hint=hint)
        if "" in ranges:
            raise error("E100", "a range has no spaces", hint="Write it as in `RATE=100:1000`.")
        variables = {name: find_variable(name, known) for name in ranges}
        cells = (*place.earlier(), place.cell)
        initial = Overrides(dict.fromkeys(ranges))
        timeline = self._timeline_with(cells, initial)
        self._select(cells, initial, timeline)  # A wrong word or option is an error of the cell.
        warn_of_bare_seconds(line, timeline.end, place.output)
        is_moved_since = self._moved_at in (cells, cells[:-1])
        for name, text in ranges.items():
            own = initial.found.get(name)
            settings = settings_for(name, variables[name], text, own)
            if (settings, own) != self._settings.get(name) and not is_moved_since:
                self._set_control(name, variables[name], settings, own)
            self._settings[name] = settings, own
        self._moved_at = None
        self._timeline: Timeline | None = None
        self._first_view = self._draw(cells)

    def _set_control(
        self, name: str, variable: Variable, settings: dict[str, Any], own: object
    ) -> None:
        if name not in self._controls:
            self._controls[name] = new_control(name, variable)
            self._controls[name].observe(self._on_change, "value")
            self._box.children = (*self._controls.values(), self._output)
        self._is_following = True
        try:
            with self._controls[name].hold_trait_notifications():  # So that they are judged as one.
                for setting, value in settings.items():
                    setattr(self._controls[name], setting, value)
        finally:
            self._is_following = False
        self._approximate.discard(name)
        self._controls[name].description = name
        if own != settings["value"]:
            self._approximate.add(name)
            self._controls[name].description = f"{name} ({show(own)} until moved)"

    def show(self, output: Output) -> None:
        """Show the controls, with the first picture for a reader without a kernel."""
        for bundle in self._bundles():
            output.display(unchecked(bundle))  # It shows wherever the controls were left.

    def _bundles(self) -> list[Bundle]:
        if not (self._place.is_on_page and self._timeline):
            return [bundle_of(self._box) | self._first_view]
        # JupyterLab shows nothing else of an output that has a widget, even a dead one. So the
        # picture comes apart, and the extension's style hides it while the widget lives.
        self._box.add_class("spinner-live")
        sliders = bundle_of(self._box) | {"text/plain": "Sliders, which need a kernel"}
        if "image/png" in self._first_view:
            return [sliders, self._first_view]
        selection = chosen_part(self._line, [], self._timeline)
        return [sliders, still_of_stage(self._timeline, selection)]

    def _on_change(self, change: dict[str, Any]) -> None:
        def redraw() -> None:
            self._moved_at = self._place.cells_in_view()
            self._draw(self._moved_at)

        if self._is_following:
            return
        for name, control in self._controls.items():
            if control is change["owner"] and value_of(control) != self._settings[name][0]["value"]:
                self._approximate.discard(name)
                control.description = name
        if failure := self._attempt(redraw):
            self._show_failure(failure)
        self._machine.abandon()

    def _draw(self, cells: Cells) -> Bundle:
        """Show the scene as the controls have it. Return the first view of it."""
        values = {name: value_of(control) for name, control in self._controls.items()}
        overrides = Overrides(values | dict.fromkeys(self._approximate))
        try:
            timeline = self._timeline_with(cells, overrides)
            if missing := values.keys() - overrides.statements.keys():
                hint = "Run this cell again."
                raise error("E201", f"the scene has lost its variable `{min(missing)}`", hint=hint)
            selection = self._select(cells, overrides, timeline)
            self._views, self._timeline = self._views_of(timeline, selection), timeline
        except SpinnerError as failure:
            self._show_failure(str(failure))
            return {"text/plain": str(failure)}
        used = values | overrides.found
        lines = [f"{overrides.statements[name]} := {show(each)};" for name, each in used.items()]
        advice = "\n".join(["This is a preview. To keep it, paste over the old values:", *lines])
        self._output.outputs = (*map(_display, self._views), _text(advice))
        return self._views[0]

    def _timeline_with(self, cells: Cells, overrides: Overrides) -> Timeline:
        walk = self._place.walk
        scene = walk.again(cells, Output(), overrides)
        if scene.failed:
            raise SpinnerError(*scene.failed[1].diagnostics)
        return walk.timeline(scene)

    def _select(self, cells: Cells, overrides: Overrides, timeline: Timeline) -> Selection:
        """Return the part to show, and give the timeline the curves that it needs."""
        selection = chosen_part(self._line, self._panels, timeline)
        subject = Subject(self._place.walk, cells, timeline.end, overrides=overrides)
        add_curves(timeline, selection, subject, self._line, self._place.reads)
        return selection

    def _views_of(self, timeline: Timeline, selection: Selection) -> list[Bundle]:
        if "--play" not in self._line.options:
            return [plot(timeline, selection)]
        plots = [plot(timeline, selection)] if self._panels else []
        context = render_context(self._place, timeline)._replace(progress=lambda done: None)
        return [stage(timeline, selection, context), *plots]

    def _show_failure(self, text: str) -> None:
        """A value that fails must not stop the music, so the last stage stays."""
        kept = self._views[:1] if "--play" in self._line.options else []
        self._output.outputs = (*map(_display, kept), _text(text, "stderr"))


def _is_slider(word: str, known: Collection[str]) -> bool:
    """A range that has lost its name counts too. Any other word is something to plot."""
    return word in known or bool(re.fullmatch(rf"({WORD})?=[^\s=(]*|\S*:\S*", word))


def _display(bundle: Bundle) -> dict[str, object]:
    return {"output_type": "display_data", "data": bundle, "metadata": metadata_of(bundle)}


def _text(text: str, stream: str = "stdout") -> dict[str, object]:
    return {"output_type": "stream", "name": stream, "text": text + "\n"}
