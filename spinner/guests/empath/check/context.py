"""What the checker knows at one point of the program: the names in scope, and the errors so far."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from spinner.base.diagnostics import Diagnostic, SpinnerError, did_you_mean
from spinner.base.source import Span, shorten
from spinner.guests.empath import tree
from spinner.guests.empath.values import FLOAT, INT, UNKNOWN, EmpathType, type_of

Named = TypeVar("Named", tree.Variable, tree.Function, tree.State)

_MOST_ERRORS = 50
_NOUNS = {tree.Variable: "variable", tree.Function: "function", tree.State: "state"}


class SceneFunction(NamedTuple):
    """The result and effects of a call into the scene, rather than into the program."""

    result: EmpathType
    has_effects: bool


#: Checks a call whose arguments have their types. Raises what is wrong with it.
SceneChecker = Callable[[tree.Call], SceneFunction]


class LexicalScope:
    """The names of one body or one function."""

    def __init__(self, body: tree.Body | None) -> None:
        self.meanings: dict[str, tree.Variable | tree.Function | tree.State] = {}
        self.places: dict[str, Span] = {}
        #: All the functions of the body, also those that the checker has yet to reach.
        self.function_names = {each.name.text: each.name for each in body.functions} if body else {}


class EmpathContext:
    def __init__(self, scene: SceneChecker | None) -> None:
        self.scene = scene
        #: Innermost last.
        self.scopes: list[LexicalScope] = []
        #: The function that is being checked.
        self.function: tree.Function | None = None
        self._errors: dict[Diagnostic, None] = {}

    def report(self, code: str, message: str, span: Span, hint: str = "") -> None:
        self.add(Diagnostic(code, message, span, hint))

    def add(self, diagnostic: Diagnostic) -> None:
        self._errors[diagnostic] = None
        if len(self._errors) == _MOST_ERRORS:
            *others, last = self._in_source_order()
            notes = (f"(checking stops after {_MOST_ERRORS} errors)",)
            raise SpinnerError(*others, last._replace(notes=notes))

    def raise_errors(self) -> None:
        if self._errors:
            raise SpinnerError(*self._in_source_order())

    def _in_source_order(self) -> list[Diagnostic]:
        return sorted(self._errors, key=lambda each: each.span.start if each.span else 0)

    # Names

    @contextmanager
    def scope(self, body: tree.Body | None = None) -> Iterator[None]:
        self.scopes.append(LexicalScope(body))
        yield
        self.scopes.pop()

    def declare(self, name: tree.Word, meaning: Named) -> None:
        scope = self.scopes[-1]
        if name.text not in scope.meanings:
            scope.meanings[name.text], scope.places[name.text] = meaning, name.span
            return
        noun = _NOUNS[type(scope.meanings[name.text])]
        code = "E305" if isinstance(meaning, tree.Function) else "E204"
        hint = f"It was declared at {scope.places[name.text].where}."
        self.report(code, f"there is already a {noun} `{name.text}`", name.span, hint)

    def find(self, name: str, kind: type[Named]) -> Named | None:
        """Return the innermost meaning of this name that is of this kind, or None."""
        for scope in reversed(self.scopes):
            if isinstance(meaning := scope.meanings.get(name), kind):
                return meaning
        return None

    def hint_for(self, word: tree.Word, kind: type[Named]) -> str:
        """Return what the user may have meant by a name that was not found, or ""."""
        name = word.text
        meanings = {key: value for scope in self.scopes for key, value in scope.meanings.items()}
        if name in meanings:
            return f"`{name}` is a {_NOUNS[type(meanings[name])]}."
        known = [key for key in meanings if isinstance(meanings[key], kind)]
        return did_you_mean(name, known, word.span.start)

    # Types

    def declare_variable(self, variable: tree.Variable, slot: int) -> None:
        variable.type, variable.slot = self.type_for(variable.written_type), slot
        self.declare(variable.name, variable)
        if initial := variable.initial:
            initial.type = type_of(initial.value)
            self.expect(initial, variable.type, "E103", f"`{variable.name.text}` holds")

    def type_for(self, written: tree.WrittenType) -> EmpathType:
        if not written.bounds:
            return EmpathType(written.name)
        for bound in written.bounds:
            bound.type = type_of(bound.value)
            self.expect(bound, INT, "E103", "a range's bound must be")
        first, last = written.bounds
        if first.type != INT or last.type != INT:
            return UNKNOWN
        low, high = int(first.value), int(last.value)
        if low > high:
            span = first.span._replace(end=last.span.end)
            self.report("E503", "this range is empty", span, f"Write `[{high}:{low}]`.")
        return EmpathType("int", (low, high))

    def expect(self, found: tree.Expression, wanted: EmpathType, code: str, subject: str) -> None:
        """Report an expression of another type. `subject` reads like "`age` holds"."""
        if found.type.name != wanted.name and UNKNOWN not in (found.type, wanted):
            message = f"{subject} {wanted.description}, but this is {found.type.description}"
            self.report(code, message, found.span, conversion_hint(found, wanted))


def conversion_hint(found: tree.Expression, wanted: EmpathType) -> str:
    if {found.type.name, wanted.name} != {"int", "float"}:
        return ""
    hint = "Empath never turns an int into a float, or back."
    if isinstance(found, tree.Constant) and float(found.value).is_integer():
        whole = shorten(str(int(found.value)), 30)
        hint += f" Write `{whole}.0`." if wanted == FLOAT else f" Write `{whole}`."
    return hint
