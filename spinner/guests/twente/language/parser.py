"""Turns the text of a Twente program into its tree."""

from functools import cache
from pathlib import Path

from spinner.base.diagnostics import error
from spinner.base.parsing.nodes import Node, group_operators
from spinner.base.parsing.parser import Parser
from spinner.base.source import Span
from spinner.guests.twente.language import tree
from spinner.guests.twente.language.habits import explain_habit
from spinner.guests.twente.language.precedence import TWENTE, find_surprise

_LARGEST_NUMBER = 2**63 - 1
# The range holds ligatures, such as a PDF's "fl".
_PATTERNS = {"NAME": r"[A-Za-z\ufb00-\ufb06][A-Za-z0-9\ufb00-\ufb06]*", "NUMBER": "[0-9]+"}


@cache
def _parser() -> Parser:
    grammar = Path(__file__).with_name("twente.peg")
    return Parser(grammar, _PATTERNS, also_fixed=["Lock"], explain=explain_habit)


def parse(whole: Span) -> tree.Program:
    node = _parser().parse(whole)
    return tree.Program(_head(node), _number(node.one("NUMBER")), _body(node))


def _head(node: Node) -> Span:
    """Return the part up to the first `)`, such as `while (x < 3)`."""
    return node.through(node.one(")"))


def _body(node: Node) -> tree.Statement:
    return _statement(node.one("statement"))


def _value(node: Node) -> tree.Expression:
    return _expression(node.one("expression"))


def _statement(statement: Node) -> tree.Statement:
    (node,) = statement.children
    first = node.children[0]
    match node.kind:
        case "block":
            return _block(node)
        case "declaration":
            is_shared, type = first.kind == "Shared", node.children[1].kind
            return tree.Declaration(node.span, is_shared, type, _name(node), _value(node))
        case "assignment":
            return tree.Assignment(node.span, _use(first), _value(node))
        case "if":
            arms = [tree.Arm(_head(arm), _value(arm), _body(arm)) for arm in node.all("arm")]
            return tree.If(arms[0].span, arms, _body(node) if node.find("statement") else None)
        case "while":
            return tree.While(_head(node), _value(node), _body(node))
        case "threaded":
            return tree.Threaded(
                _head(node), _number(node.one("NUMBER")), _block(node.one("block"))
            )
        case "locking":
            return tree.Lock(node.span) if first.kind == "lock" else tree.Unlock(node.span)
    return tree.Print(node.span, _value(node))


def _block(node: Node) -> tree.Block:
    statements = [_statement(each) for each in node.all("statement")]
    return tree.Block(node.children[0].span, statements, node.children[-1].span)


def _expression(node: Node) -> tree.Expression:
    surprise = find_surprise(node)

    def join(left: tree.Expression, operator: Node, right: tree.Expression) -> tree.Expression:
        span = left.span._replace(end=right.span.end)
        return tree.Binary(span, left, operator.kind, right, surprise)

    return group_operators(node.children, TWENTE, _operand, join)


def _operand(operand: Node) -> tree.Expression:
    (node,) = operand.children
    match node.kind:
        case "NUMBER":
            return tree.Number(node.span, _number(node))
        case "True" | "False":
            return tree.Truth(node.span, node.kind == "True")
        case "Thread.id":
            return tree.ThreadId(node.span)
        case "not":
            return tree.Not(node.span, _operand(node.one("operand")))
        case "group":
            return tree.Group(node.span, _value(node))
        case "array":
            return tree.Array(node.span, [_expression(each) for each in node.all("expression")])
    return _use(node)


def _use(node: Node) -> tree.Name | tree.Element:
    return tree.Element(node.span, _name(node), _value(node)) if node.find("[") else _name(node)


def _name(node: Node) -> tree.Name:
    token = node.one("NAME")
    return tree.Name(token.span, token.text)


def _number(token: Node) -> int:
    digits = token.text.lstrip("0") or "0"
    if len(digits) > len(str(_LARGEST_NUMBER)) or int(digits) > _LARGEST_NUMBER:
        hint = f"The largest is {_LARGEST_NUMBER}."
        raise error("E100", "this number is too large", token.span, hint)
    return int(digits)
