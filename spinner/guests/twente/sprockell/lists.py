"""Reads one list of SprIL instructions."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from spinner.base.diagnostics import SpinnerError, count_of, did_you_mean, error
from spinner.base.parsing.failure import Failure, correction, mended
from spinner.base.parsing.nodes import Node
from spinner.base.parsing.parser import Parser
from spinner.base.parsing.tokens import END
from spinner.base.source import Span, shorten
from spinner.guests.twente.sprockell.instructions import (
    CHAR_IO,
    FORMS,
    NAMED_ADDRESSES,
    NUMBER_IO,
    REGISTERS,
    Term,
    TermKind,
    word_of,
    wrap,
)
from spinner.guests.twente.sprockell.lexemes import COMMENTS, PATTERNS
from spinner.guests.twente.sprockell.listing import CoreActivity, ListingEntry, usual_activity

_NAMED_NUMBERS = {name: number for number, name in enumerate(REGISTERS)}
_NAMED_NUMBERS |= {"numberIOaddr": NUMBER_IO, "charIOaddr": CHAR_IO}
_FORM_HINT = "A list looks like `[Load (ImmValue 7) regA, WriteInstr regA numberIO, EndProg]`."
_OPERATOR = re.compile(r"\+\+|\.\.|!!|<>|[-+*^$|]|:(?!:)|`\w+`")


@cache
def _parser() -> Parser:
    grammar = Path(__file__).with_name("spril.peg")
    return Parser(grammar, PATTERNS, comments=COMMENTS, explain=_explain)


def parse_list(whole: Span) -> Node:
    return _parser().parse(whole)


def entries_in(node: Node) -> list[ListingEntry]:
    entries: list[ListingEntry] = []
    for item in node.all("term"):
        instruction = _term(item, TermKind.INSTRUCTION)
        activity = usual_activity(instruction)
        if instruction.name == "Receive" and entries[-1:] and _is_test(entries[-1]):
            activity = CoreActivity.WAITING_FOR_LOCK
        entries.append(ListingEntry(instruction, item.span, activity))
    if not entries:
        raise error("E503", "the list is empty", node.span, "It needs at least an `EndProg`.")
    return entries


def computed(means: Span) -> SpinnerError:
    """Return the error for a list that only Haskell itself could work out."""
    message = f"this list is computed with `{shorten(means.text.strip('`'), 30)}`"
    hint = "Only plain lists can run here. Write out each instruction and each number."
    return error("E100", message, means, hint)


def _is_test(entry: ListingEntry) -> bool:
    name, arguments = entry.instruction
    return name == "TestAndSet" and arguments[0] not in NAMED_ADDRESSES.values()


def _explain(failure: Failure) -> SpinnerError | None:
    found, following = failure.found, failure.token(1)
    if not failure.position and found.kind != END:
        return error("E100", "a list of instructions starts with `[`", found.span, _FORM_HINT)
    if found.kind == "-" and following.kind == "INT" and failure.last.kind != "INT":
        number = found.through(following)
        return correction("a negative number needs brackets", number, f"(-{following.text})")
    if found.kind == "]" and failure.last.kind == "," and "(" in failure.expected:
        return correction("no `,` follows the last instruction", failure.last.span, "")
    if found.kind == END and (opener := failure.opener):
        return error("E100", f"this `{opener.text}` is never closed", opener.span)
    if operator := _OPERATOR.match(found.span.source.text, found.span.start):
        return computed(found.span._replace(end=operator.end()))
    if found.kind == "CHARACTER":
        hint = "Write the character's code, such as 65 for `A`."
        return error("E100", "a list cannot hold a character", found.span, hint)
    return None


def _parts(node: Node) -> tuple[Node, Sequence[Node]]:
    """Return what a term starts with, a token or a negative number, and its arguments."""
    arguments: list[Node] = []
    while node.kind in ("term", "atom"):
        if node.kind == "term":
            node, *more = node.children
            arguments[:0] = more
        else:
            node = node.find("term", "negative") or node.children[0]
    return node, arguments


def _argument(node: Node, kind: TermKind) -> Term | int | str:
    if kind in FORMS:
        return _term(node, kind)
    if kind is not TermKind.TEXT:
        return _number(node, kind)
    head, arguments = _parts(node)
    if head.kind != "STRING" or arguments:
        raise _misfit(node, kind, "Put it in quotes.")
    return head.span.text


def _number(node: Node, kind: TermKind) -> int:
    head, arguments = _parts(node)
    hint = f"The registers are {', '.join(REGISTERS)}." if kind is TermKind.REGISTER else ""
    if arguments or not (head.kind in ("INT", "negative") or head.text in _NAMED_NUMBERS):
        is_other_kind = any(head.text in forms for forms in FORMS.values())
        raise _misfit(node, kind, "" if is_other_kind else _nearest_register(head, hint))
    if head.kind == "negative":
        number = wrap(-_number(head.one("atom"), TermKind.NUMBER))
    else:
        number = word_of(head.text) if head.kind == "INT" else _NAMED_NUMBERS[head.text]
    if kind is TermKind.REGISTER and not 0 <= number < len(REGISTERS):
        raise error("E100", f"there is no register {number}", node.span, hint)
    return number


def _nearest_register(token: Node, otherwise: str) -> str:
    same = [name for name in REGISTERS if name.lower() == token.text.lower()]
    return mended(token.span, same[0]) if same else otherwise


def _term(node: Node, kind: TermKind) -> Term:
    (head, arguments), forms = _parts(node), FORMS[kind]
    if kind is TermKind.ADDRESS and head.text in NAMED_ADDRESSES and not arguments:
        return NAMED_ADDRESSES[head.text]
    if head.text not in forms:
        known = [*forms, *NAMED_ADDRESSES] if kind is TermKind.ADDRESS else list(forms)
        hint = did_you_mean(head.text, known, head.span.start)
        hint = hint or f"It is one of {', '.join(known)}."
        raise _misfit(head, kind, hint)
    kinds = forms[head.text]
    if len(arguments) != len(kinds):
        raise _wrong_count(head, kinds, arguments)
    return Term(head.text, tuple(map(_argument, arguments, kinds)))


def _misfit(node: Node, kind: TermKind, hint: str) -> SpinnerError:
    message = f"{kind.value} must stand here, not `{shorten(node.span.text, 30)}`"
    return error("E100", message, node.span, hint)


def _wrong_count(head: Node, kinds: Sequence[TermKind], arguments: Sequence[Node]) -> SpinnerError:
    for before, argument in zip([head, *arguments], arguments, strict=False):
        if argument.children[0].text in FORMS[TermKind.INSTRUCTION]:
            gap = before.span._replace(start=before.span.end)
            return correction("a `,` is missing here", gap, ",")
    message = f"`{head.text}` takes {count_of(len(kinds), 'argument')}, not {len(arguments)}"
    hint = f"It takes {', then '.join(kind.value for kind in kinds)}." if kinds else ""
    if len(arguments) > len(kinds) and {TermKind.ADDRESS, TermKind.TARGET} & set(kinds):
        hint += " An argument of several words needs brackets."
    return error("E100", message, head.span, hint)
