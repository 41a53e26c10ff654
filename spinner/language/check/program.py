"""Checks a whole program or cell: its top level, its functions and its imports."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from spinner.base import limits
from spinner.base.diagnostics import Diagnostic, SpinnerError
from spinner.base.disk.files import read_source
from spinner.base.disk.paths import real_path, user_path
from spinner.base.journal import Journal
from spinner.base.source import Source, Span
from spinner.language import tree
from spinner.language.check import doubts, hints, waiting
from spinner.language.check.context import Context
from spinner.language.check.statements import StatementChecker, can_complete
from spinner.language.environment import Environment
from spinner.language.parse.parser import parse
from spinner.language.symbols import Effects, Function
from spinner.language.types import UNKNOWN, VOID, Type
from spinner.runtime.builtins import BUILTINS, Effect


class Checked(NamedTuple):
    """A checked program, with its imports in place."""

    statements: list[tuple[Source, tree.Statement]]
    effects: Effects
    #: Earlier cells' functions that must be generated again, because a replacement has changed
    #: whether they, or the functions that they call, can wait.
    outdated: list[tree.Define]
    warnings: tuple[Diagnostic, ...] = ()


def check(
    source: Source,
    statements: list[tree.Statement],
    environment: Environment,
    journal: Journal,
    before_looking: Callable[[Path], None],
) -> Checked:
    """Check statements and enter their global names. Raise all independent errors together."""
    with limits.room_to_nest():
        return _Checker(Context(environment, journal, source), before_looking).check(statements)


class _Checker:
    def __init__(self, context: Context, before_looking: Callable[[Path], None]) -> None:
        self._context = context
        self._environment = context.environment
        self._folder = context.source.folder
        self._replaces_any = False
        #: Earlier cells' functions that this program may call before it replaces them.
        self._used_before_replacement: list[tree.Define] = []
        self._defined: list[tree.Define] = []
        self._before_looking = before_looking

    def check(self, statements: list[tree.Statement]) -> Checked:
        context = self._context
        context.program = statements
        flattened = []
        top_level = StatementChecker(context)
        for source, statement in self._with_imports(context.source, statements):
            context.source, context.statement = source, statement
            if isinstance(statement, tree.Define):
                self._define(statement)
            else:
                top_level.check(statement)
            flattened.append((source, statement))
        if context.errors:
            raise SpinnerError(*context.errors)
        outdated = self._mark_waiting()
        effects = self._environment.with_callees(context.effects)
        return Checked(flattened, effects, outdated, tuple(context.warnings))

    # Imports

    def _with_imports(
        self, source: Source, statements: list[tree.Statement]
    ) -> Iterator[tuple[Source, tree.Statement]]:
        doubts.about_neighbours(self._context, statements)
        open_files = [(source, iter(statements))]
        while open_files:
            source, remaining = open_files[-1]
            match next(remaining, None):
                case None:
                    open_files.pop()
                case tree.Evaluate(expression=tree.Call(name=tree.Name(name="import")) as call):
                    self._context.source = source
                    if imported := self._import(call):
                        self._context.source, inner = imported
                        doubts.about_neighbours(self._context, inner)
                        open_files.append((self._context.source, iter(inner)))
                case statement:
                    yield source, statement

    def _import(self, call: tree.Call) -> tuple[Source, list[tree.Statement]] | None:
        context = self._context
        context.effects.flags |= Effect.CHANGES
        if len(call.arguments) != 1 or not isinstance(call.arguments[0], tree.Text):
            code = "E308" if len(call.arguments) == 1 else "E307"
            hint = hints.in_quotes(context, call.arguments[0]) if code == "E308" else ""
            context.report(code, '`import` takes one file name: `import("file");`', call, hint)
            return None
        try:
            name = call.arguments[0].value
            candidates = [user_path(name, each) for each in (context.source.folder, self._folder)]
            path = next(filter(self._exists, candidates), candidates[0])
            identity = real_path(path)
            if identity in self._environment.imported:
                return None
            context.journal.set(self._environment.imported, identity, True)
            source = read_source(path)
            return source, parse(Span(source, 0, len(source.text)))
        except SpinnerError as failure:
            # Without the file's names, further errors would only be echoes of this one.
            placed = failure.placed_at(context.span(call.arguments[0]))
            raise SpinnerError(*context.errors, *placed.diagnostics) from None

    def _exists(self, path: Path) -> bool:
        self._before_looking(path)
        return os.path.exists(path)  # noqa: PTH110 - unlike Path.exists, this never raises

    # Functions

    def _define(self, definition: tree.Define) -> None:
        context, name = self._context, definition.name
        context.effects.flags |= Effect.CHANGES
        if not definition.result:
            hint = hints.result_type(context, definition)
            context.report("E302", "this function has no return type", name, hint)
        result = Type(definition.result) if definition.result else UNKNOWN
        slot = self._environment.new_slot(name.name)
        parameters = [(each.type, each.name.name) for each in definition.parameters]
        function = Function(name.name, result, parameters, slot, context.span(name))
        definition.function = function
        if name.name in BUILTINS and not BUILTINS[name.name].is_library:
            context.report("E306", f"`{name.name}` is built in", name, "Choose another name.")
        else:
            self._enter(definition)
        with context.scope(), context.collecting(function.effects):
            self._declare_parameters(definition)
            StatementChecker(context, function).sequence(definition.body.statements)
        if result not in (VOID, UNKNOWN) and can_complete(definition.body):
            message = f"`{name.name}` can reach its end without giving a value"
            context.report("E310", message, name, hints.missing_return(context, definition))

    def _enter(self, definition: tree.Define) -> None:
        """Give a function its name. An earlier cell's with the same signature is replaced."""
        context, environment, function = self._context, self._environment, definition.function
        old = environment.functions.get(function.name)
        if not context.journal.remember(environment.functions, function.name) and old:
            message = f"the function `{function.name}` already exists"
            hint = f"It was defined at {old.span.where}."
            context.report("E305", message, definition.name, hint)
        elif old and old.is_called_like(function):
            self._replace(old, function)
        environment.functions[function.name] = function
        context.journal.set(environment.definitions, function.slot, definition)
        self._defined.append(definition)

    def _replace(self, old: Function, new: Function) -> None:
        new.slot = old.slot
        self._replaces_any = True
        if old.slot in self._environment.with_callees(self._context.effects).calls:
            # Both bodies run, and their callers cannot tell them apart.
            new.effects.include(old.effects)
            self._used_before_replacement.append(self._environment.definitions[old.slot])

    def _declare_parameters(self, definition: tree.Define) -> None:
        for type, name in definition.parameters:
            if name.name in self._context.scopes[-1]:
                self._context.report("E309", f"there are two parameters `{name.name}`", name)
            elif type.base == "void":
                self._context.report("E309", "a parameter cannot be `void`", name)
                self._context.declare(name, UNKNOWN)
            else:
                self._context.declare(name, type).is_parameter = True

    def _mark_waiting(self) -> list[tree.Define]:
        """Find the functions that can wait. Return the earlier ones whose code no longer fits."""
        environment, journal = self._environment, self._context.journal
        if not self._replaces_any:
            waiting.mark_new_functions(self._defined, environment, journal)
            return []
        changed = waiting.mark_all_functions(environment, journal)
        defined_here = set(self._defined)
        earlier = [each for each in environment.definitions.values() if each not in defined_here]
        return [
            each
            for each in earlier + self._used_before_replacement
            if each.function.slot in changed or each.function.effects.calls & changed
        ]
