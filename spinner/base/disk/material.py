"""Finds the lessons and the manual that come with the package."""

from pathlib import Path

from spinner.base.diagnostics import error

_PACKAGE = Path(__file__).parents[2]
#: The wheel has them in the package. A clone, and so an editable install, has them beside it.
_PLACES = (_PACKAGE / "material", _PACKAGE.parent)


def material_folder() -> Path:
    """Return the folder that has `notebooks/`, `docs/` and the README, as a clone has them."""
    for place in _PLACES:
        if (place / "notebooks").is_dir() and (place / "docs" / "errors.md").is_file():
            return place
    message = "this installation has lost its course and its manual"
    raise error("E601", message, hint="Install it again.")
