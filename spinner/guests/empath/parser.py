"""Text to syntax tree, by the grammar in grammar.peg."""

import math
from functools import cache
from pathlib import Path

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError, error
from spinner.base.parsing.lexemes import BLOCK_COMMENT, LINE_COMMENT, QUOTED, WORD
from spinner.base.parsing.nodes import Node, group_operators
from spinner.base.parsing.parser import Parser
from spinner.base.parsing.tokens import unquote
from spinner.base.source import Span
from spinner.guests.empath import tree
from spinner.guests.empath.syntax_errors import explain
from spinner.guests.empath.values import FLOAT_PATTERN, INT_PATTERN, LARGEST_INT, Value

_PATTERNS = {"NAME": WORD, "FLOAT": FLOAT_PATTERN, "INT": INT_PATTERN, "STRING": QUOTED}
_LOOSEST_FIRST = (["||"], ["&&"], ["==", "!="], ["<", ">", "<=", ">="], ["+", "-"], ["*", "/", "%"])
_WORDS: dict[str, Value] = {"true": True, "false": False, "null": ""}


def parse(whole: Span) -> tree.Body:
    """Return the entity's body."""
    program = _parser().parse(whole)
    with limits.room_to_nest():
        return _body(program.one("body"))


@cache
def _parser() -> Parser:
    grammar = Path(__file__).with_name("grammar.peg")
    return Parser(grammar, _PATTERNS, comments=(LINE_COMMENT, BLOCK_COMMENT), explain=explain)


# Declarations


def _body(node: Node) -> tree.Body:
    return tree.Body(
        _name(node),
        _label(node),
        _variables(node),
        [_function(each) for each in node.all("function")],
        [_state(each) for states in node.all("states") for each in states.all("listed")],
        [_transition(each) for moves in node.all("moves") for each in moves.all("move")],
        [_body(each) for each in node.all("body")],
    )


def _word(token: Node) -> tree.Word:
    return tree.Word(token.text, token.span)


def _name(node: Node) -> tree.Word:
    return _word(node.one("NAME"))


def _label(node: Node) -> str | None:
    label = node.find("label")
    return unquote(label.one("STRING")) if label else None


def _variables(node: Node) -> list[tree.Variable]:
    variables = []
    for listed in node.all("variables"):
        type = _type(listed.one("type"))
        for each in listed.all("variable"):
            initial = each.find("constant")
            variables.append(tree.Variable(_name(each), type, initial and _constant(initial)))
    return variables


def _type(node: Node) -> tree.WrittenType:
    bounds = [_constant(each) for each in node.all("constant")]
    return tree.WrittenType("int" if bounds else node.children[0].kind, bounds)


def _function(node: Node) -> tree.Function:
    kind, code = node.children[0].kind, node.one("code")
    if written := node.find("type"):
        result = _type(written)
    else:
        result = tree.WrittenType("boolean" if kind == "trigger" else "void", [])
    parameters = [
        tree.Variable(_name(each), _type(each.one("type")))
        for each in node.one("parameters").all("parameter")
    ]
    return tree.Function(
        kind, result, _label(node), _name(node), parameters, _variables(code), _block(code)
    )


def _state(node: Node) -> tree.ListedState:
    init = node.find("init")
    return tree.ListedState(_name(node), _label(node), init.span if init else None)


def _transition(node: Node) -> tree.Transition:
    source, _, target = node.children[:3]
    action = node.find("call")
    return tree.Transition(
        None if source.kind == "*" else _word(source),
        _word(target),
        _expression(node.one("expression")),
        _call(action) if action else None,
    )


# Statements


def _block(node: Node) -> tree.Block:
    return tree.Block(node.span, [_statement(each) for each in node.all("statement")])


def _statement(statement: Node) -> tree.Statement:
    node = statement.children[0]
    match node.kind:
        case "simple":
            return _simple(node)
        case "block":
            return _block(node)
        case "branch":
            return _branch(node)
        case "output":
            return tree.Output(node.span, _expression(node.one("expression")))
        case "return":
            value = node.find("expression")
            return tree.Return(node.span, _expression(value) if value else None)
    first, step = [_simple(each) for each in node.all("simple")] or (None, None)
    condition, body = _expression(node.one("expression")), _statement(node.one("statement"))
    return tree.Loop(node.children[0].span, first, condition, step, body)


def _branch(node: Node) -> tree.If:
    arms, otherwise = node.all("arm"), node.find("statement")
    if len(arms) > limits.ELSE_IF_ARMS + 1:
        raise _too_many(limits.ELSE_IF_ARMS, "`else if` arms", arms[limits.ELSE_IF_ARMS + 1])
    return tree.If(
        node.span,
        [(_expression(arm.one("expression")), _statement(arm.one("statement"))) for arm in arms],
        _statement(otherwise) if otherwise else None,
    )


def _simple(simple: Node) -> tree.Statement:
    node = simple.children[0]
    if node.kind == "call":
        return tree.Evaluate(node.span, _call(node))
    name, sign = node.children[:2]
    target = tree.Name(name.span, _word(name))
    if sign.kind in ("++", "--"):
        return tree.Count(node.span, target, 1 if sign.kind == "++" else -1)
    value = _expression(node.one("expression"))
    if sign.kind != "=":
        value = tree.Binary(node.span, target, tree.Word(sign.kind[0], sign.span), value)
    return tree.Assign(node.span, target, value)


# Expressions


def _expression(node: Node) -> tree.Expression:
    return group_operators(node.children, _LOOSEST_FIRST, _operand, _binary)


def _binary(left: tree.Expression, operator: Node, right: tree.Expression) -> tree.Expression:
    return tree.Binary(left.span._replace(end=right.span.end), left, _word(operator), right)


def _operand(node: Node) -> tree.Expression:
    *signs, core = node.children
    if len(signs) > limits.TERMS:
        raise _too_many(limits.TERMS, "signs in a row", signs[limits.TERMS])
    operand = _unsigned(core)
    for sign in reversed(signs):
        operand = tree.Prefix(sign.through(node), sign.kind, operand)
    return operand


def _unsigned(node: Node) -> tree.Expression:
    match node.kind:
        case "call":
            return _call(node)
        case "constant":
            return _constant(node)
        case "clock":
            return tree.Tick(node.span, _whole_number(node.one("INT")))
        case "group":
            inner = _expression(node.one("expression"))
            inner.span = node.span
            return inner
    name, *bound = node.children
    variable = tree.Name(name.span, _word(name))
    return tree.AtBound(node.span, variable, bound[0].kind.lower() == "@max") if bound else variable


def _call(node: Node) -> tree.Call:
    return tree.Call(node.span, _name(node), [_expression(each) for each in node.all("expression")])


def _constant(node: Node) -> tree.Constant:
    token, sign = node.children[-1], -1 if node.find("-") else 1
    match token.kind:
        case "INT":
            return tree.Constant(node.span, sign * _whole_number(token))
        case "FLOAT" if math.isfinite(float(token.text)):
            return tree.Constant(node.span, sign * float(token.text))
        case "FLOAT":
            raise error("E100", "this number is too large for a float", token.span)
        case "STRING":
            return tree.Constant(node.span, unquote(token))
    return tree.Constant(node.span, _WORDS[token.kind])


def _whole_number(token: Node) -> int:
    number = float(token.text)  # Unlike int(), this takes any number of digits.
    if number > LARGEST_INT:
        hint = f"The largest is {LARGEST_INT}. A float can be larger."
        raise error("E100", "this number is too large for an int", token.span, hint)
    return int(number)


def _too_many(limit: int, what: str, node: Node) -> SpinnerError:
    return error("E506", f"this passes the limit of {limit:,} {what}", node.span)
