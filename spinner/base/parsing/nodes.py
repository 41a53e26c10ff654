"""The tree that a parser gives, from which a language builds its own."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple, TypeVar

from spinner.base import limits
from spinner.base.diagnostics import error
from spinner.base.parsing.peg import MANY_TERMS
from spinner.base.source import Span

Built = TypeVar("Built")

#: Chains this short make no deep tree, even in the deepest brackets.
_SHORT_CHAIN = limits.TERMS // limits.NESTING


class Node(NamedTuple):
    """A token, or what a named rule matched. Groups and repetitions are flattened into it."""

    #: A rule's name, a pattern's name such as NAME, or a fixed token's own text.
    kind: str
    span: Span
    #: A token's text in plain characters. A rule has none.
    text: str = ""
    children: Sequence["Node"] = ()

    def all(self, *kinds: str) -> list["Node"]:
        return [child for child in self.children if child.kind in kinds]

    def find(self, *kinds: str) -> "Node | None":
        return next((child for child in self.children if child.kind in kinds), None)

    def one(self, *kinds: str) -> "Node":
        """Return the first child of these kinds, where the grammar promises one."""
        return self.all(*kinds)[0]

    def through(self, last: "Node") -> Span:
        """Return the span from the start of this node to the end of `last`."""
        return self.span._replace(end=last.span.end)


def group_operators(
    chain: Sequence[Node],
    loosest_first: Sequence[Collection[str]],
    build: Callable[[Node], Built],
    join: Callable[[Built, Node, Built], Built],
) -> Built:
    """Build `operand (operator operand)*`, leftwards and by precedence. Operators are tokens."""
    levels = {sign: level for level, signs in enumerate(loosest_first) for sign in signs}
    if len(chain) > _SHORT_CHAIN and _count_terms(chain, levels) > limits.TERMS:
        raise error("E506", MANY_TERMS, chain[0].span, "Split it into parts.")
    operands = [build(chain[0])]
    operators: list[Node] = []

    def join_down_to(level: int) -> None:
        while operators and levels[operators[-1].kind] >= level:
            operands[-2:] = [join(operands[-2], operators.pop(), operands[-1])]

    for operator, operand in zip(chain[1::2], chain[2::2], strict=True):
        join_down_to(levels[operator.kind])
        operators.append(operator)
        operands.append(build(operand))
    join_down_to(0)
    return operands[0]


def _count_terms(chain: Sequence[Node], operators: Collection[str]) -> int:
    """Count those in brackets too, since each of them can make the tree a level deeper."""
    count, pending = 1, [chain]
    while pending:
        nodes = pending.pop()
        count += sum(node.kind in operators for node in nodes[1:])
        pending += [node.children for node in nodes if node.children]
    return count
