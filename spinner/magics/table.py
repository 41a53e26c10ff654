"""How a magic is declared. The parser, the editor, `%help` and the scene all read this table."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from spinner.base.arguments import Arguments, Option
from spinner.scene.magic import Magic, MagicLine, Role
from spinner.scene.place import Place
from spinner.scene.step import Run

_Action = TypeVar(
    "_Action", bound=Callable[[MagicLine, Run], None] | Callable[[MagicLine, Place], None]
)

ANY_NUMBER = 1000

MAGICS: dict[str, Magic] = {}


def magic(
    form: str,
    help: str,
    example: str,
    role: Role | Callable[[Arguments], Role],
    *,
    fewest: int = 0,
    most: int = 0,
    options: Mapping[str, Option] | None = None,
    offers: tuple[str, ...] = (),
) -> Callable[[_Action], _Action]:
    """Add a magic. Its form reads `%drop NUMBER …`, and it takes `fewest` to `most` words."""
    name, _, arguments = form.removeprefix("%").partition(" ")

    def register(action: _Action) -> _Action:
        MAGICS[name] = Magic(
            name, arguments, help, example, role, action, fewest, most, options or {}, offers
        )
        return action

    return register
