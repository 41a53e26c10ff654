"""Python code for checked statements. Only a function that can wait becomes a generator."""

import ast
from collections.abc import Callable
from typing import NamedTuple

from spinner.base import limits
from spinner.language import tree
from spinner.language.generate import probes
from spinner.language.generate.expressions import ExpressionGenerator
from spinner.language.generate.python_code import (
    DEPTH,
    SCRATCH,
    Frame,
    Unit,
    assign,
    call,
    compare,
    literal,
    load,
    store,
)
from spinner.language.symbols import Variable
from spinner.language.types import BOOLEAN, DOUBLE, TEXT, VOID, Type
from spinner.runtime.scheduler import STEPS_LEFT

Code = list[ast.stmt]

_UNSET = {DOUBLE: 0.0, BOOLEAN: False, TEXT: ""}


class _Loop(NamedTuple):
    #: The code that runs between two rounds, also after `continue`.
    between_rounds: Code
    outer_arrays: int


class StatementGenerator:
    """Generates the statements of one Python function."""

    def __init__(self, unit: Unit, result: Type = VOID) -> None:
        self._unit = unit
        self._expressions = ExpressionGenerator(unit)
        self._result = result
        self._loops: list[_Loop] = []
        #: The slots of the local arrays that exist here. They count against a limit.
        self._arrays: list[str] = []

    def statement(self, node: tree.Statement) -> Code:
        frame = self._unit.frames[-1]
        outer, frame.hoisted = frame.hoisted, []
        code = self._dispatch(node)
        hoisted, frame.hoisted = frame.hoisted, outer
        return hoisted + code

    def _dispatch(self, node: tree.Statement) -> Code:
        match node:
            case tree.Evaluate():
                return self._evaluate(node)
            case tree.Declare():
                return self._declare(node)
            case tree.Assign():
                return self._assign(node)
            case tree.Fill():
                array = self._expressions.written_to(node.target)
                return [ast.Expr(self._filled(array, node.value))]
            case tree.Block():
                return self.body(node)
            case tree.Parallel():
                return self._parallel(node)
            case tree.If():
                return self._if(node)
            case tree.Loop() | tree.Repeat():
                return self._any_loop(node)
            case tree.Jump():
                loop = self._loops[-1]
                jump = (
                    [ast.Break()]
                    if node.word == "break"
                    else [*loop.between_rounds, ast.Continue()]
                )
                return [*self._release(loop.outer_arrays), *jump]
            case tree.Return():
                return self._return(node)
            case tree.Define():
                return self._define(node)
        raise AssertionError(node)

    def body(self, node: tree.Statement) -> Code:
        statements = node.statements if isinstance(node, tree.Block) else [node]
        code = self._scoped(lambda: [line for each in statements for line in self.statement(each)])
        return code or [ast.Pass()]

    def _scoped(self, generate: Callable[[], Code]) -> Code:
        outer_arrays, outer_variables = len(self._arrays), self._unit.visible
        code = generate() + self._release(outer_arrays)
        del self._arrays[outer_arrays:]
        self._unit.visible = outer_variables
        return code

    def _release(self, outer_arrays: int) -> Code:
        slots = self._arrays[outer_arrays:]
        if not slots:
            return []
        forgotten = [assign(slot, ast.Constant(None)) for slot in slots]
        return [ast.Expr(call("release", *map(load, slots))), *forgotten]

    def _evaluate(self, node: tree.Evaluate) -> Code:
        if isinstance(node.expression, tree.Increment):
            node.expression.is_prefix = True  # The value is not used, and this form is faster.
        value = self._expressions.value(node.expression)
        if isinstance(value, ast.NamedExpr):
            return [ast.Assign([value.target], value.value)]
        return [ast.Return(call("printed", value)) if node.is_shown else ast.Expr(value)]

    # Variables

    def _declare(self, node: tree.Declare) -> Code:
        variable = node.name.variable
        if variable.type.dimensions:
            value = self._new_array(node, variable)
        elif node.value:
            value = self._expressions.stored(node.value, variable.type)
        else:
            value = literal(_UNSET[variable.type])
        return [self._first_value(node.name, value)]

    def _first_value(self, name: tree.Name, value: ast.expr) -> ast.stmt:
        unit = self._unit
        if not name.variable.is_global:
            unit.frames[-1].locals.add(name.variable.slot)
        return ast.Assign([unit.target(name.variable)], probes.declared(unit, name, value))

    def _new_array(self, node: tree.Declare, variable: Variable) -> ast.expr:
        shape = node.value.shape if isinstance(node.value, tree.Values) else []
        sizes = [
            self._expressions.number(size) if size else literal(float(shape[index]))
            for index, size in enumerate(node.sizes)
        ]
        if variable.is_global:
            array = call("allocate_global", ast.Constant(variable.slot), *sizes)
        else:
            array = call("allocate", *sizes)
            self._arrays.append(variable.slot)
        self._unit.at(array, node)
        return self._filled(array, node.value) if node.value else array

    def _filled(self, array: ast.expr, values: tree.Expression) -> ast.expr:
        assert isinstance(values, tree.Values)
        return self._unit.at(call("fill", array, self._expressions.listed(values)), values)

    def _assign(self, node: tree.Assign) -> Code:
        target = node.target
        value = self._expressions.stored(node.value, target.type)
        if isinstance(target, tree.Name):
            value = probes.assigned(self._unit, target, value)
            return [ast.Assign([self._unit.target(target.variable)], value)]
        # Python would evaluate the value before the index.
        offset = call("offset", load("row"), self._expressions.number(target.index))
        return [
            assign("row", self._expressions.written_to(target.array)),
            assign("column", self._unit.at(offset, target)),
            ast.Assign([ast.Subscript(load("row"), load("column"), ast.Store())], value),
        ]

    # Control flow

    def _if(self, node: tree.If) -> Code:
        arms = [(self._expressions.condition(test), self.body(body)) for test, body in node.arms]
        otherwise = self.body(node.otherwise) if node.otherwise else []
        if len(arms) == 1:
            return [ast.If(*arms[0], otherwise)]
        # Python nests each `elif` in the one before, while the cases of a `match` are a flat list.
        cases = [ast.match_case(_anything(), test, body) for test, body in arms]
        cases.append(ast.match_case(_anything(), None, otherwise or [ast.Pass()]))
        return [ast.Match(ast.Constant(None), cases)]

    def _any_loop(self, node: tree.Loop | tree.Repeat) -> Code:
        unit = self._unit
        outer_loops = unit.loops
        unit.loops += (node,)
        if isinstance(node, tree.Repeat):
            code = self._repeat(node)
        else:
            code = self._scoped(lambda: self._loop(node))
        unit.loops = outer_loops
        return code

    def _loop(self, node: tree.Loop) -> Code:
        unit = self._unit
        if node.over:
            return self._each(node, node.over)
        first = self.statement(node.first) if node.first else []
        if node.watched:
            is_over = self._expressions.watched(node.watched, is_negated=True)
            poll = call("wait_while", unit.place(node), is_over)
            return [*first, unit.at(ast.Expr(ast.Yield(poll)), node)]
        test = self._expressions.condition(node.condition) if node.condition else literal(True)
        step = self.statement(node.step) if node.step else []
        if node.is_parallel:
            return first + self._branch_per_round(node, lambda add: ast.While(test, add + step, []))
        leave = ast.If(ast.UnaryOp(ast.Not(), test), [ast.Break()], [])
        return [*first, ast.If(test, [self._rounds(node, [*step, leave])], [])]

    def _each(self, node: tree.Loop, over: tree.Expression) -> Code:
        assert isinstance(node.first, tree.Declare)
        name, expressions = node.first.name, self._expressions
        array = expressions.value(over)
        item = expressions.converted(load(SCRATCH), over.type.element, name.variable.type, over)
        take = self._first_value(name, item)

        def loop(one_round: Code) -> ast.stmt:
            return self._unit.at(ast.For(store(SCRATCH), array, [take, *one_round], []), node)

        if node.is_parallel:
            return self._branch_per_round(node, loop)
        return [loop([self._take_step(node), *self._one_round(node, [])])]

    def _repeat(self, node: tree.Repeat) -> Code:
        leave = ast.If(self._expressions.condition(node.until), [ast.Break()], [])
        return [self._rounds(node, [leave])]

    def _rounds(self, node: tree.Loop | tree.Repeat, between_rounds: Code) -> ast.stmt:
        """Return a loop that takes a step for each round, and goes on until it is left."""
        one_round = self._one_round(node, between_rounds)
        loop: ast.stmt
        if self._unit.environment.can_wait(node.effects):
            loop = ast.While(literal(True), [self._take_step(node), *one_round], [])
        else:  # The steps are renewed only when time passes, so they can drive this loop.
            loop = ast.For(store(SCRATCH), load(STEPS_LEFT), one_round, [self._refuse(node)])
        return self._unit.at(loop, node)

    def _one_round(self, node: tree.Loop | tree.Repeat, between_rounds: Code) -> Code:
        self._loops.append(_Loop(between_rounds, len(self._arrays)))
        code = [*self.body(node.body), *between_rounds]
        self._loops.pop()
        return code

    def _branch_per_round(self, node: tree.Loop, loop_around: Callable[[Code], ast.stmt]) -> Code:
        unit = self._unit
        definition, name = self._branch(node.body, [copy for _, copy in node.copies])
        names = literal(tuple(original.name for original, _ in node.copies))
        originals = [load(original.slot) for original, _ in node.copies]
        add = call("add_branch", load("starts"), load(name), unit.place(node), names, *originals)
        gather = loop_around([self._take_step(node), unit.at(ast.Expr(add), node)])
        if isinstance(node.first, tree.Declare):  # From here on, only the branches' copies matter.
            unit.visible = unit.visible[:-1]
        start = self._fork(node, load("starts"))
        return [definition, assign("starts", ast.List([], ast.Load())), gather, start]

    def _take_step(self, node: tree.Node) -> ast.stmt:
        """Return `for _ in steps_left: break` and `else: refuse_step()`."""
        return ast.For(store(SCRATCH), load(STEPS_LEFT), [ast.Break()], [self._refuse(node)])

    def _refuse(self, node: tree.Node) -> ast.stmt:
        return self._unit.at(ast.Expr(call("refuse_step", load(DEPTH))), node)

    def _parallel(self, node: tree.Parallel) -> Code:
        code: Code = []
        starts: list[ast.expr] = []
        for block in node.branches:
            definition, name = self._branch(block, [])
            code.append(definition)
            place = self._unit.place(block)
            starts.append(ast.Tuple([call(name), place, ast.Constant("")], ast.Load()))
        return [*code, self._fork(node, ast.List(starts, ast.Load()))]

    def _fork(self, node: tree.Parallel | tree.Loop, starts: ast.expr) -> ast.stmt:
        request = call("Race", starts) if node.is_race else starts
        return self._unit.at(ast.Expr(ast.Yield(request)), node)

    def _branch(self, body: tree.Statement, copies: list[Variable]) -> tuple[ast.stmt, str]:
        unit = self._unit
        name = unit.environment.new_slot("branch")
        unit.frames.append(Frame([copy.slot for copy in copies]))
        code = self._scoped(
            lambda: probes.handed(unit, copies) + StatementGenerator(unit).body(body)
        )
        return unit.finish_function(name, code, is_generator=True), name

    # Functions

    def _define(self, definition: tree.Define) -> Code:
        unit, function = self._unit, definition.function
        unit.frames[-1].globals.add(function.slot)
        parameters = [name.variable for _, name in definition.parameters]
        unit.frames.append(Frame([DEPTH, *(each.slot for each in parameters)]))
        too_deep = compare(load(DEPTH), ast.Gt(), limits.CALL_DEPTH)
        code = [
            ast.If(too_deep, [self._refuse(definition.name)], []),
            self._take_step(definition.name),
        ]
        inner = StatementGenerator(unit, function.result)
        code += self._scoped(lambda: probes.handed(unit, parameters) + inner.body(definition.body))
        return [
            unit.finish_function(function.slot, code, function.slot in unit.environment.waiting)
        ]

    def _return(self, node: tree.Return) -> Code:
        value = self._expressions.stored(node.value, self._result) if node.value else None
        if not value or not self._arrays:
            return [*self._release(0), ast.Return(value)]
        return [assign(SCRATCH, value), *self._release(0), ast.Return(load(SCRATCH))]


def _anything() -> ast.pattern:
    """Return the pattern `_`. Unlike other nodes, a pattern must have an end position."""
    return ast.MatchAs(lineno=1, col_offset=0, end_lineno=1, end_col_offset=0)
