"""Checks a whole program or cell: its top level, its functions and its imports."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError
from spinner.base.files import read_source, user_path
from spinner.base.journal import Journal
from spinner.base.source import Source, Span
from spinner.language import tree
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
    #: Earlier cells' functions that must be generated again, because they can wait now.
    outdated: list[tree.Define]


def check(
    source: Source,
    statements: list[tree.Statement],
    environment: Environment,
    journal: Journal,
    on_import: Callable[[Path], None],
) -> Checked:
    """Check statements and enter their global names. Raise all independent errors together."""
    with limits.room_to_nest():
        return _Checker(Context(environment, journal, source), on_import).check(statements)


class _Checker:
    def __init__(self, context: Context, on_import: Callable[[Path], None]) -> None:
        self._context = context
        self._environment = context.environment
        self._folder = context.source.folder
        #: The earlier definitions of the functions that this program replaces, by slot.
        self._replaced: dict[str, tree.Define] = {}
        self._defined: list[tree.Define] = []
        self._on_import = on_import

    def check(self, statements: list[tree.Statement]) -> Checked:
        context = self._context
        flattened = []
        top_level = StatementChecker(context)
        for source, statement in self._with_imports(context.source, statements):
            context.source = source
            if isinstance(statement, tree.Define):
                self._define(statement)
            else:
                top_level.check(statement)
            flattened.append((source, statement))
        if context.errors:
            raise SpinnerError(*context.errors)
        outdated = self._mark_waiting()
        return Checked(flattened, self._environment.with_callees(context.effects), outdated)

    # Imports

    def _with_imports(
        self, source: Source, statements: list[tree.Statement]
    ) -> Iterator[tuple[Source, tree.Statement]]:
        open_files = [(source, iter(statements))]
        while open_files:
            source, remaining = open_files[-1]
            match next(remaining, None):
                case None:
                    open_files.pop()
                case tree.Evaluate(expression=tree.Call(name=tree.Name(name="import")) as call):
                    self._context.source = source
                    if imported := self._import(call):
                        open_files.append((imported[0], iter(imported[1])))
                case statement:
                    yield source, statement

    def _import(self, call: tree.Call) -> tuple[Source, list[tree.Statement]] | None:
        context = self._context
        context.effects.flags |= Effect.CHANGES
        if len(call.arguments) != 1 or not isinstance(call.arguments[0], tree.Text):
            code = "E308" if len(call.arguments) == 1 else "E307"
            context.report(code, '`import` takes one file name: `import("file");`', call)
            return None
        try:
            name = user_path(call.arguments[0].value)
            candidates = [context.source.folder / name, self._folder / name]
            path = next(filter(os.path.exists, candidates), candidates[0])
            identity = Path(os.path.realpath(path))
            if identity in self._environment.imported:
                return None
            context.journal.set(self._environment.imported, identity, True)
            self._on_import(identity)
            source = read_source(path)
            return source, parse(Span(source, 0, len(source.text)))
        except SpinnerError as failure:
            # Without the file's names, further errors would only be echoes of this one.
            placed = failure.placed_at(context.span(call.arguments[0]))
            raise SpinnerError(*context.errors, *placed.diagnostics) from None

    # Functions

    def _define(self, definition: tree.Define) -> None:
        context, name = self._context, definition.name
        context.effects.flags |= Effect.CHANGES
        if not definition.result:
            hint = f"Write `void func {name.name}`, or `double` or `boolean` if it gives a value."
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
            context.report("E310", message, name, "End every way through it with `return …;`.")

    def _enter(self, definition: tree.Define) -> None:
        """Give a function its name. An earlier cell's with the same signature is replaced."""
        context, environment, function = self._context, self._environment, definition.function
        old = environment.functions.get(function.name)
        if not context.journal.remember(environment.functions, function.name) and old:
            message = f"the function `{function.name}` already exists"
            hint = f"It was defined at {old.span.where}."
            context.report("E305", message, definition.name, hint)
        elif old and (old.result, old.parameter_types) == (
            function.result,
            function.parameter_types,
        ):
            function.slot = old.slot
            # The old body still runs until this definition is reached.
            function.effects.include(old.effects)
            self._replaced[old.slot] = environment.definitions[old.slot]
        environment.functions[function.name] = function
        context.journal.set(environment.definitions, function.slot, definition)
        self._defined.append(definition)

    def _declare_parameters(self, definition: tree.Define) -> None:
        for type, name in definition.parameters:
            if name.name in self._context.scopes[-1]:
                self._context.report("E309", f"there are two parameters `{name.name}`", name)
            elif type.base == "void":
                self._context.report("E309", "a parameter cannot be `void`", name)
                self._context.declare(name, UNKNOWN)
            else:
                self._context.declare(name, type)

    def _mark_waiting(self) -> list[tree.Define]:
        """Find the functions that can wait. Return the earlier ones that could not until now."""
        # Only a replacement can make an earlier function wait.
        suspects = self._environment.definitions.values() if self._replaced else self._defined
        defined_here = set(self._defined)
        outdated = []
        for definition in self._spread_waiting(list(suspects)):
            slot = definition.function.slot
            if slot in self._replaced:
                outdated.append(self._replaced[slot])
            elif definition not in defined_here:
                outdated.append(definition)
        return outdated

    def _spread_waiting(self, suspects: list[tree.Define]) -> list[tree.Define]:
        """Mark each suspect that waits or calls one that does, and return the newly marked."""
        environment = self._environment
        marked = []
        is_spreading = True
        while is_spreading:
            is_spreading = False
            for definition in suspects:
                function = definition.function
                if function.slot in environment.waiting:
                    continue
                if environment.can_wait(function.effects):
                    self._context.journal.set(environment.waiting, function.slot, True)
                    marked.append(definition)
                    is_spreading = True
        return marked
