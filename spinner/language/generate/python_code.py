"""Builds Python syntax nodes that remember their place in the SPINNER source.

A node's line number is an index into its unit's list of sites. An exception's traceback therefore
leads straight to the SPINNER code, and nothing is checked or recorded while all goes well.
"""

import ast
from collections.abc import Callable
from types import CodeType
from typing import Any, NamedTuple, TypeVar

from spinner.base.source import Source, Span
from spinner.language import tree
from spinner.language.environment import Environment
from spinner.language.symbols import Variable

Placed = TypeVar("Placed", bound=ast.AST)

#: The call depth: every function's first parameter.
DEPTH = "depth"
#: Holds a value for the very next operation. No slot has such a name: they all end in a number.
SCRATCH = "scratch"
#: Holds the values in the latest `assert`'s condition, by their nodes.
ASSERTED = "asserted"

#: How the file name of all generated code begins.
UNIT_PREFIX = "<spinner>"

_LOAD, _STORE = ast.Load(), ast.Store()


# Most nodes are of these two kinds. They cannot fail, so any line will do for them.
class _Variable(ast.Name):
    lineno, col_offset = 1, 0


class _Literal(ast.Constant):
    lineno, col_offset = 1, 0


_LEAVES = frozenset([_Variable, _Literal, int, str])


class Site(NamedTuple):
    """A piece of SPINNER code that can fail, and the operands that may be to blame."""

    source: Source
    node: tree.Node
    operands: tuple[tree.Expression | None, ...]
    #: The loops around it, outermost first.
    loops: tuple[tree.Loop | tree.Repeat, ...] = ()
    #: The local variables that exist there, the latest last. Only code with probes knows them.
    visible: tuple[Variable, ...] = ()

    @property
    def span(self) -> Span:
        return Span(self.source, self.node.start, self.node.end)


class Probe(NamedTuple):
    """A place at which a variable, or an element of it, gets a value."""

    place: Span
    variable: Variable
    #: Whether a call or a `for (…) ||` hands the value over, and no statement sets it.
    is_handed: bool = False
    #: Whether a branch sets a local variable of the code around it.
    is_inherited: bool = False


#: Says whether the code is to report what happens at a probe.
Follows = Callable[[Probe], bool]


class Frame:
    """A Python function that is being generated."""

    def __init__(self, parameters: list[str]) -> None:
        self.parameters = parameters
        self.locals = set(parameters)
        self.globals: set[str] = set()
        self.nonlocals: set[str] = set()
        #: Inner functions to define before the current statement.
        self.hoisted: list[ast.stmt] = []


class Unit:
    """One Python module in the making. `constants` go into the namespace before it runs."""

    def __init__(self, environment: Environment, source: Source, follows: Follows | None) -> None:
        self.environment = environment
        self.source = source
        self.follows = follows
        self.visible: tuple[Variable, ...] = ()
        self.name = environment.new_slot(UNIT_PREFIX)
        # Line 1 is for code that cannot fail and stands in no loop.
        self.sites = [Site(source, tree.Node(), ())]
        self.loops: tuple[tree.Loop | tree.Repeat, ...] = ()
        self.constants: dict[str, Any] = {self.name: self.sites}
        self.frames = [Frame([])]

    def span(self, node: tree.Node) -> Span:
        return Span(self.source, node.start, node.end)

    def at(self, built: Placed, node: tree.Node, *operands: tree.Expression | None) -> Placed:
        """Make `node` answer for whatever `built` raises."""
        self.sites.append(Site(self.source, node, operands, self.loops, self.visible))
        built.lineno = len(self.sites)  # type: ignore[attr-defined]
        return built

    def constant(self, value: object) -> ast.Name:
        slot = self.environment.new_slot("constant")
        self.constants[slot] = value
        return load(slot)

    def place(self, node: tree.Node) -> ast.Name:
        return self.constant(self.span(node))

    def target(self, variable: Variable) -> ast.Name:
        frame = self.frames[-1]
        if variable.is_global:
            frame.globals.add(variable.slot)
        elif variable.slot not in frame.locals:
            frame.nonlocals.add(variable.slot)
        return store(variable.slot)

    def finish_function(self, name: str, body: list[ast.stmt], is_generator: bool) -> ast.stmt:
        """Close the innermost frame."""
        frame = self.frames.pop()
        head: list[ast.stmt] = [ast.Global(sorted(frame.globals))] if frame.globals else []
        if frame.nonlocals:
            head.append(ast.Nonlocal(sorted(frame.nonlocals)))
        # An unreachable `yield` makes it a generator even if nothing in it waits.
        tail = [ast.Return(None), ast.Expr(ast.Yield(None))] if is_generator else [ast.Pass()]
        parameters = ast.arguments([], list(map(ast.arg, frame.parameters)), None, [], [], None, [])
        fields: dict[str, Any] = {"decorator_list": [], "type_params": []}
        return ast.FunctionDef(name, parameters, [*head, *frame.hoisted, *body, *tail], **fields)

    def compile(self, body: list[ast.stmt]) -> CodeType:
        for statement in body:
            _inherit_positions(statement, 1)
        return compile(ast.Module(body, []), self.name, "exec")


def _inherit_positions(node: Any, line: int) -> None:
    """Do the work of `ast.fix_missing_locations`, several times as fast."""
    fields = node.__dict__
    line = fields.setdefault("lineno", line)
    fields["col_offset"] = 0
    for child in fields.values():
        if type(child) is list:
            for item in child:
                if type(item) not in _LEAVES:
                    _inherit_positions(item, line)
        elif type(child) not in _LEAVES and isinstance(child, ast.AST) and child._fields:
            _inherit_positions(child, line)


def load(name: str) -> ast.Name:
    return _Variable(name, _LOAD)


def literal(value: Any) -> ast.Constant:
    return _Literal(value)


def store(name: str) -> ast.Name:
    return ast.Name(name, _STORE)


def call(function: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(load(function), list(arguments), [])


def assign(name: str, value: ast.expr) -> ast.stmt:
    return ast.Assign([store(name)], value)


def into_scratch(value: ast.expr) -> ast.expr:
    return ast.NamedExpr(store(SCRATCH), value)


def compare(left: ast.expr, operator: ast.cmpop, right: float) -> ast.expr:
    return ast.Compare(left, [operator], [ast.Constant(right)])


def pick(index: int, *values: ast.expr) -> ast.expr:
    """Evaluate the values in order, and give one of them."""
    return ast.Subscript(ast.Tuple(list(values), _LOAD), ast.Constant(index), _LOAD)
