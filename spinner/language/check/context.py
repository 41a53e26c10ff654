"""What the checker knows at one point of the program: scopes, effects and errors so far."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from spinner.base.diagnostics import MOST_WARNINGS, WARNING, Diagnostic, SpinnerError
from spinner.base.journal import Journal
from spinner.base.source import Source, Span
from spinner.language import tree
from spinner.language.environment import Environment
from spinner.language.symbols import Effects, Function, Variable
from spinner.language.types import Type
from spinner.runtime.builtins import BUILTINS, Builtin

_MOST_ERRORS = 50


class Context:
    def __init__(self, environment: Environment, journal: Journal, source: Source) -> None:
        self.environment = environment
        self.journal = journal
        self.source = source
        self.effects = Effects()
        self.errors: list[Diagnostic] = []
        self.warnings: list[Diagnostic] = []
        #: The local scopes, innermost last. At top level there are none.
        self.scopes: list[dict[str, Variable]] = []
        #: By name, the latest local variable whose scope has ended.
        self.ended: dict[str, Variable] = {}
        #: For the variable of a `for` loop that a lone `;` ends, that `;`.
        self.cut_off_by: dict[Variable, tree.Statement] = {}
        #: The variables whose values the code so far uses.
        self.read: set[Variable] = set()
        #: The program's top-level statements, and the one that is being checked.
        self.program: list[tree.Statement] = []
        self.statement = tree.Statement()

    def span(self, node: tree.Node) -> Span:
        return Span(self.source, node.start, node.end)

    def bare_span(self, node: tree.Node) -> Span:
        """Return the span of a name, a literal or a call, without any brackets around it."""
        span = self.span(node)
        if isinstance(node, tree.Name | tree.Number | tree.Text | tree.Call):
            while inner := re.fullmatch(r"(?s)\(\s*(.*?)\s*\)", span.text):
                span = Span(self.source, span.start + inner.start(1), span.start + inner.end(1))
        return span

    def report(
        self, code: str, message: str, node: tree.Node, hint: str = "", needs: str = ""
    ) -> None:
        self.errors.append(Diagnostic(code, message, self.span(node), hint, needs=needs))
        if len(self.errors) == _MOST_ERRORS:
            notes = (f"(checking stops after {_MOST_ERRORS} errors)",)
            raise SpinnerError(*self.errors[:-1], self.errors[-1]._replace(notes=notes))

    def warn(self, message: str, node: tree.Node, hint: str) -> None:
        span = self.span(node)
        if len(self.warnings) < MOST_WARNINGS and all(old.span != span for old in self.warnings):
            self.warnings.append(Diagnostic(WARNING, message, span, hint))

    @contextmanager
    def scope(self) -> Iterator[None]:
        self.scopes.append({})
        yield
        self.ended |= self.scopes.pop()

    @contextmanager
    def collecting(self, effects: Effects) -> Iterator[None]:
        outer, self.effects = self.effects, effects
        yield
        self.effects = outer

    @contextmanager
    def collecting_part(self) -> Iterator[Effects]:
        """Collect the effects of a part of the code, and add them to those of the whole."""
        effects = Effects()
        with self.collecting(effects):
            yield effects
        self.effects.include(effects)

    def find(self, name: str) -> Variable | None:
        for scope in reversed(self.scopes):
            if name in scope:
                return scope[name]
        return self.environment.variables.get(name)

    def callee(self, name: str) -> Function | Builtin | None:
        return self.environment.functions.get(name) or BUILTINS.get(name)

    def is_declared(self, name: str) -> bool:
        return bool(self.find(name)) or name in self.environment.functions

    def visible_names(self) -> list[str]:
        return [name for scope in (*self.scopes, self.environment.variables) for name in scope]

    def declare(self, name: tree.Name, type: Type) -> Variable:
        """Declare a variable. An earlier cell's global of the same name and type is replaced."""
        is_global = not self.scopes
        table = self.environment.variables if is_global else self.scopes[-1]
        old = table.get(name.name)
        is_new_in_cell = is_global and self.journal.remember(table, name.name)
        if old and not is_new_in_cell:
            hint = f"It was declared at {old.span.where}. To change it, leave out the type."
            self.report("E204", f"the variable `{name.name}` already exists", name, hint)
        slot = old.slot if old and old.type == type else self.environment.new_slot(name.name)
        name.variable = table[name.name] = Variable(type, slot, self.span(name), is_global)
        if is_global:
            self.effects.written_globals.add(slot)
        return name.variable
