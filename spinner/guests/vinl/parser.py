"""Text to tree, by the grammar in grammar.peg."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from spinner.base import limits
from spinner.base.parsing.lexemes import WORD
from spinner.base.parsing.nodes import Node
from spinner.base.parsing.parser import Parser
from spinner.base.parsing.tokens import END
from spinner.base.source import Span
from spinner.engine.machine import without_collection
from spinner.guests.vinl.builder import build
from spinner.guests.vinl.statements import Program
from spinner.guests.vinl.syntax_errors import explain
from spinner.guests.vinl.words import EXITS


def parse(whole: Span) -> Program:
    """Return the program, or raise the errors that can be found without running it."""
    with limits.room_to_nest(), without_collection():
        return build(_parser().parse(whole))


@cache
def _parser() -> Parser:
    return Parser(
        Path(__file__).with_name("grammar.peg"),
        {"NAME": WORD, "NUMBER": r"[0-9]+(?:\.[0-9]+)?"},
        rules={"load": _load, "exit": _exit},
        afresh_after=("load", "exit"),  # Their words and signs are no clue to a later mistake.
        explain=explain,
    )


def _load(tokens: Sequence[Node], position: int) -> int | None:
    word = tokens[position]
    if word.text != "load" or tokens[position + 1].span.start == word.span.end:
        return None
    end = position + 1
    while _is_on_line_of(word, tokens[end]):
        if tokens[end].text.startswith((";", "(", "<")):
            return None
        end += 1
    return end if end > position + 1 else None


def _exit(tokens: Sequence[Node], position: int) -> int | None:
    word = tokens[position]
    is_command = word.text in EXITS and not _is_on_line_of(word, tokens[position + 1])
    return position + 1 if is_command else None


def _is_on_line_of(word: Node, token: Node) -> bool:
    return token.kind != END and token.span.line == word.span.line
