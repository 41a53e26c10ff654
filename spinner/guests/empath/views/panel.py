"""A live pet: its path, buttons, attributes and log, above its diagram and its plot."""

import time
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets

from spinner.base.display.output import Bundle, Output
from spinner.base.display.widgets import bundle_of, close_all
from spinner.base.source import shorten
from spinner.guests.empath import tree
from spinner.guests.empath.creature import Path, events_on
from spinner.guests.empath.events import Event
from spinner.guests.empath.pet import Pet
from spinner.guests.empath.views.controls import Attributes, button, event_row, html, row
from spinner.guests.empath.views.pictures import diagram_of, plot_of
from spinner.guests.empath.views.timer import Timer

SECONDS_PER_TICK = 0.5
#: A kernel outlives its page, so a pet that nobody watches must not run for ever.
MOST_TICKS_UNATTENDED = 1_000

#: Clicks that come this close together share one redrawing.
_SHORTEST_REST = 0.05
_MOST_EVENTS = 100

# JupyterLab shows nothing of a widget whose kernel is gone. So a still picture follows the panel
# as an output of its own, and the first rule hides it for as long as the panel is there.
_STYLE = """<style>
.jp-OutputArea-child:has(.empath-panel:not(.jupyter-widgets-disconnected)) ~ .jp-OutputArea-child {
  display: none }
.empath-panel .widget-html-content { min-width: 0 }
.empath-panel .empath-log { height: 9.5em; overflow: auto; display: flex; padding: 2px 8px;
  flex-direction: column-reverse; border: 1px solid #8886; border-radius: 4px }
.empath-panel pre { margin: 0; line-height: 1.4; white-space: pre-wrap; overflow-wrap: anywhere;
  font-family: var(--jp-code-font-family, monospace) }
.empath-panel .empath-options { user-select: all; max-height: 5.6em; overflow: auto }
.empath-panel .empath-problem { color: var(--jp-error-color1, #d32f2f); padding: 4px 0 }
</style>"""


def show_panel(pet: Pet, output: Output) -> None:
    diagram, plot = diagram_of(pet.creature.path), plot_of(pet.history)
    panel = Panel(pet, output.attempt, diagram, plot)
    output.when_replaced(panel.close)
    summary = f"A live pet: {_path_by_labels(pet.creature.path)}"
    output.display(bundle_of(panel.widget) | {"text/plain": summary})
    if still := diagram or plot:
        output.display({"text/plain": "The panel needs a running kernel. This is how it begins:"})
        output.display(still)


class Panel:
    def __init__(
        self,
        pet: Pet,
        attempt: Callable[[Callable[[], None]], str],
        diagram: Bundle | None,
        plot: Bundle | None,
    ) -> None:
        self._pet = pet
        self._attempt = attempt
        self._next_tick, self._redrawing = Timer(self._run_on), Timer(self._redraw)
        self._ticks_unattended = 0
        self._drawing_seconds = 0.0
        self._drawn_path = pet.creature.path

        self._heading, self._problem, self._options = html(), html(), html()
        self._log = html(flex="1 1 22em")
        size = {"width": "6.5em"}
        self._tick = button("Tick", lambda: self._on_click(self._pet.tick), layout=size)
        self._run = button("Run", self._run_or_pause, layout=size)
        reset = button("Reset", self._reset, layout=size)
        self._event_rows: dict[tree.Function, Any] = {}
        self._events = row()
        self._attributes = Attributes(pet.creature.program)
        self._diagram, self._plot = _Picture(diagram), _Picture(plot)
        # The plot shrinks a little before it gives up its place beside the diagram.
        self._plot.widget.layout.flex, self._plot.widget.layout.max_width = (
            "1 1 38em",
            "max-content",
        )
        middle = row(self._attributes.widget, self._log)
        pictures = row(self._diagram.widget, self._plot.widget)
        middle.layout.align_items = pictures.layout.align_items = "flex-start"
        style = ipywidgets.HTML(_STYLE, layout={"display": "none"})
        top = row(self._tick, self._run, reset, self._heading)
        self.widget = ipywidgets.VBox(
            [style, top, self._events, middle, self._problem, self._options, pictures]
        )
        self.widget.add_class("empath-panel")
        self._show("")

    def close(self) -> None:
        self._next_tick.cancel()
        self._redrawing.cancel()
        for widget in self.widget, *self._event_rows.values():
            close_all(widget)

    # What the buttons do

    def _on_click(self, work: Callable[[], None]) -> None:
        self._ticks_unattended = 0
        self._carry_out(work)

    def _deliver(self, event: Event) -> None:
        self._on_click(lambda: self._pet.deliver(event))

    def _reset(self) -> None:
        def begin_again() -> None:
            self._pet = self._pet.reborn()

        self._next_tick.cancel()
        self._on_click(begin_again)

    def _run_or_pause(self) -> None:
        if self._next_tick.is_set:
            self._next_tick.cancel()
            self._show("")
        else:
            self._ticks_unattended = 0
            self._run_on()

    def _run_on(self) -> None:
        if self._ticks_unattended == MOST_TICKS_UNATTENDED:
            self._show(f"Paused after {MOST_TICKS_UNATTENDED:,} ticks without a click.")
            return
        self._ticks_unattended += 1
        self._carry_out(self._pet.tick, is_run=True)

    def _carry_out(self, work: Callable[[], None], is_run: bool = False) -> None:
        problem = self._attempt(work)
        if problem or self._pet.creature.is_finished:
            self._next_tick.cancel()
        elif is_run:
            self._next_tick.set(SECONDS_PER_TICK)
        self._show(problem)
        # The pictures come after the text, and leave the kernel at least half of its time.
        if not self._redrawing.set(max(_SHORTEST_REST, self._drawing_seconds)):
            self._redraw()

    # What is shown

    def _show(self, problem: str) -> None:
        creature = self._pet.creature
        path = escape(_path_by_labels(creature.path))
        clock = f"{'finished' if creature.is_finished else 'clock'} at {creature.clock}"
        self._heading.value = f'<b style="margin:0 1em; font-size:1.15em">{path}</b> {clock}'
        self._run.description = "Pause" if self._next_tick.is_set else "Run"
        events = list(events_on(creature.path).values())
        rows = [self._event_row(each) for each in events[:_MOST_EVENTS]]
        self._events.children = rows
        for control in self._tick, self._run, *(part for each in rows for part in each.children):
            control.disabled = creature.is_finished
        self._attributes.show(creature)
        lines = escape("\n".join(self._pet.log))
        log = f'<pre style="flex:1 0 auto">{lines}</pre>'
        self._log.value = f'<div class="empath-log" tabindex="0">{log}</div>'
        self._problem.value = problem and f'<pre class="empath-problem">{escape(problem)}</pre>'
        line = f"%%empath {escape(self._pet.options)}"
        options = f'<pre class="empath-options" tabindex="0">{line}</pre>'
        self._options.value = f"To replay this life, begin the cell with:{options}"

    def _event_row(self, function: tree.Function) -> Any:
        """Return the same row each time, so that its fields keep what was typed into them."""
        if function not in self._event_rows:
            self._event_rows[function] = event_row(function, self._deliver)
        return self._event_rows[function]

    def _redraw(self) -> None:
        def draw() -> None:
            path = self._pet.creature.path
            if path != self._drawn_path:
                self._diagram.show(diagram_of(path))
                self._drawn_path = path
            self._plot.show(plot_of(self._pet.history))

        began = time.monotonic()
        if problem := self._attempt(draw):
            self._next_tick.cancel()
            self._show(problem)
        self._drawing_seconds = time.monotonic() - began


class _Picture:
    """A picture, or the text that stands for one, or nothing."""

    def __init__(self, bundle: Bundle | None) -> None:
        self.widget = html(min_width="0", margin="6px 6px 0 0")
        self.show(bundle)

    def show(self, bundle: Bundle | None) -> None:
        if not bundle:
            return
        text = escape(bundle["text/plain"])
        if png := bundle.get("image/png"):  # The widget for images cannot have an alt text.
            text = f'<img alt="{text}" style="max-width:100%" src="data:image/png;base64,{png}">'
        self.widget.value = text


def _path_by_labels(path: Path) -> str:
    return " › ".join(shorten(state.title) or state.name for state in path)
