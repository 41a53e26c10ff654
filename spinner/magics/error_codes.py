"""Explains an error code with its section of the manual, which is the only source."""

import re
import textwrap

from spinner.base.diagnostics import error
from spinner.base.disk.material import material_folder

_SECTION = re.compile(r"(?ms)^## (E\d+)(: .*?)(?=^## |\Z)")
_EXAMPLE = re.compile(r"(?ms)^```\w*\n(.*?)^```")
_LINK = re.compile(r"\[([^]]*)]\(([^)#]*)[^)]*\)")


def looks_like_code(name: str) -> bool:
    return bool(re.fullmatch(r"[Ee]\d+", name))


def explain_code(code: str) -> str:
    """Return what an error code means, with an example that fails and its mend."""
    page = (material_folder() / "docs" / "errors.md").read_text(encoding="utf-8")
    sections = dict(_SECTION.findall(page))
    code = code.upper()
    if code not in sections:
        hint = f"The codes are {', '.join(sections)}."
        raise error("E301", f"there is no error with the code `{code}`", hint=hint)
    failing, mended = _EXAMPLE.findall(sections[code])
    paragraphs = _EXAMPLE.sub("", code + sections[code]).strip().split("\n\n")
    return "\n\n".join(
        [
            *map(_as_plain_text, paragraphs),
            _shown("This fails:", failing),
            _shown("Mended:", mended),
        ]
    )


def _as_plain_text(paragraph: str) -> str:
    def in_words(link: re.Match[str]) -> str:
        return f"{link[1]} ({link[2] or 'errors.md'} in the manual)"

    return textwrap.fill(_LINK.sub(in_words, paragraph), 72, break_on_hyphens=False)


def _shown(heading: str, example: str) -> str:
    return f"{heading}\n{textwrap.indent(example.rstrip(), '    ')}"
