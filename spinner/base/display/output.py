"""Where a running cell or program sends what it has to show."""

import struct
from binascii import a2b_base64, b2a_base64
from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from spinner.base.diagnostics import Diagnostic, SpinnerError

#: One output in several forms, by media type.
Bundle = dict[str, Any]
#: The form that nbval compares in place of the plain text. It has a "text" or a "script".
CHECKED = "application/vnd.spinner.checked+json"


class Closable(Protocol):
    def close(self) -> None: ...


Lasting = TypeVar("Lasting", bound=Closable)


class Output:
    """Shows nothing, as a replay wants it. The terminal and each notebook have their own kind."""

    #: Whether plots, stages and widgets would be seen. If not, nobody need make them.
    shows_views = False
    #: What the user has turned on or off, by the magic's name. Only with `shows_views`.
    switches: dict[str, bool]

    def print(self, line: str) -> None:
        """Show a line from the user's program. A flood of them may be cut short."""

    def tell(self, text: str) -> None:
        """Show a message of our own."""

    def warn(self, warning: Diagnostic) -> None:
        pass

    def show_value(self, text: str) -> None:
        """Show the value of a cell's last expression."""

    def display(self, bundle: Bundle) -> None:
        pass

    def show_help(self, text: str) -> None:
        """Answer `name?`, in a pager where there is one."""

    def fill_next_cell(self, text: str) -> None:
        pass

    def set_progress(self, done: float) -> None:
        """Say which part of some long work is done, from 0 to 1."""

    def when_replaced(self, close: Callable[[], None]) -> None:
        """Call `close` when this output leaves the page, so that its widgets do not pile up."""

    def lasting(self, key: object, make: Callable[[], Lasting]) -> Lasting:
        """Return widgets that outlive a refresh: those with this key if there are any, or new."""
        return make()

    def attempt(self, work: Callable[[], None]) -> str:
        """Do a widget's work so that it can be interrupted. Return what stopped it, or ""."""
        try:
            work()
        except SpinnerError as failure:
            return str(failure)
        return ""


def picture(png: bytes, description: str) -> Bundle:
    return {"image/png": b2a_base64(png, newline=False).decode(), "text/plain": description}


def unchecked(bundle: Bundle) -> Bundle:
    """Mark an output that is no fact about the scene, so that nbval passes over it."""
    return bundle | {CHECKED: {"text": ""}}


def metadata_of(bundle: Bundle) -> dict[str, object]:
    """Give a picture its alt text, and its size so that the page need not jump while it loads."""
    if "image/png" not in bundle:
        return {}
    width, height = struct.unpack(">II", a2b_base64(bundle["image/png"][:32])[16:])
    return {"image/png": {"width": width, "height": height, "alt": bundle["text/plain"]}}
