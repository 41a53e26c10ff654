"""Questions about syntax trees that have not been checked yet."""

from collections.abc import Iterable, Iterator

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
    return [listed(body) for body in body_nodes(action)]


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


def listed(body: tree.Statement) -> list[tree.Statement]:
    return body.statements if isinstance(body, tree.Block) else [body]


def name_of(action: Action) -> str:
    """Return the name that an action calls, declares or assigns to, if it has one."""
    match action:
        case MagicLine():
            return f"%{action.magic.name}"
        case tree.Declare() | tree.Define():
            return action.name.name
        case tree.Assign() | tree.Fill():
            return action.target.root.name
        case tree.Evaluate(expression=tree.Call() as call):
            return call.name.name
    return ""


def head(action: Action) -> str:
    """Return what an action says outside its bodies. Of an `assert`, that is its condition."""
    if isinstance(action, MagicLine):
        return repr((action.magic.name, action.arguments))
    if check := call_of(action, "assert"):
        return repr(("assert", _shape(check.arguments[:1])))
    return repr((len(body_nodes(action)), _shape(action)))


def _head_fields(node: tree.Node) -> list[object]:
    if isinstance(node, tree.If):
        return [condition for condition, _ in node.arms]
    left_out = _BODY_FIELDS + _LAYOUT_FIELDS
    return [value for name, value in vars(node).items() if name not in left_out]


def _shape(value: object) -> object:
    if isinstance(value, tree.Node):
        return type(value).__name__, _shape(_head_fields(value))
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
