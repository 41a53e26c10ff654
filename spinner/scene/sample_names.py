"""Finds the samples that a text names, without running it. Such a name is always a literal."""

import re

from spinner.language.parse.scanner import LEXEMES


def samples_named_in(text: str) -> list[str]:
    if "setFile" not in text:
        return []
    names, is_in_call = [], False
    for token in re.finditer(rf"{LEXEMES} | setFile | ;", text, re.VERBOSE):
        if is_in_call and (token["string"] or token["curly"]):
            names.append(token[0][1:-1])
        is_in_call = token[0] == "setFile" or (is_in_call and token[0] != ";")
    return names
