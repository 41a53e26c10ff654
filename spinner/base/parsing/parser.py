"""A parser from a parsimonious grammar over tokens.

The grammar says nothing of spaces or comments. Each quoted text in it is one token, and reserved
if it is a word. A name in capitals is one of the language's patterns, or END:

    program   = statement*
    statement = ("say" sum ";") / ("{" statement* "}")
    sum       = (NUMBER / NAME) ("+" (NUMBER / NAME))*

A rule that is only one token, or only another rule's name, gets no node of its own.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from parsimonious.expressions import Expression, Literal
from parsimonious.nodes import Node as Match

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError, error
from spinner.base.parsing.failure import Failure
from spinner.base.parsing.lexemes import CLOSERS, LINE_COMMENT
from spinner.base.parsing.nodes import Node
from spinner.base.parsing.peg import DEEP_BLOCKS, DEEP_BRACKETS, load_grammar
from spinner.base.parsing.tokens import END, Scanner
from spinner.base.parsing.withholding import without_failing_offer
from spinner.base.source import Span

#: A rule written in Python. From the tokens and a position, it gives the position after its match.
Rule = Callable[[Sequence[Node], int], int | None]

#: No tree is deeper. Inside `room_to_nest`, a walk may spend five Python frames on each level.
DEEPEST_TREE = 2_000

_TOO_DEEP = "TOO_DEEP"
_TOKENS_PER_CACHE = 5_000


class Parser:
    """Parses one language. Making one takes some milliseconds, so keep it."""

    def __init__(
        self,
        grammar: Path,
        patterns: Mapping[str, str],
        *,
        comments: Collection[str] = (LINE_COMMENT,),
        also_fixed: Collection[str] = (),
        rules: Mapping[str, Rule] | None = None,
        afresh_after: Collection[str] = (),
        explain: Callable[[Failure], SpinnerError | None] = lambda failure: None,
    ) -> None:
        """Read a grammar, whose first rule is the whole program.

        `patterns` are tried in their order. Messages know NAME, STRING and INT, and call any
        other a number. `also_fixed` are reserved words and signs that the grammar does not quote.
        A failure after one of the rules in `afresh_after` is worded as if the text began there.
        `explain` may word a failure before the general wording does.
        """
        kinds = {kind: _Token(kind, kind) for kind in (*patterns, END)}
        in_python: dict[str, Any] = {**kinds, **(rules or {})}
        loaded = load_grammar(grammar, **in_python)
        quoted = {text for rule in loaded.values() for text in _adapt(rule)}
        self._program = _Named(loaded.default_rule)
        self._fixed = frozenset({*quoted, *also_fixed})
        self._patterns = patterns
        self._scanner = Scanner(self._fixed, patterns, comments)
        self._afresh_after = afresh_after
        self._explain = explain

    def parse(self, whole: Span) -> Node:
        """Return the tree of all this text, or raise E100 or E506."""
        try:
            return self._parse(whole)
        except SpinnerError as failure:
            raise without_failing_offer(failure, whole, self._parse) from None

    def _parse(self, whole: Span) -> Node:
        tokens = list(_mark_deep_brackets(self._scanner.scan(whole)))
        progress = _Progress(self._afresh_after)
        with limits.room_to_nest():
            try:
                match = self._program.match_core(tokens, 0, progress.cache, progress)
            except RecursionError:
                raise _too_deep(tokens[progress.furthest]) from None
        if match and match.end >= len(tokens) - 1:
            return match.node
        if match:
            progress.expect(END, match.end)
        if (found := tokens[progress.furthest]).kind == _TOO_DEEP:
            raise _too_deep(found)
        expected = frozenset(progress.expected)
        rest, position = tokens[progress.fresh_start :], progress.furthest - progress.fresh_start
        failure = Failure(rest, position, expected, self._fixed, self._patterns)
        raise self._explain(failure) or failure.explain()


class _Progress:
    """Stands where parsimonious keeps its error, and notes what the furthest token should be."""

    def __init__(self, afresh_after: Collection[str]) -> None:
        self.pos = float("inf")  # So parsimonious notes no failures of its own.
        self.furthest = 0
        self.afresh_after = afresh_after
        self.fresh_start = 0
        self.depth = 0
        self.expected: set[str] = set()
        self.cache: dict[int, dict[int, Match]] = defaultdict(dict)
        self._cached_since = 0

    def expect(self, kind: str, position: int) -> None:
        if position > self.furthest:
            self.furthest, self.expected = position, set()
            if position > self._cached_since + _TOKENS_PER_CACHE:  # It takes kilobytes a token.
                self.cache.clear()
                self._cached_since = position
        if position == self.furthest:
            self.expected.add(kind)


class _Built(NamedTuple):
    """Takes the place of parsimonious's own match, which needs several times the memory."""

    start: int
    end: int
    node: Node


class _Token(Literal):  # type: ignore[misc]
    """Matches one token of a kind."""

    def match_core(
        self, tokens: Sequence[Node], position: int, cache: object, progress: _Progress
    ) -> _Built | None:
        if tokens[position].kind != self.literal:
            progress.expect(self.literal, position)
            return None
        return _Built(position, position + (self.literal != END), tokens[position])


class _Named(Expression):  # type: ignore[misc]
    """Matches a named rule, and makes its node at once."""

    def __init__(self, rule: Expression) -> None:
        super().__init__(rule.name)
        self._rule = rule

    def match_core(
        self, tokens: Sequence[Node], position: int, cache: object, progress: _Progress
    ) -> _Built | None:
        if progress.depth > DEEPEST_TREE:
            raise _too_deep(tokens[position])
        progress.depth += 1
        match = self._rule.match_core(tokens, position, cache, progress)
        progress.depth -= 1
        if match is None:
            return None
        if self.name in progress.afresh_after:
            progress.fresh_start = match.end
        # A rule in Python has no matches inside it, only its tokens.
        children = tuple(_nodes_in(match) if match.children else tokens[position : match.end])
        span = tokens[position].span
        end = tokens[match.end - 1].span.end if match.end > position else span.start
        if end != span.end:
            span = Span(span.source, span.start, end)
        return _Built(position, match.end, Node(self.name, span, "", children))


def _nodes_in(match: Match) -> list[Node]:
    nodes = []
    for child in match.children:
        nodes += [child.node] if type(child) is _Built else _nodes_in(child)
    return nodes


def _adapt(rule: Expression) -> Iterator[str]:
    """Make a rule match tokens rather than characters, and yield the texts that it quotes."""
    members = list(getattr(rule, "members", ()))
    for index, member in enumerate(members):
        if type(member) is Literal:
            members[index] = _Token(member.literal, "token")
            yield member.literal
        elif not member.name:
            yield from _adapt(member)
        elif not isinstance(member, _Token | _Named):
            members[index] = _Named(member)
    if members:
        rule.members = tuple(members)


def _mark_deep_brackets(tokens: Iterator[Node]) -> Iterator[Node]:
    """Give a bracket that nests too deeply a kind that no grammar takes."""
    blocks = brackets = 0
    for token in tokens:
        blocks += (token.kind == "{") - (token.kind == "}")
        brackets += (token.kind in ("(", "[")) - (token.kind in (")", "]"))
        is_too_deep = token.kind in CLOSERS and max(blocks, brackets) > limits.NESTING
        yield token._replace(kind=_TOO_DEEP) if is_too_deep else token


def _too_deep(token: Node) -> SpinnerError:
    if token.kind != _TOO_DEEP:
        return error("E506", "this is nested too deeply", token.span, "Split it into parts.")
    return error("E506", DEEP_BLOCKS if token.text == "{" else DEEP_BRACKETS, token.span)
