"""Questions about syntax trees that have not been checked yet."""

from collections.abc import Iterable, Iterator
from copy import copy
from typing import TypeGuard

from spinner.base.source import Source
from spinner.language import tree
from spinner.magics import MAGICS
from spinner.scene.magic import MagicLine, Role
from spinner.scene.parts import split

#: One thing that a cell does.
Action = tree.Statement | MagicLine

_BODY_FIELDS = ("statements", "branches", "body", "otherwise")
_LAYOUT_FIELDS = ("start", "end", "is_shown")


def read_actions(source: Source) -> list[Action]:
    """Parse a cell. The magics that show, write or load something, or move cells, are left out."""
    actions: list[Action] = []
    for part in split(source, MAGICS):
        if not isinstance(part, MagicLine):
            actions += part
        elif part.role.runs_unseen:
            actions.append(part)
    return actions


def is_reset(action: Action) -> bool:
    return isinstance(action, MagicLine) and action.role is Role.RESETS


def is_guest(action: Action) -> TypeGuard[MagicLine]:
    return isinstance(action, MagicLine) and action.magic.takes_cell


def call_of(action: Action, name: str) -> tree.Call | None:
    """Return the call, if the action is nothing but a call of this function."""
    match action:
        case tree.Evaluate(expression=tree.Call() as call) if call.name.name == name:
            return call
    return None


def extent(action: Action) -> tuple[int, int]:
    place = action.span if isinstance(action, MagicLine) else action
    return place.start, place.end


def bodies(action: Action) -> list[list[tree.Statement]]:
    """Return the lists of statements directly inside an action."""
    return [_listed(body) for body in body_nodes(action)]


def body_nodes(action: Action) -> list[tree.Statement]:
    match action:
        case tree.Block():
            return [action]
        case tree.Parallel():
            return [*action.branches]
        case tree.If():
            return [body for _, body in action.arms] + (
                [action.otherwise] if action.otherwise else []
            )
        case tree.Loop() | tree.Repeat() | tree.Define():
            return [action.body]
    return []


def _listed(body: tree.Statement) -> list[tree.Statement]:
    return body.statements if isinstance(body, tree.Block) else [body]


def with_bodies(statement: tree.Statement, lists: list[list[tree.Statement]]) -> tree.Statement:
    """Return a copy of a statement, with other statements inside."""
    blocks = [tree.Block(each) for each in lists]
    for block, old in zip(blocks, body_nodes(statement), strict=True):
        block.start, block.end = old.start, old.end
    changed = copy(statement)
    match changed:
        case tree.Block():
            return blocks[0]
        case tree.Parallel():
            changed.branches = blocks
        case tree.If():
            changed.arms = [(arm[0], body) for arm, body in zip(changed.arms, blocks, strict=False)]
            changed.otherwise = blocks[-1] if changed.otherwise else None
        case tree.Loop() | tree.Repeat() | tree.Define():
            changed.body = blocks[0]
    return changed


def head(action: Action) -> object:
    """Return what an action says outside its bodies, whatever its layout and comments."""
    if isinstance(action, MagicLine):
        return action.magic.name, action.arguments
    return type(action), len(body_nodes(action)), _shape(_head_fields(action))


def _head_fields(node: tree.Node) -> list[object]:
    if isinstance(node, tree.If):
        return [condition for condition, _ in node.arms]
    left_out = _BODY_FIELDS + _LAYOUT_FIELDS
    return [value for name, value in vars(node).items() if name not in left_out]


def _shape(value: object) -> object:
    if isinstance(value, tree.Node):
        return type(value), _shape(_head_fields(value))
    return [_shape(each) for each in value] if isinstance(value, list | tuple) else value


def head_nodes(value: object) -> Iterator[tree.Node]:
    """Yield a node and those inside it, except for what stands in its bodies."""
    if isinstance(value, tree.Node):
        yield value
        yield from head_nodes(_head_fields(value))
    elif isinstance(value, list | tuple):
        for each in value:
            yield from head_nodes(each)


def statements_in(actions: Iterable[Action]) -> Iterator[tree.Statement]:
    """Yield the statements at every depth, in the order of the text."""
    for action in actions:
        if not isinstance(action, MagicLine):
            yield action
            for body in bodies(action):
                yield from statements_in(body)


def nodes_in(actions: Iterable[Action]) -> Iterator[tree.Node]:
    for statement in statements_in(actions):
        yield from head_nodes(statement)


def called_in(actions: Iterable[Action]) -> set[str]:
    return {node.name.name for node in nodes_in(actions) if isinstance(node, tree.Call)}


def named_by(nodes: Iterable[tree.Node]) -> set[str]:
    return {node.name for node in nodes if isinstance(node, tree.Name)}


def declared_by(nodes: Iterable[object]) -> set[str]:
    return {node.name.name for node in nodes if isinstance(node, tree.Declare)}


def assigned_by(nodes: Iterable[tree.Node]) -> set[str]:
    kinds = (tree.Assign, tree.Increment)
    targets = (node.target for node in nodes if isinstance(node, kinds))
    return {target.name for target in targets if isinstance(target, tree.Name)}
