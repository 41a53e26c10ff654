"""Values that replace globals' initial values during a preview."""

from collections.abc import Mapping

from spinner.base.source import Source
from spinner.engine.machine import Machine
from spinner.language import tree
from spinner.language.check.program import Checked
from spinner.language.types import BOOLEAN, DOUBLE

Value = float | bool


class Overrides:
    """`values` has None for a global that keeps its own value, which is then noted in `found`."""

    def __init__(self, values: Mapping[str, Value | None]) -> None:
        self.values = values
        self.found: dict[str, object] = {}
        #: The start of the statement that gives each its value, such as "double RATE".
        self.statements: dict[str, str] = {}

    def run(self, machine: Machine, checked: Checked) -> str | None:
        start = 0
        for index, name in sorted(self._initialisers(checked.statements).items()):
            statement = checked.statements[index][1]
            assert isinstance(statement, tree.Declare | tree.Assign)
            variable = name.variable
            head = f"{variable.type} " if isinstance(statement, tree.Declare) else ""
            self.statements[name.name] = head + name.name
            if (value := self.values[name.name]) is not None:
                statement.value = _literal(value)
                continue
            machine.run(checked._replace(statements=checked.statements[start : index + 1]))
            self.found[name.name] = machine.namespace[variable.slot]
            start, checked = index + 1, checked._replace(outdated=[])
        return machine.run(checked._replace(statements=checked.statements[start:]))

    def _initialisers(
        self, statements: list[tuple[Source, tree.Statement]]
    ) -> dict[int, tree.Name]:
        """Find the statements that give the initial values, by index.

        After `double RATE;`, a `RATE := 1000;` counts if no other kind of statement comes between.
        """
        found: dict[int, tree.Name] = {}
        unset: dict[str, int] = {}
        for index, (_, statement) in enumerate(statements):
            match statement:
                case tree.Declare(name=name, sizes=[]) if name.name in self.values:
                    found[index] = name
                    if statement.value is None:
                        unset[name.name] = index
                case tree.Assign(target=tree.Name() as name) if name.name in unset:
                    del found[unset.pop(name.name)]
                    found[index] = name
                case tree.Declare() | tree.Assign() | tree.Define():
                    pass
                case _:
                    unset.clear()
        return found


def _literal(value: Value) -> tree.Expression:
    is_boolean = isinstance(value, bool)
    literal = tree.Constant(str(value).lower()) if is_boolean else tree.Number(float(value))
    literal.type = BOOLEAN if is_boolean else DOUBLE
    return literal
