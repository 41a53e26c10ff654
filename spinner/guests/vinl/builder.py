"""Builds the tree from the grammar's nodes, and makes the few checks that come before a run."""

import math
from typing import NamedTuple

from spinner.base.diagnostics import Diagnostic, SpinnerError
from spinner.base.parsing.nodes import Node, group_operators
from spinner.guests.vinl import expressions, statements
from spinner.guests.vinl.expressions import Expression
from spinner.guests.vinl.statements import Jump, Program, Statement
from spinner.guests.vinl.values import TYPES
from spinner.guests.vinl.words import MOVES, ORDERS
from spinner.guests.vinl.world import UserFunction, UserParameter

_LOOSEST_FIRST = (["||"], ["&&"], ["<", ">", "<=", ">=", "=", "!="], ["+", "-"], ["*", "/", "%"])
_CONSTANTS = {"true": True, "false": False, "void": None}
_MOST_ERRORS = 20


class _Context(NamedTuple):
    errors: list[Diagnostic]
    is_in_function: bool = False
    is_in_loop: bool = False


def build(program: Node) -> Program:
    context = _Context([])
    built = [_top_level(node, context) for node in program.children]
    if context.errors:
        raise SpinnerError(*context.errors[:_MOST_ERRORS])
    return built


def _top_level(node: Node, context: _Context) -> Statement | statements.Load | statements.Exit:
    match node.kind:
        case "load":
            return statements.Load(node.span._replace(start=node.children[1].span.start))
        case "exit":
            return statements.Exit()
        case "function":
            return statements.Define(_function(node, context))
    return _statement(node, context)


def _function(node: Node, context: _Context) -> UserFunction:
    parameters = []
    names = set()
    for parameter in node.all("parameter"):
        name = parameter.find("NAME")
        if name and name.text in names:
            message = f"there is already a parameter `{name.text}`"
            context.errors.append(Diagnostic("E309", message, name.span, "Choose another name."))
        parameters.append(
            UserParameter(TYPES[parameter.children[0].kind], name.text if name else "")
        )
        names.add(parameters[-1].name)
    body = _statement(node.one("block"), context._replace(is_in_function=True))
    name = node.one("NAME")
    heading = name.through(node.one(")"))
    return UserFunction(name.text, parameters, body.run, name.span, heading)


def _statement(node: Node, context: _Context) -> Statement:
    match node.kind:
        case "statement" | "simple":
            return _statement(node.children[0], context)
        case "block" | ";":
            return statements.Block([_statement(each, context) for each in node.all("statement")])
        case "if":
            return _if(node, context)
        case "while" | "for":
            return _loop(node, context)
        case "jump" | "return":
            return _leave(node, context)
        case "move":
            word, amount = node.children
            return statements.Move(node.span, MOVES[word.kind], _expression(amount))
        case "order":
            return statements.Order(ORDERS[node.children[0].kind])
        case "echo":
            return statements.Echo(_expression(node.one("expression")))
    return statements.Evaluate(_expression(node))


def _if(node: Node, context: _Context) -> Statement:
    arms = [
        (_expression(arm.one("expression")), _statement(arm.one("statement"), context))
        for arm in node.all("arm")
    ]
    otherwise = node.find("statement")
    return statements.If(arms, _statement(otherwise, context) if otherwise else None)


def _loop(node: Node, context: _Context) -> Statement:
    if node.kind == "for":
        start, condition, step = map(_expression_in, node.all("part"))
    else:
        start, condition, step = None, _expression_in(node), None
    body = _statement(node.one("statement"), context._replace(is_in_loop=True))
    return statements.Loop(node.children[0].span, start, condition, step, body)


def _leave(node: Node, context: _Context) -> Statement:
    word = node.children[0]
    is_return = word.kind == "return"
    if not (context.is_in_function if is_return else context.is_in_loop):
        message = f"`{word.kind}` can stand only in a {'function' if is_return else 'loop'}"
        context.errors.append(Diagnostic("E311", message, word.span))
    return statements.Leave(Jump[word.kind.upper()], _expression_in(node))


def _expression_in(node: Node) -> Expression | None:
    found = node.find("expression")
    return _expression(found) if found else None


def _expression(node: Node) -> Expression:
    while len(node.children) == 1:
        node = node.children[0]
    match node.kind:
        case "NUMBER" if math.isinf(float(node.text)):
            return expressions.TooLarge(node.span)
        case "NUMBER":
            return expressions.Constant(node.span, float(node.text))
        case "true" | "false" | "void":
            return expressions.Constant(node.span, _CONSTANTS[node.kind])
        case "NAME":
            return expressions.Variable(node.span, node.text)
        case "group":
            return expressions.Group(node.span, _expression(node.one("expression")))
        case "call":
            name = node.one("NAME")
            arguments = [_expression(each) for each in node.all("expression")]
            return expressions.Call(node.span, name.text, name.span, arguments)
        case "assignment":
            return _assignment(node)
        case "declaration":
            first_value = 0.0 if node.find("decimal") else False
            assignment = _assignment(node) if node.find("<-") else None
            return expressions.Declaration(node.span, _variable(node), first_value, assignment)
    return group_operators(node.children, _LOOSEST_FIRST, _expression, _operation)


def _variable(node: Node) -> expressions.Variable:
    name = node.one("NAME")
    return expressions.Variable(name.span, name.text)


def _assignment(node: Node) -> expressions.Assignment:
    return expressions.Assignment(node.span, _variable(node), _expression(node.one("expression")))


def _operation(left: Expression, sign: Node, right: Expression) -> Expression:
    place = left.place._replace(end=right.place.end)
    if sign.kind in ("||", "&&"):
        return expressions.Logic(place, left, right, sign.kind == "||")
    if sign.kind in ("=", "!="):
        return expressions.Equality(place, left, right, sign.span, sign.kind == "=")
    calculate = expressions.CALCULATIONS[sign.kind]
    return expressions.Calculation(place, left, right, sign.span, calculate)
