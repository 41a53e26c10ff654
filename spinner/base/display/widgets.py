"""Showing and closing widgets, with ipywidgets 7 as well as 8."""

from typing import Any

from spinner.base.display.output import Bundle

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def bundle_of(widget: Any) -> Bundle:
    return {WIDGET_VIEW: {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}}


def close_all(widget: Any) -> None:
    """Close a widget with its children. Its layout and style are widgets of their own."""
    parts = [getattr(widget, name, None) for name in ("layout", "style")]
    for part in [*getattr(widget, "children", ()), *filter(None, parts)]:
        close_all(part)
    widget.close()
