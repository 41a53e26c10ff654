"""Joins the modules in `browser/` into one script, so that nothing needs building or fetching.

They share one scope there. So each imports by name, and no two declare the same name.
"""

import re
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).with_name("browser")
#: A later one overrides an earlier one.
_STYLES = ("stage", "discs", "strip", "controls", "sizes")
_IMPORT = re.compile(r'^import \{[^}]*\} from "([^"]+)";$', re.MULTILINE)
#: What the browser does not need: comments on lines of their own, `export` and indentation.
_NEEDLESS = re.compile(
    r"^ */\*(?:(?!\*/).)*\*/\n|^ *//[^\n]*\n|^export |^ +|^\n", re.MULTILINE | re.DOTALL
)


@cache
def script() -> str:
    """Return JavaScript that declares `openStage`."""
    modules: dict[Path, str] = {}
    _add(_FOLDER / "main.js", modules)
    return "".join(modules.values())


@cache
def markup() -> str:
    """Return what the stage's shadow tree holds before the script fills it."""
    style = "".join((_FOLDER / "style" / f"{name}.css").read_text("utf-8") for name in _STYLES)
    body = (_FOLDER / "stage.html").read_text("utf-8")
    return _NEEDLESS.sub("", f"<style>\n{style}</style>{body}")


def _add(path: Path, modules: dict[Path, str]) -> None:
    """Add a module after those that it imports."""
    if path not in modules:
        text = path.read_text("utf-8")
        for imported in _IMPORT.findall(text):
            _add((path.parent / imported).resolve(), modules)
        modules[path] = _NEEDLESS.sub("", _IMPORT.sub("", text))
