"""Checks names, types and sizes, and finds the variable that each name means."""

from typing import NamedTuple

from spinner.base.diagnostics import WARNING, Diagnostic, SpinnerError, count_of, error
from spinner.base.source import Span, shorten
from spinner.guests.twente.language import tree
from spinner.guests.twente.language.precedence import Surprise
from spinner.guests.twente.language.variables import BOOL, INT, Scopes, StoredVariable, TwenteType
from spinner.guests.twente.sprockell.instructions import SHARED_WORDS

_MOST_ERRORS = 20
_MOST_WORKERS = SHARED_WORDS - 1
#: What each operator takes and gives. `==` and `!=` take any one type.
_SIGNATURES = {
    **dict.fromkeys(("+", "-", "*"), (INT, INT)),
    **dict.fromkeys(("<", ">"), (INT, BOOL)),
    **dict.fromkeys(("&&", "||"), (BOOL, BOOL)),
}


class CheckedProgram(NamedTuple):
    program: tree.Program
    variables: dict[tree.Name, StoredVariable]
    warnings: list[Diagnostic]


def check(program: tree.Program) -> CheckedProgram:
    """Raise all the independent errors at once, if there are any."""
    if program.workers > _MOST_WORKERS:
        message = f"a program has at most {_MOST_WORKERS} workers"
        hint = f"Each needs one of the {SHARED_WORDS} shared words, and so does the lock."
        raise error("E506", message, program.header, hint)
    checker = _TwenteChecker(program.workers)
    checker.body(program.body)
    if checker.errors:
        raise checker.failure()
    return CheckedProgram(
        program, checker.variables, [_warning(each) for each in checker.surprises]
    )


def _warning(surprise: Surprise) -> Diagnostic:
    message = f"Twente reads this as `{surprise.in_twente}`"
    hint = f"Write those brackets, or `{surprise.in_c}` for what it means in C."
    return Diagnostic(WARNING, message, surprise.span, hint)


def _quote(expression: tree.Expression) -> str:
    return f"`{shorten(expression.span.text, 30)}`"


class _TwenteChecker:
    """Collects a program's errors and variables. An expression with an error has the type None."""

    def __init__(self, workers: int) -> None:
        self.errors: list[Diagnostic] = []
        self.variables: dict[tree.Name, StoredVariable] = {}
        #: Each with whether an error has told of it.
        self.surprises: dict[Surprise, bool] = {}
        self._scopes = Scopes(workers)
        self._workers = workers
        self._busy_workers = 0
        self._of_unknown_length: set[tree.Name] = set()

    def failure(self) -> SpinnerError:
        return SpinnerError(
            *sorted(self.errors, key=lambda each: each.span.start if each.span else 0)
        )

    def body(self, statement: tree.Statement) -> None:
        with self._scopes.block():
            for each in statement.statements if isinstance(statement, tree.Block) else [statement]:
                self._statement(each)

    def _report(self, code: str, message: str, span: Span, hint: str = "") -> None:
        self._add(Diagnostic(code, message, span, hint))

    def _add(self, *errors: Diagnostic) -> None:
        self.errors += errors
        if len(self.errors) >= _MOST_ERRORS:
            raise self.failure()

    def _statement(self, statement: tree.Statement) -> None:
        match statement:
            case tree.Block():
                self.body(statement)
            case tree.Declaration():
                self._declaration(statement)
            case tree.Assignment():
                self._assignment(statement)
            case tree.If():
                for arm in statement.arms:
                    self._expect(arm.condition, BOOL, "`if`")
                    self.body(arm.body)
                if statement.otherwise:
                    self.body(statement.otherwise)
            case tree.While():
                self._expect(statement.condition, BOOL, "`while`")
                self.body(statement.body)
            case tree.Threaded():
                self._threaded(statement)
            case tree.Print():
                self._expect(statement.value, INT, "`printf`")

    def _declaration(self, node: tree.Declaration) -> None:
        found = self._type(node.value)
        base = node.type.removesuffix("[]")
        type = TwenteType(base, None if base == node.type else (found and found.length) or 0)
        if found and not found.is_like(type):
            self._mismatch(node.name, type, node.value, found)
        if type.length is not None and not (found and found.is_like(type)):
            self._of_unknown_length.add(node.name)
        try:
            self.variables[node.name] = self._scopes.declare(node.name, type, node.is_shared)
        except SpinnerError as failure:
            self._add(*failure.diagnostics)

    def _assignment(self, node: tree.Assignment) -> None:
        wanted, found = self._type(node.target), self._type(node.value)
        if not wanted or not found:
            return
        if not found.is_like(wanted):
            self._mismatch(node.target, wanted, node.value, found)
        elif found.length != wanted.length:
            has = f"{_quote(node.target)} has {count_of(wanted.words, 'element')}"
            message = f"{has}, but {_quote(node.value)} has {found.length}"
            self._report("E103", message, node.value.span, "An array keeps its first length.")

    def _mismatch(
        self, left: tree.Expression, a: TwenteType, right: tree.Expression, b: TwenteType
    ) -> None:
        self._report("E103", f"{_quote(left)} is {a}, but {_quote(right)} is {b}", right.span)

    def _threaded(self, node: tree.Threaded) -> None:
        # The first thread of each block around this one starts it while all its siblings are busy.
        free, taken = self._workers - self._busy_workers, node.count
        if taken > free:
            needed = self._busy_workers + taken
            message = f"this starts {count_of(taken, 'thread')}, but has "
            message += f"{count_of(free, 'free worker') if free else 'no free worker'}"
            hint = f"Write `@Threaded({needed})` before `class main`."
            if needed > _MOST_WORKERS:
                hint = f"That makes {needed} at once, and a program has at most {_MOST_WORKERS}."
            self._report("E506", message, node.span, hint)
            taken = 0
        self._busy_workers += taken
        with self._scopes.threaded_block():
            self.body(node.body)
        self._busy_workers -= taken

    def _expect(self, expression: tree.Expression, wanted: TwenteType, user: str) -> None:
        if (found := self._type(expression)) and found != wanted:
            message = f"{user} needs {wanted}, but {_quote(expression)} is {found}"
            self._report("E103", message, expression.span, _conversion(expression, found, wanted))

    def _type(self, expression: tree.Expression) -> TwenteType | None:
        match expression:
            case tree.Name():
                variable = self._variable(expression)
                is_known = variable and variable.name not in self._of_unknown_length
                return variable.type if variable and is_known else None
            case tree.Element():
                return self._element(expression)
            case tree.Array():
                return self._array(expression)
            case tree.Group():
                return self._type(expression.inner)
            case tree.Not():
                self._expect(expression.operand, BOOL, "`!`")
                return BOOL
            case tree.Binary():
                first, operations = tree.unchain(expression)
                type = self._type(first)
                for operation in operations:
                    type = self._operation(operation, type, self._type(operation.right))
                return type
        return BOOL if isinstance(expression, tree.Truth) else INT

    def _variable(self, name: tree.Name) -> StoredVariable | None:
        try:
            self.variables[name] = self._scopes.find(name)
        except SpinnerError as failure:
            self._add(*failure.diagnostics)
        return self.variables.get(name)

    def _element(self, node: tree.Element) -> TwenteType | None:
        type, index = self._type(node.array), node.index
        self._expect(index, INT, "an index")
        if not type:
            return None
        if type.length is None:
            self._report("E403", f"{_quote(node.array)} is {type}, not an array", node.array.span)
            return None
        if isinstance(index, tree.Number) and index.value >= type.length:
            self._add(bad_index(node.array.text, type.length, index.value, index.span))
        return TwenteType(type.base)

    def _array(self, node: tree.Array) -> TwenteType | None:
        types = [self._type(element) for element in node.elements]
        first = types[0] if types else TwenteType("")
        for element, type in zip(node.elements, types, strict=True):
            if not type or not first:
                return None
            if type.length is not None:
                self._report("E103", "an array cannot hold another array", element.span)
                return None
            if type != first:
                self._mismatch(node.elements[0], first, element, type)
                return None
        return first and TwenteType(first.base, len(types))

    def _operation(
        self, node: tree.Binary, left: TwenteType | None, right: TwenteType | None
    ) -> TwenteType | None:
        wanted, result = _SIGNATURES.get(node.operator, (None, BOOL))
        if node.surprise:
            self.surprises.setdefault(node.surprise, False)
        if not wanted and left and right and not left.is_like(right):
            sides = f"{_quote(node.left)} is {left} and {_quote(node.right)} is {right}"
            self._bad_operand(node, f"`{node.operator}` needs one type, but {sides}", node.span)
        for operand, found in (node.left, left), (node.right, right):
            if wanted and found and found != wanted:
                message = f"`{node.operator}` needs {wanted}, but {_quote(operand)} is {found}"
                self._bad_operand(node, message, operand.span)
                return None
        return result

    def _bad_operand(self, node: tree.Binary, message: str, span: Span) -> None:
        if not (surprise := node.surprise):
            self._report("E103", message, span)
        elif not self.surprises[surprise]:
            self.surprises[surprise] = True
            hint = f"Twente reads this as `{surprise.in_twente}`. Write `{surprise.in_c}`."
            self._report("E103", message, span, hint)


def _conversion(expression: tree.Expression, found: TwenteType, wanted: TwenteType) -> str:
    if (found, wanted) == (INT, BOOL):
        return f"Compare it, as in `{shorten(expression.span.text)} != 0`."
    if isinstance(expression, tree.Name) and found.length and found.base == wanted.base:
        return f"Pick one element, as in `{expression.text}[0]`."
    return ""


def bad_index(array: str, length: int, index: int, span: Span) -> Diagnostic:
    """Return the error for an index that is out of range, before a run or during one."""
    hint = {0: "It is empty.", 1: "Its only index is 0."}.get(length)
    hint = hint or f"Its indices are 0 to {length - 1}."
    return Diagnostic("E401", f"`{array}` has no element {index}", span, hint)
