"""The panel's rows: an event with its fields, and the attributes."""

from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets

from spinner.base.source import shorten
from spinner.guests.empath import tree
from spinner.guests.empath.creature import Creature
from spinner.guests.empath.events import Event
from spinner.guests.empath.values import BOOLEAN, FLOAT, LARGEST_INT, STRING, as_constant

#: Each widget costs several messages to the browser.
_MOST_BARS = 30
_MOST_TEXTS = 200


def html(text: str = "", **layout: str) -> Any:
    """Return a widget for text. A label would typeset a `$` as mathematics."""
    widget = ipywidgets.HTML(escape(text), layout=layout)
    widget.add_class("tex2jax_ignore").add_class("mathjax_ignore")
    return widget


def button(text: str, on_click: Callable[[], None], **settings: Any) -> Any:
    widget = ipywidgets.Button(description=text, **settings)
    widget.on_click(lambda _: on_click())
    return widget


def row(*children: Any) -> Any:
    return ipywidgets.HBox(children, layout={"flex_flow": "row wrap", "align_items": "center"})


def event_row(function: tree.Function, deliver: Callable[[Event], None]) -> Any:
    """Return a button for an event, followed by a field for each of its arguments."""
    fields = [_field(parameter) for parameter in function.parameters]

    def on_click() -> None:
        texts = (f.value if isinstance(f.value, str) else as_constant(f.value) for f in fields)
        deliver(Event(function.name.text, tuple(texts)))

    title = shorten(function.title) or function.name.text
    look = {"button_style": "primary", "layout": {"width": "auto", "min_width": "6em"}}
    whole = row(button(title, on_click, tooltip=function.signature, **look), *fields)
    whole.layout.margin = "0 14px 0 0" if fields else "0"
    return whole


def _field(parameter: tree.Variable) -> Any:
    type, name = parameter.type, shorten(parameter.name.text, 30)
    if type == BOOLEAN:
        layout = {"width": "auto", "margin": "2px 14px 2px 10px"}
        return ipywidgets.Checkbox(description=name, indent=False, layout=layout)
    settings = {
        "description": name,
        "continuous_update": True,
        "style": {"description_width": "initial"},
        "layout": {"width": f"{len(name) + (20 if type == STRING else 12)}ch"},
    }
    if type == STRING:
        return ipywidgets.Text(**settings)
    if type == FLOAT:
        return ipywidgets.FloatText(1.0, **settings)
    low, high = type.bounds or (-LARGEST_INT, LARGEST_INT)
    return ipywidgets.BoundedIntText(type.stored(1), min=low, max=high, **settings)


class Attributes:
    """A bar for each range, and text for the rest. Those of inactive states are faint."""

    def __init__(self, program: tree.Program) -> None:
        self._names = {
            each: shorten(f"{state.name}.{each.name.text}" if state.depth else each.name.text, 40)
            for state in program.entity.walk()
            for each in state.attributes
        }
        variables = [each for _, each in program.attributes]
        self._bars = {
            each: (html(), _bar(*each.type.bounds), html())
            for each in [each for each in variables if each.type.bounds][:_MOST_BARS]
            if each.type.bounds
        }
        self._others = [each for each in variables if each not in self._bars]
        self._text = html()
        bars = ipywidgets.GridBox(
            [part for parts in self._bars.values() for part in parts],
            layout={"grid_template_columns": "max-content 11em max-content", "grid_gap": "0 6px"},
        )
        self.widget = ipywidgets.VBox([bars, self._text], layout={"margin": "0 18px 0 0"})

    def show(self, creature: Creature) -> None:
        values = creature.attributes
        active = {each for state in creature.path for each in state.attributes}

        def span(variable: tree.Variable, text: str) -> str:
            look = "" if variable in active else ' style="opacity:0.65"'
            return f"<span{look}>{escape(text)}</span>"

        for variable, (name, bar, number) in self._bars.items():
            name.value = span(variable, self._names[variable])
            bar.value = values[variable.slot]
            bar.style.bar_color = None if variable in active else "#b0b6bd"
            number.value = span(variable, str(bar.value))
        lines = [
            span(each, f"{self._names[each]} = {shorten(as_constant(values[each.slot]))}")
            for each in self._others[:_MOST_TEXTS]
        ]
        if len(self._others) > _MOST_TEXTS:
            lines.append(f"… and {len(self._others) - _MOST_TEXTS:,} more")
        self._text.value = f'<div style="line-height:1.6">{"<br>".join(lines)}</div>'


def _bar(low: int, high: int) -> Any:
    return ipywidgets.IntProgress(low, min=low, max=high, layout={"width": "auto"})
