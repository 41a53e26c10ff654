"""Checks a whole program or cell: its top level, its functions and its imports."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from spinner import limits
from spinner.diagnostics import SpinnerError
from spinner.files import read_source, user_path
from spinner.journal import Journal
from spinner.language import tree
from spinner.language.check_statements import StatementChecker, can_complete
from spinner.language.context import Context
from spinner.language.parser import parse
from spinner.language.symbols import Effects, Environment, Function
from spinner.language.types import UNKNOWN, VOID, Type
from spinner.runtime.builtins import BUILTINS, Effect
from spinner.source import Source, Span


class Checked(NamedTuple):
    """A checked program, with its imports in place."""

    statements: list[tuple[Source, tree.Statement]]
    effects: Effects
    #: Earlier cells' functions that must be generated again, because they can wait now.
    outdated: list[Function]
    files: list[Path]


def check(
    source: Source, statements: list[tree.Statement], environment: Environment, journal: Journal
) -> Checked:
    """Check statements and enter their global names. Raise all independent errors together."""
    with limits.room_to_nest():
        return _Checker(Context(environment, journal, source)).check(statements)


class _Checker:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._environment = context.environment
        self._folder = context.source.folder
        #: The earlier definitions of the functions that this program replaces, by slot.
        self._replaced: dict[str, Function] = {}
        self._defined: list[Function] = []
        self._files: list[Path] = []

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
        return Checked(
            flattened, self._environment.with_callees(context.effects), outdated, self._files
        )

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
            self._files.append(identity)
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
        definition.function = function = Function(result, slot, context.span(name), definition)
        if name.name in BUILTINS and not BUILTINS[name.name].is_library:
            context.report("E306", f"`{name.name}` is built in", name, "Choose another name.")
        else:
            self._enter(function)
        with context.scope(), context.collecting(function.effects):
            self._declare_parameters(definition)
            StatementChecker(context, function).sequence(definition.body.statements)
        if result not in (VOID, UNKNOWN) and can_complete(definition.body):
            message = f"`{name.name}` can reach its end without giving a value"
            context.report("E310", message, name, "End every way through it with `return …;`.")

    def _enter(self, function: Function) -> None:
        """Give a function its name. An earlier cell's with the same signature is replaced."""
        context, environment = self._context, self._environment
        old = environment.functions.get(function.name)
        if not context.journal.remember(environment.functions, function.name) and old:
            message = f"the function `{function.name}` already exists"
            hint = f"It was defined at {old.span.where}."
            context.report("E305", message, function.definition.name, hint)
        elif old and (old.result, old.parameter_types) == (
            function.result,
            function.parameter_types,
        ):
            function.slot = old.slot
            # The old body still runs until this definition is reached.
            function.effects.include(old.effects)
            self._replaced[old.slot] = old
        environment.functions[function.name] = function
        context.journal.set(environment.definitions, function.slot, function)
        self._defined.append(function)

    def _declare_parameters(self, definition: tree.Define) -> None:
        for type, name in definition.parameters:
            if name.name in self._context.scopes[-1]:
                self._context.report("E309", f"there are two parameters `{name.name}`", name)
            elif type.base == "void":
                self._context.report("E309", "a parameter cannot be `void`", name)
                self._context.declare(name, UNKNOWN)
            else:
                self._context.declare(name, type)

    def _mark_waiting(self) -> list[Function]:
        """Find the functions that can wait. Return the earlier ones that could not until now."""
        environment = self._environment
        new = {function.slot for function in self._defined} - self._replaced.keys()
        outdated: list[Function] = []
        suspects = self._defined
        while suspects:
            known = len(outdated)
            for function in suspects:
                slot = function.slot
                if slot not in environment.waiting and environment.can_wait(function.effects):
                    self._context.journal.set(environment.waiting, slot, True)
                    if slot not in new:
                        outdated.append(self._replaced.get(slot, function))
            suspects = list(environment.definitions.values()) if len(outdated) > known else []
        return outdated
