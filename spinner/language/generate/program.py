"""Python code for a whole checked program, in pieces that run one after the other."""

import ast
from collections.abc import Iterator
from types import CodeType
from typing import Any, NamedTuple

from spinner.base.source import Source
from spinner.language import tree
from spinner.language.check.program import Checked
from spinner.language.environment import Environment
from spinner.language.generate.expressions import ExpressionGenerator
from spinner.language.generate.python_code import DEPTH, Follows, Frame, Unit
from spinner.language.generate.statements import Code, StatementGenerator

_MAIN = "main"

#: Python's compiler needs far more memory for one huge function than for many small ones.
_STATEMENTS_PER_PIECE = 200


class CodePiece(NamedTuple):
    code: CodeType
    constants: dict[str, Any]

    def main(self, namespace: dict[str, Any]) -> Any:
        """Return the piece as a function of the call depth. `namespace` must hold the constants."""
        defined: dict[str, Any] = {}
        exec(self.code, namespace, defined)
        return defined[_MAIN]


def generate(
    checked: Checked, environment: Environment, follows: Follows | None = None
) -> Iterator[CodePiece]:
    """Yield the program as pieces that run one after the other."""
    definitions = [(each.function.span.source, each) for each in checked.outdated]
    statements = [*definitions, *checked.statements]
    for start in range(0, len(statements), _STATEMENTS_PER_PIECE):
        unit = Unit(environment, statements[start][0], follows)
        unit.frames.append(Frame([DEPTH]))
        body = []
        for source, statement in statements[start : start + _STATEMENTS_PER_PIECE]:
            unit.source = source
            body += StatementGenerator(unit).statement(statement)
        main = unit.finish_function(_MAIN, body, is_generator=True)
        yield CodePiece(unit.compile([main]), unit.constants)


def generate_value(
    source: Source, expression: tree.Expression, environment: Environment, local_slots: list[str]
) -> CodePiece:
    """Return a `main` that gives one value. It takes these local variables after the depth."""
    unit = Unit(environment, source, None)
    unit.frames.append(Frame([DEPTH, *local_slots]))
    body: Code = [ast.Return(ExpressionGenerator(unit).value(expression))]
    return CodePiece(
        unit.compile([unit.finish_function(_MAIN, body, is_generator=False)]), unit.constants
    )
