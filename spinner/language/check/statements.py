"""Checks statements: declarations, assignments, and where control can flow."""

from collections.abc import Sequence

from spinner.base import limits
from spinner.base.diagnostics import error
from spinner.language import tree
from spinner.language.check import doubts, hints
from spinner.language.check.context import Context
from spinner.language.check.expressions import ExpressionChecker
from spinner.language.symbols import Function
from spinner.language.types import DOUBLE, TEXT, UNKNOWN, VOID, Type
from spinner.language.wording import about_magic, is_notebook_word
from spinner.runtime.builtins import Effect


class StatementChecker:
    """Checks the top level, or the body of `function`."""

    def __init__(self, context: Context, function: Function | None = None) -> None:
        self._context = context
        self._report = context.report
        self._expressions = ExpressionChecker(context)
        self._function = function
        self._depth = 1 if function else 0
        #: The loops and branches around the current statement, innermost last.
        self._enclosing: list[str] = []

    def check(self, statement: tree.Statement) -> None:
        match statement:
            case tree.Evaluate():
                self._evaluate(statement)
            case tree.Declare():
                self._declare(statement)
            case tree.Assign():
                self._assign(statement)
            case tree.Fill():
                self._fill(statement)
            case tree.Block():
                self._body(statement)
            case tree.Parallel():
                for branch in statement.branches:
                    self._branch(branch)
            case tree.If():
                self._if(statement)
            case tree.Repeat():
                self._repeat(statement)
            case tree.Loop():
                self._loop(statement)
            case tree.Jump():
                self._jump(statement)
            case tree.Return():
                self._return(statement)
            case tree.Define():
                message = "a function can be defined only at top level"
                self._report("E309", message, statement.name, "Is a `}` missing above?")

    def sequence(self, statements: list[tree.Statement]) -> None:
        doubts.about_neighbours(self._context, statements)
        has_left = has_reported = False
        hiding = doubts.hiding_declarations(self._context, statements)
        for statement in statements:
            if has_left and not has_reported and not tree.is_lone_semicolon(statement):
                self._report("E303", "this statement can never be reached", statement)
                has_reported = True
            errors = len(self._context.errors)
            self.check(statement)
            # A misplaced jump has been reported, and says nothing about what follows it.
            if errors == len(self._context.errors) and _always_jumps(statement):
                has_left = True
        doubts.about_hiding(self._context, hiding)

    def _body(self, body: tree.Statement) -> None:
        if tree.is_lone_semicolon(body):
            return
        self._depth += 1
        self._within(self._depth, limits.NESTING, "nested blocks", body)
        with self._context.scope():
            self.sequence(body.statements if isinstance(body, tree.Block) else [body])
        self._depth -= 1

    def _within(self, count: int, limit: int, what: str, node: tree.Node) -> None:
        if count > limit:
            raise error(
                "E506", f"this passes the limit of {limit} {what}", self._context.span(node)
            )

    def _evaluate(self, statement: tree.Evaluate) -> None:
        name = statement.expression.name if type(statement.expression) is tree.Name else ""
        if is_notebook_word(name) and not self._context.is_declared(name):
            message = f"there is no variable `{name}`"
            self._report("E201", message, statement, about_magic(name), f"variable {name}")
            return
        if isinstance(statement.expression, tree.Increment):
            self._expressions.only_written = statement.expression.target.root
        self._expressions.discarded = None if statement.is_shown else statement.expression
        self._expressions.check(statement.expression)
        if statement.is_shown and (self._depth or statement.expression.type == VOID):
            statement.is_shown = False
            if not isinstance(statement.expression, tree.Call):
                self._report(
                    "E100", "this value is not used", statement, "Show it with `print(…);`."
                )

    # Variables

    def _declare(self, statement: tree.Declare) -> None:
        name = statement.name
        type = Type(statement.base, len(statement.sizes))
        self._within(type.dimensions, limits.NESTING, "nested brackets", name)
        is_listed = isinstance(statement.value, tree.Values)
        for size in statement.sizes:
            if size:
                self._expressions.number(size, "E404", "a size must be a number")
            elif not is_listed:
                hint = hints.array_size(self._context, statement)
                self._report("E404", "an array needs a size", name, hint)
        if statement.base == "void":
            hint = "Use `double`, `boolean` or `text`."
            self._report("E402", "a variable cannot be `void`", statement, hint)
            type = UNKNOWN
        if hint := hints.list_of_text(self._context, statement):
            self._report(
                "E103", f"this is a list of text, but `{name.name}` holds none", name, hint
            )
        elif statement.value and type.dimensions:
            self._values(type, statement.value, statement.sizes)
        elif statement.value:
            self._value(statement.value, type, hints.declared_otherwise(self._context, statement))
        self._context.declare(name, type)

    def _assign(self, statement: tree.Assign) -> None:
        self._expressions.only_written = statement.target.root
        type = self._expressions.target(statement.target, self._apparent_type(statement.value))
        if type.dimensions:
            hint = hints.whole_array(self._context, statement)
            self._report("E103", "an array cannot be assigned whole", statement, hint)
            self._expressions.check(statement.value)
        else:
            self._value(statement.value, type)

    def _apparent_type(self, value: tree.Expression) -> Type:
        """Guess the type of a value that is not checked yet."""
        if isinstance(value, tree.Values):
            element = self._apparent_type(value.items[0]) if value.items else DOUBLE
            return Type(element.base, element.dimensions + 1)
        return TEXT if self._expressions.is_plainly_text(value) else DOUBLE

    def _value(self, value: tree.Expression, type: Type, hint: str = "") -> None:
        wanted = (
            "this variable holds text" if type == TEXT else "a variable holds one number or boolean"
        )
        self._expressions.value(value, "E103", wanted, type, hint)

    def _fill(self, statement: tree.Fill) -> None:
        self._expressions.only_written = statement.target
        type = self._expressions.target(statement.target, self._apparent_type(statement.value))
        if type.dimensions:
            self._values(type, statement.value)
        elif type != UNKNOWN:
            self._report("E403", f"this is {type.description}, not an array", statement.target)

    def _values(
        self, array: Type, value: tree.Expression, sizes: Sequence[tree.Expression | None] = ()
    ) -> None:
        if not isinstance(value, tree.Values):
            self._expressions.check(value)
            self._report("E103", "an array is filled from a list, such as `{1, 2}`", value)
        elif any(
            not size and not count for size, count in zip(sizes, [*value.shape, 0], strict=False)
        ):
            self._expressions.sized(value, array)
        else:
            self._expressions.listed(value, array)

    # Control flow

    def _if(self, statement: tree.If) -> None:
        for condition, body in statement.arms:
            self._expressions.condition(condition)
            self._body(body)
        if statement.otherwise:
            self._body(statement.otherwise)
        doubts.about_if(self._context, statement)

    def _repeat(self, loop: tree.Repeat) -> None:
        with self._context.collecting_part() as effects:
            self._loop_body(loop.body)
            self._expressions.condition(loop.until)
        loop.effects = effects

    def _loop(self, loop: tree.Loop) -> None:
        with self._context.scope():
            if loop.over:
                self._gone_through(loop.over, loop.first)
            if loop.first:
                self.check(loop.first)
            with self._context.collecting_part() as effects:
                self._round(loop)
            loop.effects = effects
            if tree.is_lone_semicolon(loop.body):
                counters = self._context.scopes[-1].values()
                self._context.cut_off_by |= dict.fromkeys(counters, loop.body)

    def _gone_through(self, over: tree.Expression, each: tree.Statement | None) -> None:
        assert isinstance(each, tree.Declare)
        if each.base == "void":  # The declaration reports that.
            return
        if isinstance(over, tree.Values):
            self._expressions.sized(over, Type(each.base, 1))
        elif (type := self._expressions.check(over, Type(each.base, 1))).dimensions == 1:
            if not Type(each.base).takes(type.element):
                hint = hints.retyped(self._context, each, type.base)
                message = f"`{each.name.name}` cannot hold the elements of {type.description}"
                self._report("E103", message, each, hint)
        elif type != UNKNOWN:
            message = (
                f"`in` needs a list or an array of one dimension, but this is {type.description}"
            )
            self._report("E403", message, over, hints.not_a_row(self._context, over, each))

    def _round(self, loop: tree.Loop) -> None:
        if loop.condition and _only_polls(loop):
            loop.watched = self._expressions.watched(loop.condition)
        elif loop.condition:
            self._expressions.condition(loop.condition)
        if loop.step:
            self.check(loop.step)
        if loop.is_parallel:
            self._replicated_branch(loop)
        else:
            self._loop_body(loop.body)

    def _loop_body(self, body: tree.Statement) -> None:
        self._enclosing.append("loop")
        count = self._enclosing.count("loop")
        self._within(count, limits.NESTED_LOOPS, "nested loops in one function", body)
        self._body(body)
        self._enclosing.pop()

    def _replicated_branch(self, loop: tree.Loop) -> None:
        names = {name.name: name for name in map(_counter, (loop.first, loop.step)) if name}
        with self._context.scope():
            for name in names.values():
                original = self._context.find(name.name)
                if original and not original.type.dimensions:
                    again = tree.Name(name.name)
                    again.start, again.end = name.start, name.end
                    loop.copies.append((original, self._context.declare(again, original.type)))
            self._branch(loop.body)

    def _branch(self, body: tree.Statement) -> None:
        self._context.effects.flags |= Effect.WAITS
        self._enclosing.append("branch")
        self._body(body)
        self._enclosing.pop()

    def _jump(self, jump: tree.Jump) -> None:
        if not self._enclosing:
            self._report("E311", f"`{jump.word}` works only inside a loop", jump)
        elif self._enclosing[-1] == "branch":
            self._leaves_branch(jump.word, jump)

    def _leaves_branch(self, word: str, node: tree.Node) -> None:
        hint = "Set a variable here, and test it after the branches have ended."
        self._report("E311", f"`{word}` cannot leave a `||` branch", node, hint)

    def _return(self, statement: tree.Return) -> None:
        function, value = self._function, statement.value
        if not function:
            self._report("E311", "`return` works only inside a function", statement)
        elif "branch" in self._enclosing:
            self._leaves_branch("return", statement)
        elif function.result == UNKNOWN:
            return
        elif function.result == VOID:
            if value:
                hint = "To give a value, start its definition with `double`, `boolean` or `text`."
                self._report("E304", f"`{function.name}` is `void`: it gives no value", value, hint)
        elif value:
            wanted = f"`{function.name}` gives {function.result.description}"
            self._expressions.value(value, "E304", wanted, function.result)
        else:
            message = f"`{function.name}` must give {function.result.description}"
            self._report("E304", message, statement, "Write the value after `return`.")


def _counter(part: tree.Statement | None) -> tree.Name | None:
    """Return the variable that a part of a `for` header sets."""
    match part:
        case (
            tree.Declare(name=name)
            | tree.Assign(target=tree.Name() as name)
            | tree.Evaluate(expression=tree.Increment(target=tree.Name() as name))
        ):
            return name
    return None


def _only_polls(loop: tree.Loop) -> bool:
    match loop.body:
        case (
            tree.Evaluate(expression=call) | tree.Block(statements=[tree.Evaluate(expression=call)])
        ):
            match call:
                case tree.Call(name=tree.Name(name="wait"), arguments=[tree.Number(value=1)]):
                    return not loop.step and not loop.is_parallel
    return False


def _always_jumps(statement: tree.Statement) -> bool:
    match statement:
        case tree.Block():
            return any(map(_always_jumps, statement.statements))
        case tree.If(otherwise=tree.Statement() as otherwise):
            return all(map(_always_jumps, [otherwise, *(body for _, body in statement.arms)]))
    return isinstance(statement, tree.Jump | tree.Return)


def can_complete(statement: tree.Statement) -> bool:
    """Say whether control can arrive at the end of a statement."""
    match statement:
        case tree.Block():
            return all(map(can_complete, statement.statements))
        case tree.If(otherwise=tree.Statement() as otherwise):
            return any(map(can_complete, [otherwise, *(body for _, body in statement.arms)]))
        case tree.Loop(condition=None | tree.Constant(word="true"), over=None):
            return _has_jump(statement.body, "break")
        case tree.Loop(condition=tree.Number(value=value)) if value >= 1:
            return _has_jump(statement.body, "break")
        case tree.Repeat(body=body, until=until):
            is_endless = isinstance(until, tree.Constant) and until.word == "false"
            is_tested = can_complete(body) or _has_jump(body, "continue")
            return _has_jump(body, "break") or (is_tested and not is_endless)
    return not isinstance(statement, tree.Jump | tree.Return)


def _has_jump(body: tree.Statement | None, word: str) -> bool:
    """Say whether a loop's body holds a `break` or `continue` for that very loop."""
    match body:
        case tree.Block():
            return any(_has_jump(statement, word) for statement in body.statements)
        case tree.If():
            return any(_has_jump(arm, word) for arm in [body.otherwise, *(b for _, b in body.arms)])
    return isinstance(body, tree.Jump) and body.word == word
