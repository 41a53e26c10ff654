"""Reads a list of SprIL instructions, or the Haskell program around some lists."""

import re
from collections import defaultdict
from functools import cache
from pathlib import Path

from spinner.base.diagnostics import SpinnerError, did_you_mean, error
from spinner.base.parsing.failure import Failure, mended
from spinner.base.parsing.nodes import Node
from spinner.base.parsing.parser import Parser
from spinner.base.parsing.tokens import END
from spinner.base.source import Span, shorten
from spinner.guests.twente.sprockell.declarations import (
    HaskellDeclaration,
    declarations_in,
    first_token,
)
from spinner.guests.twente.sprockell.instructions import MOST_CORES, word_of
from spinner.guests.twente.sprockell.lexemes import COMMENTS, PATTERNS
from spinner.guests.twente.sprockell.listing import Listing, ListingEntry, one_list
from spinner.guests.twente.sprockell.lists import computed, entries_in, parse_list

#: By name, each place that defines it.
_Definitions = dict[str, list[HaskellDeclaration]]

_MAIN_HINT = "Write it like `main = run [prog0, prog1]` or `main = run (replicate 2 prog)`."


def looks_like_list(whole: Span) -> bool:
    """Say whether this text starts as a list or as Haskell, and not as a Twente program."""
    return bool(re.match(r"\s*(?:\[|--|\{-|import\b|module\b)", whole.text))


def read_listing(whole: Span) -> Listing:
    """Read a bare list for one core, or a Haskell program for the cores that its `main` runs."""
    declarations = list(declarations_in(whole)) if first_token(whole).kind != "[" else []
    if not any(declaration.kind for declaration in declarations):
        return one_list(entries_in(parse_list(whole)), 1, is_compiled=False)
    _check_outline(declarations)
    definitions: _Definitions = defaultdict(list)
    for declaration in declarations:
        if declaration.kind == "=" and declaration.tokens[0].kind == "NAME":
            definitions[declaration.name].append(declaration)
    if "main" not in definitions:
        raise error(
            "E100", "this program has no `main`", declarations[-1].tokens[-1].span, _MAIN_HINT
        )
    users = _lists_to_run(_only(definitions["main"]))
    lists: dict[str, list[ListingEntry]] = {}
    for user in users:
        if user.text not in lists:
            lists[user.text] = _read_list(user, definitions)
    return Listing(lists, [user.text for user in users], is_compiled=False)


def _check_outline(declarations: list[HaskellDeclaration]) -> None:
    for declaration in declarations:
        if not declaration.kind:
            message = f"`{shorten(declaration.span.text, 30)}` is not a declaration"
            hint = "A definition looks like `prog = […]`, and its further lines are indented."
            raise error("E100", message, declaration.tokens[0].span, hint)
    imported = (
        token.text for each in declarations if each.kind == "import" for token in each.tokens
    )
    if "Sprockell" not in imported:
        raise error("E100", "`import Sprockell` is missing", declarations[0].tokens[0].span)


def _only(definitions: list[HaskellDeclaration]) -> HaskellDeclaration:
    first, *others = definitions
    name = shorten(first.name, 30)
    if first.tokens[1].kind != "=":
        hint = "Only plain lists can run here, and no functions."
        raise error("E100", f"`{name}` is computed by a function", first.tokens[0].span, hint)
    if others:
        message = f"`{name}` is already defined, on line {first.span.line}"
        raise error("E204", message, others[0].tokens[0].span)
    return first


def _read_list(user: Node, definitions: _Definitions) -> list[ListingEntry]:
    if user.text not in definitions:
        known = [name for name in definitions if name != "main"]
        hint = mended(user.span, known[0]) if len(known) == 1 else did_you_mean(user.text, known)
        raise error("E201", f"there is no list `{shorten(user.text, 30)}`", user.span, hint)
    name, sign, *body = _only(definitions[user.text]).tokens
    if not body:
        raise error("E100", "a list is missing after `=`", sign.span)
    if body[0].kind == "NAME" and not body[0].text[0].isupper():
        raise computed(body[0].span)
    if colon := next((token for token in body if token.text == ":"), None):
        raise computed(colon.span)
    node = parse_list(body[0].through(body[-1]))
    for token in body:
        if token.text in definitions and token.text != name.text:
            raise computed(token.span)
    return entries_in(node)


@cache
def _main_parser() -> Parser:
    grammar = Path(__file__).with_name("main.peg")
    return Parser(grammar, PATTERNS, comments=COMMENTS, explain=_explain_main)


def _lists_to_run(main: HaskellDeclaration) -> list[Node]:
    """Return, for each core, the name of its list."""
    node = _main_parser().parse(main.span)
    while inner := node.find("cores", "names", "copies"):
        node = inner
    if node.kind == "names":
        return node.all("NAME")
    number = node.one("INT")
    count = word_of(number.text)
    if count < 1:
        raise error("E503", "there must be at least 1 core", number.span)
    if count > MOST_CORES:
        raise error("E506", f"this passes the limit of {MOST_CORES} cores", number.span)
    return node.all("NAME") * count


def _explain_main(failure: Failure) -> SpinnerError:
    found = failure.found
    if found.kind != END:
        rest = shorten(found.through(failure.tokens[-1]).text, 30)
        message = f"`main` can only `run` lists by their names, so `{rest}` cannot stand here"
    elif opener := failure.opener:
        return error("E100", f"this `{opener.text}` is never closed", opener.span)
    else:
        message = f"something is missing after `{shorten(failure.last.text, 30)}`"
    return error("E100", message, found.span, _MAIN_HINT)
