"""Turns parsimonious's nodes into the syntax tree. There is one function per grammar rule."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from parsimonious.nodes import Node

from spinner.base import limits
from spinner.base.offers import Edit, write
from spinner.base.parsing.lexemes import LIGATURES
from spinner.base.parsing.peg import DEEP_BRACKETS, MANY_TERMS, Mistake
from spinner.language import tree
from spinner.language.parse.scanner import CONSTANT_WORDS
from spinner.language.parse.tokens import PLAIN_VALUE
from spinner.language.types import Type

Placed = TypeVar("Placed", bound=tree.Node)

_LOGIC = ("or", "and")
_COMPARISONS = ("<", ">", "<=", ">=", "=", "==", "!=")
_LOOSEST_FIRST = (("or",), ("and",), _COMPARISONS, ("+", "-"), ("*", "/", "%"))
_LEVELS = {word: level for level, words in enumerate(_LOOSEST_FIRST) for word in words}


class Built(Node):  # type: ignore[misc]
    """A node for statements that have already been built."""

    def __init__(self, text: str, start: int, end: int, statements: list[tree.Statement]) -> None:
        super().__init__(None, text, start, end)
        self.statements = statements


def build(node: Node) -> Any:
    return _BUILDERS[node.expr_name](node)


def _at(built: Placed, node: Node) -> Placed:
    built.start = node.start
    built.end = node.start + len(node.text.rstrip())
    return built


def _across(built: Placed, first: tree.Node, last: tree.Node) -> Placed:
    built.start, built.end = first.start, last.end
    return built


def _word(node: Node) -> str:
    return str(node.text.rstrip())


def _only_child(node: Node) -> Any:
    return build(node.children[0])


def _optional(node: Node) -> Any:
    return _only_child(node) if node.children else None


def _separated(first: Node, others: Node) -> list[Any]:
    return [build(first), *[build(other.children[-1]) for other in others]]


# Statements


def _simple(node: Node) -> tree.Statement:
    action, end = node.children
    statement = build(action)
    if not isinstance(statement, tree.Evaluate):
        return statement  # type: ignore[no-any-return]
    match statement.expression:
        case tree.Name(name="continue") if end.text:
            return _at(tree.Jump("continue"), action)
        case tree.Index(array=tree.Name(name="createDisc" | "createDiscs") as name, index=count):
            statement.expression = _at(tree.Call(name, [count]), action)
        case _ if not end.text:
            statement.is_shown = not isinstance(statement.expression, tree.Increment)
            return statement
    return _refuse_idle_expression(statement, node.full_text)


def _refuse_idle_expression(statement: tree.Statement, text: str) -> tree.Statement:
    if not isinstance(statement, tree.Evaluate):
        return statement
    if isinstance(statement.expression, tree.Call | tree.Increment):
        return statement
    from spinner.language.parse.unused_values import explain  # Only a failing run pays for it.

    raise explain(statement.expression, text)


def _assignment(node: Node) -> tree.Statement:
    target, value = build(node.children[0]), _optional(node.children[1])
    if value is None:
        return _at(tree.Evaluate(target), node)
    if not isinstance(target, tree.Name | tree.Index):
        message = "only a variable or an array element can be given a value"
        if isinstance(target, tree.Constant):
            message = f"`{target.word}` is a reserved word, not a variable"
        raise Mistake(message, target.start, target.end)
    return _at(tree.Assign(target, value), node)


def _fill(node: Node) -> tree.Fill:
    return _at(tree.Fill(build(node.children[0]), build(node.children[-1])), node)


def _variable(node: Node) -> tree.Declare:
    base, name, sizes, value = node.children
    built_sizes = [_optional(size.children[2]) for size in sizes]
    return _at(tree.Declare(_word(base), build(name), built_sizes, _optional(value)), node)


def _blocks(node: Node) -> tree.Statement:
    blocks = _separated(*node.children[:2])
    return _at(tree.Parallel(blocks), node) if len(blocks) > 1 else blocks[0]


def _if(node: Node) -> tree.If:
    first, others, last = node.children
    if len(others.children) > limits.ELSE_IF_ARMS:
        message = f"this passes the limit of {limits.ELSE_IF_ARMS:,} `else if` arms"
        raise Mistake(message, node.start, node.start + 2, code="E506")
    otherwise = build(last.children[0].children[1]) if last.text else None
    return _at(tree.If(_separated(first, others), otherwise), node)


def _while(node: Node) -> tree.Loop:
    return _at(tree.Loop(None, build(node.children[1]), None, build(node.children[3])), node)


def _for(node: Node) -> tree.Loop:
    _, [header], [body] = node.children
    is_parallel = body.expr_name != "statement"
    built = build(body.children[2] if is_parallel else body)
    if header.expr_name == "each":
        _, _, base, name, _, over, _, _ = header.children
        declaration = _at(tree.Declare(_word(base), build(name), [], None), name)
        declaration.start = base.start
        loop = tree.Loop(declaration, None, None, built, is_parallel)
        loop.over = _only_child(over)
        return _at(loop, node)
    _, _, first, _, _, condition, _, _, step, _, _ = header.children
    loop = tree.Loop(
        _refuse_idle_expression(_only_child(first.children[0]), node.full_text)
        if first.children
        else None,
        _optional(condition),
        _refuse_idle_expression(_only_child(step), node.full_text) if step.children else None,
        built,
        is_parallel,
    )
    return _at(loop, node)


def _race(node: Node) -> tree.Statement:
    statement = _only_child(node.children[1])
    is_loop = isinstance(statement, tree.Loop)
    if not (statement.is_parallel if is_loop else isinstance(statement, tree.Parallel)):
        form = "any for (…) || { … }" if is_loop else "any { … } || { … }"
        message = "`any` needs branches, of which the first to end drops the others"
        raise Mistake(message, node.start, node.start + len("any"), f"The form is `{form}`.")
    statement.is_race = True
    return _at(statement, node)  # type: ignore[no-any-return]


def _function(node: Node) -> tree.Define:
    result, _, name, _, _, listed, _, _, body = node.children
    parameters = _separated(*listed.children[0].children) if listed.children else []
    return _at(tree.Define(_word(result) or None, build(name), parameters, build(body)), node)


def _parameter(node: Node) -> tree.Parameter:
    base, name, brackets = node.children
    return tree.Parameter(Type(_word(base), len(brackets.children)), build(name))


# Expressions


def _chain(node: Node) -> tree.Expression:
    first, rest = node.children
    if len(rest.children) >= limits.TERMS:
        raise Mistake(MANY_TERMS, first.start, first.end, code="E506")
    operands = [first, *[pair.children[1] for pair in rest.children]]
    return _by_precedence(operands, [pair.children[0] for pair in rest.children], 0)


def _by_precedence(operands: list[Node], operators: list[Node], level: int) -> tree.Expression:
    """Apply precedence to a chain that holds no operator looser than this level."""
    if not operators and not operands[0].children[0].children:
        return _only_child(operands[0].children[1])  # type: ignore[no-any-return]
    loosest = min([_LEVELS[_word(each)] for each in operators], default=len(_LOOSEST_FIRST))
    if level <= len(_LOGIC) <= loosest:
        return _negations(operands, operators, loosest)
    return _split(operands, operators, loosest)


def _negations(operands: list[Node], operators: list[Node], loosest: int) -> tree.Expression:
    """`not` binds more loosely than a comparison, so it takes the whole rest of the chain."""
    prefixes = operands[0].children[0].children
    count = 0
    while count < len(prefixes) and _word(prefixes[count]) == "not":
        count += 1
    start = operands[0].start
    del prefixes[:count]
    result = _split(operands, operators, loosest)
    # Beyond two, a pair of `not`s changes nothing, and would only nest deeper.
    kept = count if count <= 2 else 2 - count % 2
    for _ in range(kept):
        negation = tree.Prefix("not", result)
        negation.start, negation.end = start, result.end
        result = negation
    return result


def _split(operands: list[Node], operators: list[Node], level: int) -> tree.Expression:
    if not operators:
        return _signed(operands[0])
    cuts = [n for n, operator in enumerate(operators) if _word(operator) in _LOOSEST_FIRST[level]]
    parts = [
        _by_precedence(operands[left + 1 : right + 1], operators[left + 1 : right], level + 1)
        for left, right in zip([-1, *cuts], [*cuts, len(operators)], strict=True)
    ]
    return _joined(parts, [operators[cut] for cut in cuts])


def _joined(parts: list[tree.Expression], operators: list[Node]) -> tree.Expression:
    words = [_word(operator) for operator in operators]
    joined: tree.Expression
    if words[0] in _LOGIC:
        joined = tree.Logic(words[0], parts)
    elif words[0] not in _COMPARISONS:
        joined = tree.Arithmetic(parts, words)
    elif len(words) == 1:
        joined = tree.Comparison(parts[0], words[0].replace("==", "="), parts[1])
    else:
        second = operators[1].start
        text = operators[1].full_text
        joints = [
            Edit(middle.end, middle.end, f" and {text[middle.start : middle.end]}")
            for middle in parts[1:-1]
        ]
        hint = write(text, *joints)
        raise Mistake("comparisons cannot be chained", second, second + len(words[1]), hint)
    return _across(joined, parts[0], parts[-1])


def _signed(operand: Node) -> tree.Expression:
    prefixes, primary = operand.children
    if not prefixes.children:
        return _only_child(primary)  # type: ignore[no-any-return]
    for prefix in prefixes:
        if _word(prefix) == "not":
            end = operand.start + len(_word(operand))
            hint = write(
                operand.full_text, Edit(prefix.start, prefix.start, "("), Edit(end, end, ")")
            )
            raise Mistake("`not` cannot stand here", prefix.start, prefix.start + 3, hint)
    is_negative = sum(_word(prefix) == "-" for prefix in prefixes) % 2
    inner = _only_child(primary)
    if isinstance(inner, tree.Number):
        signed: tree.Expression = tree.Number(-inner.value if is_negative else inner.value)
    else:
        signed = tree.Prefix("-" if is_negative else "+", inner)
    signed.start, signed.end = prefixes.children[0].start, inner.end
    return signed


def _call(node: Node) -> tree.Call:
    return _at(tree.Call(build(node.children[0]), _optional(node.children[3]) or []), node)


def _place(node: Node) -> tree.Name | tree.Index:
    name, indices = node.children
    if len(indices.children) > limits.NESTING:
        raise Mistake(DEEP_BRACKETS, name.start, name.end, code="E506")
    place: tree.Name | tree.Index = build(name)
    for brackets in indices:
        place = _at(tree.Index(place, build(brackets.children[2])), brackets)
        place.start = node.start
    return place


def _increment(node: Node, place: Node, step: Node) -> tree.Expression:
    if not step.text:
        return _place(place)
    change = 1.0 if _word(step) == "++" else -1.0
    return _at(tree.Increment(_place(place), change, step.start < place.start), node)


# Tokens


def _name(word: str) -> tree.Name:
    return tree.Name(word if word.isascii() else word.translate(LIGATURES))


def _text(word: str) -> tree.Text:
    return tree.Text(word[1:-1].replace('""', '"') if word[0] == '"' else word[1:-1])


def _plain_value(match: re.Match[str]) -> tree.Expression:
    word = match[1]
    value: tree.Expression
    if word[0] in "-.0123456789":
        value = tree.Number(float(word))
    elif word[0] in "\"'":
        value = _text(word)
    else:
        value = tree.Constant(word) if word in CONSTANT_WORDS else _name(word)
    value.start, value.end = match.span(1)
    return value


def _plain_call(node: Node) -> tree.Evaluate:
    match = node.match
    name = _name(match["name"])
    name.start, name.end = match.span("name")
    start, end = match.span("brackets")
    arguments = PLAIN_VALUE.finditer(node.full_text, start + 1, end)
    call = tree.Call(name, list(map(_plain_value, arguments)))
    statement = tree.Evaluate(call)
    call.start = statement.start = name.start
    call.end = statement.end = end
    return statement


_BUILDERS: dict[str, Callable[[Node], Any]] = {
    "statement": _only_child,
    "simple": _simple,
    "declare": _only_child,
    "return": lambda node: _at(tree.Return(_optional(node.children[1])), node),
    "break": lambda node: _at(tree.Jump("break"), node),
    "empty": lambda node: _at(tree.Block([]), node),
    "blocks": _blocks,
    "block": lambda node: _at(tree.Block(node.children[2].statements), node),
    "if": _if,
    "arm": lambda node: (build(node.children[1]), build(node.children[3])),
    "while": _while,
    "repeat": lambda node: _at(tree.Repeat(build(node.children[1]), build(node.children[3])), node),
    "for": _for,
    "race": _race,
    "function": _function,
    "parameter": _parameter,
    "variable": _variable,
    "action": _only_child,
    "fill": _fill,
    "assignment": _assignment,
    "assigned": lambda node: _only_child(node.children[2]),
    "values": lambda node: _at(tree.Values(_optional(node.children[2]) or []), node),
    "expression": _only_child,
    "chain": _chain,
    "plain_call": _plain_call,
    "plain_value": lambda node: _plain_value(node.match),
    "call": _call,
    "arguments": lambda node: _separated(*node.children),
    "argument": _only_child,
    "RETURN": lambda node: _at(tree.Name("return"), node),
    "group": lambda node: _at(build(node.children[2]), node),
    "reference": lambda node: _increment(node, node.children[0], node.children[1]),
    "stepped": lambda node: _increment(node, node.children[1], node.children[0]),
    "number": lambda node: _at(tree.Number(float(_word(node))), node),
    "string": lambda node: _at(_text(_word(node)), node),
    "constant": lambda node: _at(tree.Constant(_word(node)), node),
    "name": lambda node: _at(_name(_word(node)), node),
}
